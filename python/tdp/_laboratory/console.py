"""Shows what a call tells: its warnings as Python's, and its progress on the standard error."""

import inspect
import shutil
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

from .errors import ResultWarning

# True shows it, False does not, and a function is given a run's name and its share from 0 to 1.
Progress = bool | Callable[[str, float], object]

FOLDER = Path(__file__).parent
# Seconds between two updates, of a line that is redrawn and of a log.
REDRAW, LOG = 0.2, 5.0


class Console:
    def __init__(self, progress: Progress = True) -> None:
        if not (isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress is {progress!r}; it must be True, False or a function")
        self._progress = progress
        self._is_shown = progress is True and sys.stderr is not None
        self._redraws = self._is_shown and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._runs: dict[str, tuple[float, str]] = {}
        self._due = 0.0
        self._width = 0

    def warn(self, text: str) -> None:
        self._draw("")
        warnings.warn(text, ResultWarning, stacklevel=_depth_of_the_caller())

    def note(self, text: str) -> None:
        if self._is_shown:
            self._draw("")
            print(text, file=sys.stderr, flush=True)

    def advance(self, run: str, share: float, text: str) -> None:
        if callable(self._progress):
            self._progress(run, share)
        self._runs[run] = share, text
        if not self._is_shown or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (REDRAW if self._redraws else LOG)
        line = " | ".join(f"{name} {share:4.0%}" for name, (share, _) in self._runs.items())
        line += f"  {text}" if len(self._runs) == 1 else ""
        if self._redraws:
            self._draw(line[: shutil.get_terminal_size().columns - 1])
        else:
            self.note(line)

    def end(self, run: str) -> None:
        self._runs.pop(run, None)
        self._draw("")

    def _draw(self, line: str) -> None:
        """Over the last one."""
        if line or self._width:
            print(f"\r{line:{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._width = len(line)


def _depth_of_the_caller() -> int:
    """From `Console.warn` to the user's own line."""
    frame, depth = inspect.currentframe(), 0
    while frame and Path(frame.f_code.co_filename).parent == FOLDER:
        frame, depth = frame.f_back, depth + 1
    return depth
