"""Ctrl-C and its like only ask the run to stop, so that it can save what has converged."""

import signal
from pathlib import Path
from types import FrameType


class StopRequest:
    """Catches the signals from now on. Calling it tells whether one has reached this rank."""

    def __init__(self) -> None:
        self._asked = False
        self._file: Path | None = None
        signals = [signal.SIGINT, signal.SIGTERM]
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as under nohup
            signals.append(signal.SIGHUP)
        for number in signals:
            signal.signal(number, self._ask)

    def watch(self, file: Path) -> None:
        """Its coming to exist asks too. Not every launcher passes a signal on, and waits."""
        self._file = file

    def _ask(self, number: int, frame: FrameType | None) -> None:
        self._asked = True

    def __call__(self) -> bool:
        return self._asked or (self._file is not None and self._file.exists())
