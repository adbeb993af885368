"""Arrays in the mesh's own order, of which each rank holds one block."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from mpi4py import MPI
from numpy.typing import NDArray

from ..compat import Indices

Array = NDArray[Any]


def block_of(rank: int, ranks: int, total: int) -> slice:
    return slice(total * rank // ranks, total * (rank + 1) // ranks)


def one_at_a_time(comm: MPI.Comm, block: Array) -> Iterator[Array]:
    """On rank 0, each rank's block in turn. The others yield nothing."""
    if comm.rank:
        comm.ssend(block, dest=0)
        return
    yield block
    for rank in range(1, comm.size):
        yield comm.recv(source=rank)


class Shuffle:
    """Between the rows that the partition gives each rank, at `places`, and the blocks."""

    def __init__(self, comm: MPI.Comm, places: Indices) -> None:
        self._comm, self.total = comm, comm.allreduce(len(places))
        self.block = block_of(comm.rank, comm.size, self.total)
        order = np.argsort(places)
        starts = [block_of(rank, comm.size, self.total).start for rank in range(1, comm.size)]
        self._sent = np.split(order, np.searchsorted(places[order], starts))
        received = comm.alltoall([places[rows] for rows in self._sent])
        self._received = [rows - self.block.start for rows in received]

    def to_block(self, values: Array) -> Array:
        return self._move(values, self._sent, self._received)

    def from_block(self, block: Array) -> Array:
        return self._move(block, self._received, self._sent)

    def _move(self, values: Array, sources: Sequence[Indices], targets: Sequence[Indices]) -> Array:
        comm = self._comm
        moved = np.empty((sum(map(len, targets)), *values.shape[1:]), values.dtype)
        for shift in range(comm.size):
            to, source = (comm.rank + shift) % comm.size, (comm.rank - shift) % comm.size
            sent = np.ascontiguousarray(values[sources[to]])
            arrived = np.empty((len(targets[source]), *values.shape[1:]), values.dtype)
            comm.Sendrecv(sent, to, recvbuf=arrived, source=source)
            moved[targets[source]] = arrived
        return moved
