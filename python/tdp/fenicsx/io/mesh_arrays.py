"""Deals out the file of arrays in which `tdp` hands over a mesh."""

import numpy as np
from mpi4py import MPI

from ..fem.blocks import Array, block_of
from ..fem.elements import ELEMENTS
from ..newton.model import MeshBlock
from .messages import MeshArrays


def deal(mesh: MeshArrays, comm: MPI.Comm) -> MeshBlock:
    """Rank 0 reads one rank's block at a time."""
    if comm.rank:
        return MeshBlock(ELEMENTS[mesh.kind], *comm.recv(source=0))
    for rank in range(1, comm.size):
        comm.ssend(_block(mesh, rank, comm.size), dest=rank)
    return MeshBlock(ELEMENTS[mesh.kind], *_block(mesh, 0, comm.size))


def _block(mesh: MeshArrays, rank: int, ranks: int) -> list[Array]:
    width = len(ELEMENTS[mesh.kind].order)
    arrays: list[Array] = []
    tables = [("<f8", 0, mesh.nodes, 3), ("<i8", 3 * mesh.nodes, mesh.cells, width)]
    if mesh.is_oriented:
        tables.append(("<f8", 3 * mesh.nodes + width * mesh.cells, mesh.cells, 3))
    for kind, start, total, columns in tables:
        rows = block_of(rank, ranks, total)
        count, offset = (rows.stop - rows.start) * columns, 8 * (start + rows.start * columns)
        arrays.append(np.fromfile(mesh.path, kind, count, offset=offset).reshape(-1, columns))
    return arrays
