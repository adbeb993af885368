"""The fields, for ParaView. Each rank writes its own rows of one file."""

import sys
from pathlib import Path

import numpy as np

from ..._material import State
from ..fem.blocks import Array
from ..newton.model import LoadedModel
from . import shared_file

INDEX = "fields.pvd"
TYPES = {"float64": "Float64", "float32": "Float32", "int64": "Int64", "uint8": "UInt8"}


def name(increment: int) -> str:
    return f"fields/{increment:07}.vtu"


def write(path: Path, model: LoadedModel) -> None:
    (nodes, cells), block, solution = model.shuffles, model.block, model.solution()
    state = solution["state"]
    at_points = {
        "p": state[..., State.P],
        "dp": state[..., State.DP],
        "bursts": state[..., State.BURSTS],
        "stress": solution["stress"][..., [0, 1, 2, 3, 5, 4]],  # VTK ends with 23, 13
    }
    slips = state[..., model.solver.material.slips]
    if slips.shape[-1]:
        at_points["slip"] = slips
    ends = np.arange(cells.block.start, cells.block.stop, dtype=np.int64) + 1
    groups: dict[str, dict[str, Array]] = {
        "Points": {"Points": block.points},
        "Cells": {
            "connectivity": block.cells.ravel(),
            "offsets": ends * len(block.element.order),
            "types": np.full(len(ends), block.element.vtk_type, np.uint8),
        },
        "PointData": {"displacement": nodes.to_block(solution["displacement"])},
        "CellData": {
            label: cells.to_block(values.mean(axis=1).astype(np.float32))
            for label, values in at_points.items()
        },
    }
    order = "LittleEndian" if sys.byteorder == "little" else "BigEndian"
    text = (
        f'<VTKFile type="UnstructuredGrid" version="1.0" byte_order="{order}" header_type="UInt64">\n'
        f'<UnstructuredGrid><Piece NumberOfPoints="{nodes.total}" NumberOfCells="{cells.total}">\n'
    )
    parts: list[bytes | Array] = []
    offset = 0
    for group, arrays in groups.items():
        text += f"<{group}>\n"
        for label, values in arrays.items():
            width = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
            text += (
                f'<DataArray type="{TYPES[values.dtype.name]}" Name="{label}"{width} '
                f'format="appended" offset="{offset}"/>\n'
            )
            size = model.comm.allreduce(values.nbytes)
            parts += [np.uint64(size).tobytes(), values]
            offset += 8 + size
        text += f"</{group}>\n"
    text += '</Piece></UnstructuredGrid>\n<AppendedData encoding="raw">\n_'
    shared_file.write(model.comm, path, [text.encode(), *parts, b"\n</AppendedData>\n</VTKFile>\n"])


def index(folder: Path, last: int) -> str:
    """Lists the frames up to increment `last`. A run that was killed may have left later ones."""
    written = sorted(int(path.stem) for path in folder.glob(f"fields/{'[0-9]' * 7}.vtu"))
    entries = [f'<DataSet timestep="{i}" file="{name(i)}"/>\n' for i in written if i <= last]
    collection = f"<Collection>\n{''.join(entries)}</Collection>"
    return f'<VTKFile type="Collection" version="0.1">{collection}</VTKFile>\n'
