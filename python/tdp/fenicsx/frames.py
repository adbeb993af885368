"""The fields, for ParaView."""

from pathlib import Path

import meshio
import numpy as np

from .._material import State
from .compat import Floats
from .meshes import Specimen

INDEX = "fields.pvd"


def name(increment: int) -> str:
    return f"fields/{increment:07}.vtu"


def write(path: Path, specimen: Specimen, fields: dict[str, Floats]) -> None:
    state = fields["state"]
    cell_data = {
        "p": state[:, State.P],
        "dp": state[:, State.DP],
        "bursts": state[:, State.BURSTS],
        "stress": fields["stress"][:, [0, 1, 2, 3, 5, 4]],  # VTK ends with 23, 13
    }
    meshio.Mesh(
        specimen.points,
        [("tetra", specimen.cells)],
        point_data={"displacement": fields["displacement"]},
        cell_data={label: [values.astype(np.float32)] for label, values in cell_data.items()},
    ).write(path, file_format="vtu")


def index(folder: Path, last: int) -> str:
    """Lists the frames up to increment `last`. A run that was killed may have left later ones."""
    written = sorted(int(path.stem) for path in folder.glob(f"fields/{'[0-9]' * 7}.vtu"))
    entries = [f'<DataSet timestep="{i}" file="{name(i)}"/>\n' for i in written if i <= last]
    collection = f"<Collection>\n{''.join(entries)}</Collection>"
    return f'<VTKFile type="Collection" version="0.1">{collection}</VTKFile>\n'
