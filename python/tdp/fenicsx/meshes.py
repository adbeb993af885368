"""A specimen of linear tetrahedra, from a file or from arrays."""

import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .compat import Floats, Indices
from .mounting import Mounting, Overrides, survey
from .parallel import RunError
from .program import path_from_json

TETRAHEDRON = "C3D4"


@dataclass(frozen=True)
class Specimen:
    """Linear tetrahedra, with a flat face at each end."""

    points: Floats
    cells: Indices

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
        return Mounting.of(found, np.array(found["node_ids"]) - 1, len(self.points))

    def _write(self, path: Path) -> None:
        with path.open("w") as file:
            for card, table in [
                ("*NODE", np.asarray(self.points, dtype=np.float64)),
                (f"*ELEMENT, TYPE={TETRAHEDRON}", np.asarray(self.cells) + 1),
            ]:
                file.write(f"{card}\n")
                for number, row in enumerate(table.tolist(), 1):
                    file.write(f"{number},{','.join(map(repr, row))}\n")


@dataclass(frozen=True)
class MeshFile:
    specimen: Specimen
    mounting: Mounting
    # The file, and those that it includes.
    paths: list[Path]
    warnings: list[str]


def read_mesh_file(path: Path, overrides: Overrides) -> MeshFile:
    found = survey(path, overrides)
    if others := {block["type"] for block in found["elements"]} - {TETRAHEDRON}:
        raise RunError(
            f"{path}: the mesh has {', '.join(sorted(others))} elements; "
            f"it must have linear tetrahedra ({TETRAHEDRON}) alone"
        )
    points = np.array(found["points"], dtype=np.float64)
    cells = np.concatenate([np.array(block["nodes"], np.int64) for block in found["elements"]])
    return MeshFile(
        specimen=Specimen(points, cells),
        mounting=Mounting.of(found, np.arange(len(points)), len(points)),
        paths=[path_from_json(name) for name in found["files"]],
        warnings=found["warnings"],
    )


def read_specimen(path: str | Path) -> Specimen:
    """Reads a mesh in the format of Gmsh or Abaqus."""
    mesh = read_mesh_file(Path(path), Overrides())
    for warning in mesh.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return mesh.specimen
