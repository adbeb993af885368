"""What a run tells its user, on rank 0's standard error."""

import contextlib
import math
import sys
import time

import numpy as np
from mpi4py import MPI

from .mounting import Mounting


def say(comm: MPI.Comm, text: str, end: str = "\n") -> None:
    if comm.rank == 0:
        # A closed terminal must not cost the run its last checkpoint.
        with contextlib.suppress(OSError):
            print(text, end=end, file=sys.stderr, flush=True)


def found(mounting: Mounting) -> str:
    """In the words of `tdp run`, with enough digits to tell the gauge's ends apart."""
    axis, (start, end) = mounting.axis, mounting.gauge
    if np.count_nonzero(axis) == 1:
        name = coordinate = "xyz"[axis.argmax()]
    else:
        name, coordinate = f"({', '.join(_rounded(part, 6) for part in axis)})", "s"
    decimals = 4 - math.floor(math.log10(end - start))
    ends = f"from {_rounded(start, decimals)} to {_rounded(end, decimals)}"
    return f"Found: axis {name}, gauge {coordinate} {ends}, section {mounting.section:.5g}"


def _rounded(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:.13g}"  # Adding 0 takes the sign off -0.


class Progress:
    """One line that is kept up on a terminal, or a line every ten seconds in a log."""

    def __init__(self, comm: MPI.Comm, increments: int) -> None:
        self._comm, self._increments, self._shown = comm, increments, time.monotonic()

    def show(self, increment: int, strain: float, stress: float, seconds: float) -> None:
        now, on_terminal = time.monotonic(), sys.stderr.isatty()
        is_last = increment == self._increments
        if now - self._shown > (0.2 if on_terminal else 10) or is_last:
            self._shown = now
            say(
                self._comm,
                f"increment {increment}/{self._increments}  strain {100 * strain:.4f}%  "
                f"stress {stress:.6g}  {seconds:.0f} s  ",
                end="\r" if on_terminal and not is_last else "\n",
            )
