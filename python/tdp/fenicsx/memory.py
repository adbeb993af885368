"""How much memory a run may take."""

import contextlib
import os
from pathlib import Path

from mpi4py import MPI


def share_of_each_rank(comm: MPI.Comm) -> float:
    """In bytes: the machine's, or its container's, over the ranks that run on it."""
    total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with contextlib.suppress(OSError, ValueError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    neighbours = comm.Split_type(MPI.COMM_TYPE_SHARED)
    share = total / neighbours.size
    neighbours.Free()
    return share
