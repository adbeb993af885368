"""A specimen, from a file or from arrays."""

import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..compat import Floats, Indices
from ..fem.elements import ELEMENTS
from ..parallel import RunError
from .gripping import Mounting, Overrides, survey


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

    def mount(self, overrides: Overrides) -> Mounting:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "specimen.inp")
            self._write(path)
            try:
                found = survey(path, overrides)
            except RunError as error:
                raise RunError(str(error).replace(str(path), "the specimen")) from None
        # The survey leaves out the points that no cell uses.
        return Mounting.of(found, np.array(found["node_ids"]) - 1)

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
    found = survey(Path(path), Overrides())
    kinds = {block["type"] for block in found["elements"]}
    if len(kinds) > 1 or not kinds <= ELEMENTS.keys():
        raise RunError(
            f"{path}: the mesh has {', '.join(sorted(kinds))} elements; "
            f"it must have one of {', '.join(ELEMENTS)} alone"
        )
    for warning in found["warnings"]:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    cells = np.concatenate([np.array(block["nodes"], np.int64) for block in found["elements"]])
    return Specimen(np.array(found["points"], dtype=np.float64), cells)
