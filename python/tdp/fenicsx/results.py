"""What a run puts into its result folder, all through `tdp record`. Only rank 0 has one."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from . import checkpoint, frames
from .checkpoint import Checkpoint, Totals
from .compat import Floats, Indices
from .meshes import TETRAHEDRON, MeshFile
from .parallel import RunError
from .program import path_from_json, path_to_json
from .recorder import Recorder


class Results:
    def __init__(self, folder: Path, mesh: MeshFile) -> None:
        self._folder, self._specimen, self._inputs = folder, mesh.specimen, mesh.paths
        self._recorder, self._is_running = Recorder(), False

    def open(self, about: dict[str, Any], variables: int, overwrite: bool) -> Checkpoint | None:
        """Takes the folder, and returns its checkpoint if it holds this run. Nothing changes yet."""
        folder, *inputs = map(path_to_json, [self._folder, *self._inputs])
        if self._recorder.ask(
            "open", folder=folder, overwrite=overwrite, inputs=inputs, about=about
        ):
            return Checkpoint.read(self._folder / checkpoint.NAME, self._specimen, variables)
        return None

    def start(self) -> None:
        points, cells = self._specimen.points.tolist(), self._specimen.cells.tolist()
        self._recorder.ask("start", points=points, kind=TETRAHEDRON, cells=cells)
        self._is_running = True

    def resume(self, saved: Checkpoint) -> None:
        self._recorder.ask("resume", lengths=saved.log_sizes, **vars(saved.totals))
        self._is_running = True

    def append(self, row: dict[str, float], cells: Indices, dp: Floats) -> list[str]:
        """Returns the notes that the user should read."""
        order = np.argsort(cells)
        bursts = list(zip(cells[order].tolist(), dp[order].tolist(), strict=True))
        return self._recorder.ask("append", row=row, bursts=bursts)

    def write_fields(self, increment: int, fields: dict[str, Floats]) -> None:
        self._replace(
            frames.name(increment), lambda path: frames.write(path, self._specimen, fields)
        )
        index = frames.index(self._folder, increment)
        self._replace(frames.INDEX, lambda path: path.write_text(index))

    def save(self, fields: dict[str, Floats], totals: Totals, status: str) -> None:
        saved = Checkpoint(fields, totals, self._recorder.ask("sync"))
        self._replace(checkpoint.NAME, saved.write)
        self._recorder.ask("describe", status=status)
        self._is_running = status == "running"

    def close(self) -> None:
        """Frees the folder. A run that was not saved as ended has failed."""
        if self._is_running:
            with contextlib.suppress(RunError):  # The failure that led here is the one to tell.
                self._recorder.ask("describe", status="failed")
        self._recorder.close()

    def _replace(self, name: str, write: Callable[[Path], object]) -> None:
        staged = path_from_json(self._recorder.ask("stage", name=name))
        try:
            write(staged)
        except OSError as error:
            with contextlib.suppress(OSError):
                staged.unlink()  # On a full disk, run.json needs the room.
            reason = error.strerror or error
            raise RunError(f"cannot write {self._folder / name}: {reason}") from None
        self._recorder.ask("commit", name=name)
