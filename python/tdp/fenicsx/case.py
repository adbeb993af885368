"""What a run is to do. Every rank has it, and it holds nothing that is as large as the mesh."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from mpi4py import MPI

from .._material import Material
from .fem.blocks import block_of
from .fem.elements import ELEMENTS
from .fem.loads import Loads
from .io.program import path_from_json
from .newton.model import MeshBlock
from .newton.stepping import Step
from .tensile.instruments import Placement


@dataclass(frozen=True)
class MeshArrays:
    """A file on rank 0's machine: the points as float64, the cells' nodes as int64, and
    then, if it `is_oriented`, three Bunge angles for each cell as float64."""

    path: Path
    kind: str
    nodes: int
    cells: int
    is_oriented: bool = False

    @classmethod
    def of(cls, told: dict[str, Any]) -> "MeshArrays":
        sizes = told["nodes"], told["cells"], told.get("oriented", False)
        return cls(path_from_json(told["path"]), told["type"], *sizes)

    def deal(self, comm: MPI.Comm) -> MeshBlock:
        """Rank 0 reads one rank's block at a time."""
        if comm.rank:
            return MeshBlock(ELEMENTS[self.kind], *comm.recv(source=0))
        for rank in range(1, comm.size):
            comm.ssend(self._block(rank, comm.size), dest=rank)
        return MeshBlock(ELEMENTS[self.kind], *self._block(0, comm.size))

    def _block(self, rank: int, ranks: int) -> list[Any]:
        width, arrays = len(ELEMENTS[self.kind].order), []
        tables = [("<f8", 0, self.nodes, 3), ("<i8", 3 * self.nodes, self.cells, width)]
        if self.is_oriented:
            tables.append(("<f8", 3 * self.nodes + width * self.cells, self.cells, 3))
        for kind, start, total, columns in tables:
            rows = block_of(rank, ranks, total)
            count, offset = (rows.stop - rows.start) * columns, 8 * (start + rows.start * columns)
            arrays.append(np.fromfile(self.path, kind, count, offset=offset).reshape(-1, columns))
        return arrays


@dataclass(frozen=True)
class Case:
    material: Material
    mesh: MeshArrays
    loads: Loads
    steps: list[Step]
    folder: Path
    # Whether the folder holds this run, with a checkpoint.
    resumes: bool
    # If it is known before the elastic solution is.
    placement: Placement | None = None
