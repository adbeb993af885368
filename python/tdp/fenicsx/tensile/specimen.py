"""A specimen, from a file or from arrays."""

import tempfile
import warnings
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from mpi4py import MPI

from ..compat import Floats, Indices
from ..fem.elements import ELEMENTS
from ..io.laboratory import Laboratory
from ..io.mesh_arrays import deal
from ..io.messages import Gripped, Overrides
from ..parallel import RunError
from .grips import renumbered


@dataclass(frozen=True)
class Specimen:
    """Cells of one kind, with their nodes in a deck's order, and a flat face at each end."""

    points: Floats
    cells: Indices

    @property
    def kind(self) -> str:
        """The elements' name in a deck."""
        width = np.shape(self.cells)[1]
        for name, element in ELEMENTS.items():
            if len(element.order) == width:
                return name
        raise RunError(f"the cells have {width} nodes; they must be {', '.join(ELEMENTS)}")

    def gauge(self) -> tuple[float, float]:
        """The parallel length, as a range of the coordinate along the specimen's axis."""
        return self.mount(Overrides()).gauge

    def mount(self, overrides: Overrides) -> Gripped:
        """Where to hold and measure it."""
        with tempfile.TemporaryDirectory() as folder, closing(Laboratory()) as laboratory:
            path = Path(folder, "specimen.inp")
            self._write(path)
            laboratory.launch()
            try:
                gripped = laboratory.grip(path, overrides).gripped
            except RunError as error:
                raise RunError(str(error).replace(str(path), "the specimen")) from None
        # tdp leaves out the points that no cell uses.
        return renumbered(gripped, np.unique(self.cells).tolist())

    def _write(self, path: Path) -> None:
        with path.open("w") as file:
            for card, table in [
                ("*NODE", np.asarray(self.points, dtype=np.float64)),
                (f"*ELEMENT, TYPE={self.kind}", np.asarray(self.cells) + 1),
            ]:
                file.write(f"{card}\n")
                for number, row in enumerate(table.tolist(), 1):
                    file.write(f"{number},{','.join(map(repr, row))}\n")


def read_specimen(path: str | Path) -> Specimen:
    """Reads a mesh in the format of Gmsh or Abaqus."""
    with closing(Laboratory()) as laboratory:
        laboratory.launch()
        found = laboratory.grip(Path(path), Overrides())
        whole = deal(found.mesh, MPI.COMM_SELF)
    for warning in found.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return Specimen(whole.points, whole.cells)
