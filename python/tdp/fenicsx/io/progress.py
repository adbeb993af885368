"""What a run tells its user, on rank 0's standard error."""

import contextlib
import sys
import time

from mpi4py import MPI


def say(comm: MPI.Comm, text: str, end: str = "\n") -> None:
    if comm.rank == 0:
        # A closed terminal must not cost the run its last checkpoint.
        with contextlib.suppress(OSError):
            print(text, end=end, file=sys.stderr, flush=True)


class Progress:
    """One line that is kept up on a terminal, or a line every ten seconds in a log."""

    def __init__(self, comm: MPI.Comm, increments: float) -> None:
        self._comm, self._increments, self._shown = comm, increments, time.monotonic()

    def show(self, increment: float, strain: float, stress: float, seconds: float) -> None:
        now, on_terminal = time.monotonic(), sys.stderr.isatty()
        is_last = increment == self._increments
        if now - self._shown > (0.2 if on_terminal else 10) or is_last:
            self._shown = now
            say(
                self._comm,
                f"increment {int(increment)}/{self._increments:.0f}  strain {100 * strain:.4f}%  "
                f"stress {stress:.6g}  {seconds:.0f} s  ",
                end="\r" if on_terminal and not is_last else "\n",
            )
