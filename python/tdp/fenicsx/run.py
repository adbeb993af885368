"""A case from start or checkpoint to end, with its output."""

import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import ExitStack

from mpi4py import MPI

from . import deck_case, mesh_case
from .case import Case
from .fem.elements import ELEMENTS
from .io import checkpoint
from .io.checkpoint import Checkpoint, Totals
from .io.progress import Progress, say
from .io.recorder import Recorder
from .io.results import Results
from .newton import stepping
from .newton.model import LoadedModel
from .newton.stepping import Moment
from .parallel import Interrupted, RunError, on_root
from .tensile.instruments import Instruments

TOO_LARGE = "the substructures would take over half the memory, so the solver is the iterative one"


def run(options: Namespace, comm: MPI.Comm, stop: Callable[[], bool]) -> None:
    with ExitStack() as cleanup:
        try:
            prepared = Run(options, comm, stop, cleanup)
        except RunError:
            _heed(comm, stop)
            raise
        _heed(comm, stop)
        prepared.finish()


def _heed(comm: MPI.Comm, stop: Callable[[], bool]) -> None:
    if comm.allreduce(int(stop())):
        raise Interrupted("interrupted before the first increment; nothing was written")


def _prepare(options: Namespace, recorder: Recorder) -> tuple[Case, Checkpoint | None]:
    if options.hosted:
        recorder.connect(options.mesh)
        case = deck_case.prepare(recorder)
    else:
        recorder.start_own()
        case = mesh_case.prepare(options, recorder)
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
        self, options: Namespace, comm: MPI.Comm, stop: Callable[[], bool], cleanup: ExitStack
    ) -> None:
        self._options, self._comm, self._started = options, comm, time.monotonic()
        recorder = Recorder()
        cleanup.callback(recorder.close)
        # Before the factorisation, so that a refusal comes at once.
        case, saved = self._case, self._saved = on_root(comm, lambda: _prepare(options, recorder))
        method = {"baseline": options.baseline, "iterative": options.iterative or None}
        model = LoadedModel(
            comm, case.mesh.deal(comm), case.material, case.loads, stop=stop, **method
        )
        if model.solver.is_iterative and not options.iterative:
            on_root(comm, lambda: recorder.ask("warn", text=TOO_LARGE) if options.hosted else None)
            self._tell([TOO_LARGE])
        placement = case.placement or deck_case.place_instruments(model, case.mesh, recorder)
        self._solver, self._instruments = model.solver, placement and Instruments(model, placement)
        self._results = Results(case.folder, recorder, model)
        cleanup.callback(self._results.close)

        self._totals, self._time = (saved.totals, saved.time) if saved else (Totals(), 0.0)
        self._started -= self._totals.seconds
        self._end = sum(step.period for step in case.steps)
        self._frame_time = options.fields_every * min(step.increment for step in case.steps)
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
        if self._options.events:
            return stepping.by_events(self._case.steps, self._solver, self._time)
        return stepping.in_increments(self._case.steps, self._totals.increments)

    def _record(self, moment: Moment, iterations: int) -> None:
        totals, increment = self._totals, self._totals.increments + 1
        row = {"increment": increment, "time": moment.time, "iterations": iterations}
        if self._instruments:
            row["strain"], row["stress"] = self._instruments.read()
        self._tell(self._results.append(row))
        before, now = (int(t / self._frame_time + 1e-9) for t in (self._time, moment.time))
        totals.increments, self._time = increment, moment.time
        totals.iterations += iterations
        if now > before or moment.time == self._end:
            self._results.write_fields(increment)
        if self._comm.bcast(time.monotonic() - self._last_save >= self._options.checkpoint_seconds):
            self._save("running")
        if not self._options.hosted:
            self._progress.show(moment.time, row["strain"], row["stress"], self._seconds())

    def _save(self, status: str) -> None:
        self._totals.seconds = round(self._seconds(), 2)
        self._results.save(self._totals, self._time, status)
        self._last_save = time.monotonic()

    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _tell(self, notes: list[str]) -> None:
        for note in notes:
            say(self._comm, f"tdp: note: {note}")
