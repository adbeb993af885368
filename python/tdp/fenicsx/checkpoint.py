"""`checkpoint.npz`: all that a run needs to go on, in the mesh's order and coordinates."""

import io
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .compat import Floats
from .meshes import Specimen
from .parallel import RunError

NAME = "checkpoint.npz"
FORMAT = 1


@dataclass
class Totals:
    increments: int = 0
    iterations: int = 0
    seconds: float = 0.0


@dataclass(frozen=True)
class Checkpoint:
    fields: dict[str, Floats]
    totals: Totals
    # The lengths of the curve and the bursts, in bytes.
    log_sizes: list[int]

    def write(self, path: Path) -> None:
        contents: dict[str, Any] = {"log_sizes": self.log_sizes, **self.fields, **vars(self.totals)}
        # An archive whose own write fails prints a traceback when it is collected.
        archive = io.BytesIO()
        np.savez(archive, format=FORMAT, **contents)
        path.write_bytes(archive.getbuffer())

    @classmethod
    def read(cls, path: Path, specimen: Specimen, variables: int) -> "Checkpoint":
        nodes, cells = len(specimen.points), len(specimen.cells)
        shapes = {"displacement": (nodes, 3), "stress": (cells, 6), "state": (cells, variables)}
        try:
            with np.load(path) as stored:
                fields = {name: stored[name] for name in shapes}
                counts = int(stored["increments"]), int(stored["iterations"])
                totals = Totals(*counts, float(stored["seconds"]))
                curve, bursts = map(int, stored["log_sizes"])
            if any(fields[name].shape != shape for name, shape in shapes.items()):
                raise ValueError("its fields do not fit the mesh")
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise RunError(
                f"{path} is damaged ({error}); pass --overwrite to start again"
            ) from None
        return cls(fields, totals, [curve, bursts])
