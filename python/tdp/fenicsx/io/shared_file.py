"""One file, into which every rank writes its own blocks."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from mpi4py import MPI

from ..fem.blocks import Array
from ..parallel import on_root, together


def raw(block: Array) -> Array:
    """Its bytes."""
    return np.ascontiguousarray(block).reshape(-1).view(np.uint8)


def write(comm: MPI.Comm, path: Path, parts: Sequence[bytes | Array]) -> None:
    """Bytes, the same on all ranks, are written once. Of an array, each rank has its block."""
    own = [
        np.frombuffer(part * (comm.rank == 0), np.uint8) if isinstance(part, bytes) else raw(part)
        for part in parts
    ]
    sizes = np.array(comm.allgather([len(part) for part in own])).T
    starts = (np.cumsum(sizes) - sizes.ravel()).reshape(sizes.shape)[:, comm.rank]

    def write_own() -> None:
        with path.open("r+b") as file:
            for start, part in zip(starts, own, strict=True):
                file.seek(start)
                file.write(part.data)
            file.flush()
            os.fsync(file.fileno())

    on_root(comm, lambda: path.write_bytes(b""))
    together(comm, write_own)
