"""What a run puts into its result folder, which `tdp` keeps. All ranks make every call."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..._material import State
from ..newton.model import LoadedModel
from ..parallel import RunError, on_root, together
from . import checkpoint, frames
from .checkpoint import Checkpoint, Totals
from .program import path_from_json
from .recorder import Recorder


class Results:
    def __init__(self, folder: Path, recorder: Recorder, model: LoadedModel) -> None:
        self._folder, self._recorder, self._model, self._comm = folder, recorder, model, model.comm
        self._is_running = False

    def start(self) -> None:
        self._ask("start")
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
        self._ask("resume", lengths=saved.log_sizes, **vars(saved.totals))
        self._is_running = True

    def append(self, row: dict[str, float]) -> list[str]:
        """With the cells that have just flowed. Returns the notes that the user should read."""
        model = self._model
        dp = model.by_cell(model.solver.state[:, State.DP]).mean(axis=1)
        flowing = np.flatnonzero(dp > 0)
        own = list(zip(model.cells[flowing].tolist(), dp[flowing].tolist(), strict=True))
        bursts = sorted(burst for part in self._comm.gather(own) or [] for burst in part)
        return self._ask("append", row=row, bursts=bursts)

    def write_fields(self, increment: int) -> None:
        self._replace(frames.name(increment), lambda path: frames.write(path, self._model))

        def write_index(path: Path) -> None:
            on_root(self._comm, lambda: path.write_text(frames.index(self._folder, increment)))

        self._replace(frames.INDEX, write_index)

    def save(self, totals: Totals, time: float, status: str) -> None:
        model = self._model
        saved = Checkpoint(totals, self._ask("sync"), time, model.solver.load)
        blocks = {
            name: model.shuffle_of(name).to_block(values).reshape(-1, values.shape[-1])
            for name, values in model.solution().items()
        }
        self._replace(checkpoint.NAME, lambda path: saved.write(self._comm, path, blocks))
        self._ask("describe", status=status)
        self._is_running = status == "running"

    def close(self) -> None:
        """A run that was not saved as ended has failed. This alone needs no other rank."""
        if self._is_running and self._comm.rank == 0:
            with contextlib.suppress(RunError):  # The failure that led here is the one to tell.
                self._recorder.ask("describe", status="failed")

    def _ask(self, do: str, **arguments: Any) -> Any:
        return on_root(self._comm, lambda: self._recorder.ask(do, **arguments))

    def _replace(self, name: str, write: Callable[[Path], object]) -> None:
        staged = path_from_json(self._ask("stage", name=name))
        try:
            write(staged)
        except RunError as error:
            with contextlib.suppress(OSError):
                staged.unlink()  # On a full disk, run.json needs the room.
            raise RunError(f"cannot write {self._folder / name}: {error}") from None
        self._ask("commit", name=name)
