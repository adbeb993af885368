"""What a run puts into its result folder, which `tdp` keeps. All ranks make every call."""

import contextlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ..._material import State
from ..newton.model import LoadedModel
from ..parallel import RunError, on_root, together
from . import checkpoint, frames
from .checkpoint import Checkpoint
from .laboratory import Laboratory
from .messages import Increment, Status, Totals


class Results:
    def __init__(self, folder: Path, laboratory: Laboratory, model: LoadedModel) -> None:
        self._folder, self._model, self._comm = folder, model, model.comm
        self._laboratory = laboratory
        self._is_running = False

    def start(self) -> None:
        on_root(self._comm, self._laboratory.start)
        self._is_running = True

    def resume(self, saved: Checkpoint) -> None:
        model, path = self._model, self._folder / checkpoint.NAME
        for name, values in model.solution().items():
            shuffle = model.shuffle_of(name)
            rows = together(
                self._comm,
                lambda: checkpoint.read_rows(path, name, shuffle.block, values.shape[1:]),  # noqa: B023
            )
            values[:] = shuffle.from_block(rows)
        model.solver.u.x.scatter_forward()
        model.solver.load = saved.load
        on_root(self._comm, lambda: self._laboratory.resume(saved.log_sizes, saved.totals))
        self._is_running = True

    def append(self, increment: Increment) -> list[str]:
        """With the cells that have just flowed. Returns the notes that the user should read."""
        model = self._model
        dp = model.by_cell(model.solver.state[:, State.DP]).mean(axis=1)
        flowing = np.flatnonzero(dp > 0)
        own = list(zip(model.cells[flowing].tolist(), dp[flowing].tolist(), strict=True))
        bursts = sorted(burst for part in self._comm.gather(own) or [] for burst in part)
        return on_root(self._comm, lambda: self._laboratory.append(increment, bursts))

    def write_fields(self, increment: int) -> None:
        self._replace(frames.name(increment), lambda path: frames.write(path, self._model))

        def write_index(path: Path) -> None:
            on_root(self._comm, lambda: path.write_text(frames.index(self._folder, increment)))

        self._replace(frames.INDEX, write_index)

    def save(self, totals: Totals, time: float, status: Status) -> None:
        model = self._model
        saved = Checkpoint(
            totals, on_root(self._comm, self._laboratory.sync), time, model.solver.load
        )
        blocks = {
            name: model.shuffle_of(name).to_block(values).reshape(-1, values.shape[-1])
            for name, values in model.solution().items()
        }
        self._replace(checkpoint.NAME, lambda path: saved.write(self._comm, path, blocks))
        on_root(self._comm, lambda: self._laboratory.describe(status))
        self._is_running = status == "running"

    def close(self) -> None:
        """A run that was not saved as ended has failed. This alone needs no other rank."""
        if self._is_running and self._comm.rank == 0:
            with contextlib.suppress(RunError):  # The failure that led here is the one to tell.
                self._laboratory.describe("failed")

    def _replace(self, name: str, write: Callable[[Path], object]) -> None:
        staged = on_root(self._comm, lambda: self._laboratory.stage(name))
        try:
            write(staged)
        except RunError as error:
            with contextlib.suppress(OSError):
                staged.unlink()  # On a full disk, run.json needs the room.
            raise RunError(f"cannot write {self._folder / name}: {error}") from None
        on_root(self._comm, lambda: self._laboratory.commit(name))
