"""A tensile test from start or checkpoint to end, with its output."""

import hashlib
import time
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, TypeVar

import numpy as np
from mpi4py import MPI

from .._material import Material, State
from .checkpoint import Checkpoint, Totals
from .meshes import MeshFile, read_mesh_file
from .mounting import Overrides
from .parallel import Interrupted, RunError, on_root, together
from .progress import Progress, say
from .results import Results
from .tensile import TensileTest

T = TypeVar("T")


def run(options: Namespace, comm: MPI.Comm, stop: Callable[[], bool]) -> None:
    with ExitStack() as cleanup:
        try:
            prepared = Run(options, comm, stop, cleanup)
        except RunError:
            _heed(comm, stop)  # Ctrl-C ends `tdp specimen` too.
            raise
        _heed(comm, stop)
        prepared.finish()


def _heed(comm: MPI.Comm, stop: Callable[[], bool]) -> None:
    if comm.allreduce(int(stop())):
        raise Interrupted("interrupted before the first increment; nothing was written")


def _small_strain_material(constants: list[float]) -> Material:
    """Refuses the logarithmic strain now, before an earlier run is replaced."""
    material = Material(constants)
    material.update(np.zeros((0, 6)), np.zeros((0, 6)), np.zeros((0, material.state_size)))
    return material


def _about(options: Namespace, material: Material, mesh: MeshFile) -> dict[str, Any]:
    """The start of `run.json`: whatever must be the same for a run to go on from a folder."""
    mesh_bytes = mesh.specimen.points.tobytes() + mesh.specimen.cells.tobytes()
    return {
        "solver": "FEniCSx",
        "constants": material.constants,
        **mesh.mounting.setup,
        "displacement": options.displacement,
        "sliding": options.sliding,
        "mesh_sha256": hashlib.sha256(mesh_bytes).hexdigest(),
        **({} if options.section is None else {"given_section": options.section}),
    }


class Run:
    """Making one takes the folder, until `cleanup` ends. Only `finish` changes it."""

    def __init__(
        self, options: Namespace, comm: MPI.Comm, stop: Callable[[], bool], cleanup: ExitStack
    ) -> None:
        self._options, self._comm, self._started = options, comm, time.monotonic()
        o = options
        constants = [o.young, o.poisson, o.yield_stress, o.hardening, o.threshold, *o.extension]
        material = together(comm, lambda: _small_strain_material(constants))
        mesh = on_root(comm, lambda: read_mesh_file(o.mesh, Overrides(o.axis, o.gauge, o.section)))

        def take_folder() -> Checkpoint | None:
            self._results = Results(o.out, mesh)
            cleanup.callback(self._results.close)
            return self._results.open(_about(o, material, mesh), material.state_size, o.overwrite)

        # Before the factorisation, so that a refusal comes at once.
        saved = self._checkpoint = on_root(comm, take_folder)
        self._introduce(mesh)
        self._test = TensileTest(
            mesh.specimen,
            material,
            o.displacement,
            mounting=mesh.mounting,
            sliding=o.sliding,
            comm=comm,
            baseline=o.baseline,
            stop=stop,
        )
        totals = saved.totals if saved else Totals()
        self._increment, self._iterations = totals.increments, totals.iterations
        self._started -= totals.seconds
        self._progress, self._last_save = Progress(comm, o.increments), time.monotonic()

    def finish(self) -> None:
        options, solver = self._options, self._test.solver
        self._begin()
        while self._increment < options.increments:
            try:
                iterations = solver.step()
            except RunError as error:
                kept = f"{self._increment} converged increments are kept in {options.out}"
                if isinstance(error, Interrupted):
                    self._save("interrupted")
                    raise Interrupted(f"{error}; {kept}, and the same command resumes") from None
                self._save("failed")
                raise RunError(f"{error}; {kept}") from None
            self._record(iterations)
        self._save("complete")
        say(
            self._comm,
            f"{self._increment} increments, {self._iterations} iterations, "
            f"{self._seconds():.1f} s; Newton cycles broken since the last start: {solver.rescues}\n"
            f"results in {options.out}; next: tdp report {options.out}",
        )

    def _introduce(self, mesh: MeshFile) -> None:
        warnings = list(mesh.warnings)
        step = abs(self._options.displacement) / mesh.mounting.length
        if step > 0.05 * self._options.threshold > 0:
            warnings.append(
                f"a strain increment of {step:.2g} is over 5% of dp_min: too coarse to resolve bursts"
            )
        say(self._comm, mesh.mounting.summary)
        self._tell("warning", warnings)
        self._tell("note", mesh.mounting.setup["notes"])

    def _begin(self) -> None:
        saved, self._checkpoint = self._checkpoint, None
        if saved:
            self._test.restore(saved.fields, load=self._increment)
            self._write(lambda results: results.resume(saved))
            say(self._comm, f"resuming after increment {self._increment}")
        else:
            self._write(Results.start)
            self._save("running")

    def _record(self, iterations: int) -> None:
        test, options, comm = self._test, self._options, self._comm
        increment = self._increment + 1
        strain, stress = test.measure()
        row = dict(
            increment=increment, time=increment, strain=strain, stress=stress, iterations=iterations
        )
        dp = test.solver.state[:, State.DP]
        points = np.flatnonzero(dp)
        parts = comm.gather((test.cells[points], dp[points]))

        def append(results: Results) -> list[str]:
            cells, values = (np.concatenate(column) for column in zip(*parts, strict=True))
            return results.append(row, cells, values)

        self._tell("note", self._write(append))
        self._increment, self._iterations = increment, self._iterations + iterations
        if increment % options.fields_every == 0 or increment == options.increments:
            fields = test.gather()
            self._write(lambda results: results.write_fields(increment, fields))
        if comm.bcast(time.monotonic() - self._last_save >= options.checkpoint_seconds):
            self._save("running")
        self._progress.show(increment, strain, stress, self._seconds())

    def _save(self, status: str) -> None:
        fields = self._test.gather()
        totals = Totals(self._increment, self._iterations, round(self._seconds(), 2))
        self._write(lambda results: results.save(fields, totals, status))
        self._last_save = time.monotonic()

    def _write(self, work: Callable[[Results], T]) -> T:
        return on_root(self._comm, lambda: work(self._results))

    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _tell(self, kind: str, texts: list[str]) -> None:
        for text in texts:
            say(self._comm, f"tdp: {kind}: {text}")
