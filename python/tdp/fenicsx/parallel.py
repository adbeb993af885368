"""Keeps the ranks in step when something goes wrong, and off each other's cores."""

import contextlib
import ctypes
import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from mpi4py import MPI

from .._material import Error

T = TypeVar("T")
THREAD_SETTERS = [
    f"{prefix}openblas_set_num_threads{suffix}"
    for prefix in ("", "scipy_")
    for suffix in ("", "64_")
]


class RunError(Exception):
    """Raised on every rank at once, with the same message."""


class Interrupted(RunError):
    """The run was asked to stop."""


def together(comm: MPI.Comm, work: Callable[[], T]) -> T:
    """Runs `work`, which must not communicate. If it fails on any rank, it fails on all."""
    result, message = [], None
    try:
        result.append(work())
    except (RunError, Error, OSError) as error:
        message = str(error)
    for rank, found in enumerate(comm.allgather(message)):
        if found is not None:
            raise RunError(f"on rank {rank}: {found}" if rank else found)
    return result[0]


def on_root(comm: MPI.Comm, work: Callable[[], T]) -> T:
    """Runs `work` on rank 0, and gives every rank its result or its failure."""
    return comm.bcast(together(comm, lambda: work() if comm.rank == 0 else None))


def one_thread_per_rank() -> None:
    """The sparse factors' dense blocks are too small to gain from threads, which only spin."""
    if "OMP_NUM_THREADS" in os.environ or "OPENBLAS_NUM_THREADS" in os.environ:
        return
    for path in _openblas_copies():
        for setter in THREAD_SETTERS:
            with contextlib.suppress(OSError, AttributeError):
                getattr(ctypes.CDLL(path), setter)(1)
    with contextlib.suppress(OSError, AttributeError):
        ctypes.CDLL("libgomp.so.1").omp_set_max_active_levels(0)


def _openblas_copies() -> set[str]:
    """The wheels of NumPy, SciPy and dolfinx each load their own."""
    try:
        mapped = Path("/proc/self/maps").read_text(errors="surrogateescape").splitlines()
    except OSError:
        return {"libopenblas.so.0"}
    paths = {line.split(maxsplit=5)[-1] for line in mapped}
    return {path for path in paths if "openblas" in Path(path).name}
