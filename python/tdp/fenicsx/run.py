"""A case from start or checkpoint to end, with its output."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack

from mpi4py import MPI

from .case import Case
from .fem.elements import ELEMENTS
from .io import checkpoint
from .io.checkpoint import Checkpoint
from .io.laboratory import Laboratory
from .io.mesh_arrays import deal
from .io.messages import Increment, Status, Totals
from .io.progress import Progress, say
from .io.results import Results
from .newton import stepping
from .newton.model import LoadedModel
from .newton.stepping import Moment
from .parallel import Interrupted, RunError, on_root
from .tensile.detection import detect_test
from .tensile.instruments import Instruments

# On rank 0: connects the laboratory, and makes the case with it.
Prepare = Callable[[Laboratory], Case]
TOO_LARGE = "the substructures would take over half the memory, so the solver is the iterative one"


def run(prepare: Prepare, comm: MPI.Comm, stop: Callable[[], bool]) -> None:
    with ExitStack() as cleanup:
        try:
            prepared = Run(prepare, comm, stop, cleanup)
        except RunError:
            _heed(comm, stop)
            raise
        _heed(comm, stop)
        prepared.finish()


def _heed(comm: MPI.Comm, stop: Callable[[], bool]) -> None:
    if comm.allreduce(int(stop())):
        raise Interrupted("interrupted before the first increment; nothing was written")


def _with_checkpoint(case: Case) -> tuple[Case, Checkpoint | None]:
    if not case.resumes:
        return case, None
    points = case.mesh.cells * len(ELEMENTS[case.mesh.kind].points)
    shapes = {
        "displacement": (case.mesh.nodes, 3),
        "stress": (points, 6),
        "state": (points, case.material.state_size),
    }
    return case, Checkpoint.read(case.folder / checkpoint.NAME, shapes)


class Run:
    """Making one takes the folder, until `cleanup` ends. Only `finish` changes it."""

    def __init__(
        self, prepare: Prepare, comm: MPI.Comm, stop: Callable[[], bool], cleanup: ExitStack
    ) -> None:
        self._comm, self._started, laboratory = comm, time.monotonic(), Laboratory()
        cleanup.callback(laboratory.close)
        # Before the factorisation, so that a refusal comes at once.
        case, saved = on_root(comm, lambda: _with_checkpoint(prepare(laboratory)))
        self._case, self._saved, settings = case, saved, case.settings
        method = {"baseline": settings.baseline, "iterative": settings.iterative or None}
        block = deal(case.mesh, comm)
        model = LoadedModel(comm, block, case.material, case.loads, stop=stop, **method)
        if model.solver.is_iterative and not settings.iterative:
            on_root(comm, lambda: laboratory.warn(TOO_LARGE))
            self._tell([TOO_LARGE])
        response = case.mesh.path.with_name("response")
        weights = case.weights or detect_test(model, response, laboratory)
        self._solver, self._instruments = model.solver, weights and Instruments(model, weights)
        self._results = Results(case.folder, laboratory, model)
        cleanup.callback(self._results.close)

        self._totals, self._time = (saved.totals, saved.time) if saved else (Totals(), 0.0)
        self._started -= self._totals.seconds
        self._end = sum(step.period for step in case.steps)
        self._frame_time = settings.fields_every * min(step.increment for step in case.steps)
        self._progress, self._last_save = Progress(comm, self._end), time.monotonic()

    def finish(self) -> None:
        solver, totals, folder = self._solver, self._totals, self._case.folder
        if self._saved:
            self._results.resume(self._saved)
            say(self._comm, f"resuming after increment {totals.increments}")
        else:
            self._results.start()
            self._save("running")
        for moment in self._moments():
            try:
                iterations = solver.step(moment.load - solver.load)
            except RunError as error:
                kept = f"{totals.increments} converged increments are kept in {folder}"
                if isinstance(error, Interrupted):
                    self._save("interrupted")
                    raise Interrupted(f"{error}; {kept}, and the same command resumes") from None
                self._save("failed")
                raise RunError(f"{error}; {kept}") from None
            self._record(moment, iterations)
        self._save("complete")
        say(
            self._comm,
            f"{totals.increments} increments, {totals.iterations} iterations, "
            f"{self._seconds():.1f} s; Newton cycles broken since the last start: {solver.rescues}\n"
            f"results in {folder}; next: tdp report {folder}",
        )

    def _moments(self) -> Iterator[Moment]:
        if self._case.settings.events:
            return stepping.by_events(self._case.steps, self._solver, self._time)
        return stepping.in_increments(self._case.steps, self._totals.increments)

    def _record(self, moment: Moment, iterations: int) -> None:
        settings, totals, increment = self._case.settings, self._totals, self._totals.increments + 1
        strain, stress = self._instruments.read() if self._instruments else (None, None)
        row = Increment(increment, moment.time, iterations, strain, stress)
        self._tell(self._results.append(row))
        before, now = (int(t / self._frame_time + 1e-9) for t in (self._time, moment.time))
        totals.increments, self._time = increment, moment.time
        totals.iterations += iterations
        if now > before or moment.time == self._end:
            self._results.write_fields(increment)
        if self._comm.bcast(time.monotonic() - self._last_save >= settings.checkpoint_seconds):
            self._save("running")
        if settings.shows_progress and strain is not None and stress is not None:
            self._progress.show(moment.time, strain, stress, self._seconds())

    def _save(self, status: Status) -> None:
        self._totals.seconds = round(self._seconds(), 2)
        self._results.save(self._totals, self._time, status)
        self._last_save = time.monotonic()

    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _tell(self, notes: list[str]) -> None:
        for note in notes:
            say(self._comm, f"tdp: note: {note}")
