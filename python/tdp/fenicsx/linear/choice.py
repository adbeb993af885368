"""Chooses the quickest method that the memory allows."""

import contextlib
import os
from pathlib import Path

from mpi4py import MPI

from ..compat import Floats
from ..fem.discretisation import Discretisation
from .condensed import Condensed
from .method import Goal, Method
from .substructures import Plan
from .whole_matrix import Iterative

# The substructures may take this share of the memory.
MEMORY_SHARE = 0.5


def quickest_method(
    model: Discretisation, goal: Goal, frame: Floats | None, iterative: bool | None
) -> Method:
    """The memory decides only if `iterative` is `None`."""
    if not iterative:
        plan = Plan(model)
        fits = 8 * plan.root.entries() < MEMORY_SHARE * _memory_of_each_rank(model.comm)
        if iterative is not None or all(model.comm.allgather(fits)):
            return Condensed(model, plan, goal)
    return Iterative(model, frame)


def _memory_of_each_rank(comm: MPI.Comm) -> float:
    """In bytes: the machine's, or its container's, over the ranks that run on it."""
    total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with contextlib.suppress(OSError, ValueError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    neighbours = comm.Split_type(MPI.COMM_TYPE_SHARED)
    share = total / neighbours.size
    neighbours.Free()
    return share
