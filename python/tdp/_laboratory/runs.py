"""Runs of a deck, and what their folders hold."""

import functools
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .arrays import Records, records
from .console import Console, Progress
from .curves import Curve, read_curve
from .errors import InputError
from .figures import Figure, by_name, page
from .keywords import BandKeywords, PathLike, ReportKeywords, RunKeywords, Unpack, located
from .native import native


@dataclass(frozen=True, eq=False, repr=False)
class Bands:
    """What `Run.bands` finds. Printed, it is the text of `tdp bands`.

    Attributes:
        bands: A record array with the columns `increment`, `strain`, `position`, `width`,
            `plastic_strain`, `angle` and `distance`. Lengths are shares of the specimen's.
        figures: Their distributions, by name.
    """

    bands: Records
    figures: dict[str, Figure]
    _json: str
    _summary: str

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `tdp bands --json`."""
        return json.loads(self._json)

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return page(self._summary, self.figures.values())


class Run:
    """A run's folder, from `run` or `open_run`. It serves wherever a path does.

    Attributes:
        folder: Its path.
        about: Its `run.json`: the solver, the constants, the gauge, and the notes on its curve.
        status: `complete`, `failed`, `interrupted` or `running`.
    """

    def __init__(self, folder: PathLike) -> None:
        self.folder: Path = located(folder)
        self._about: str = native().about(self.folder)
        self.about: dict[str, Any] = json.loads(self._about)
        self.status: str = self.about["status"]
        summary = self.folder / "summary.txt"
        self._summary = summary.read_text("utf-8", "replace") if summary.is_file() else ""
        # Now, since the folder may be used again.
        try:
            self._curve: Curve | InputError = read_curve(self.folder)
        except InputError as error:
            self._curve = error

    @property
    def curve(self) -> Curve:
        """Its tensile curve. Raises `InputError` if it has none, as when it is no tensile test."""
        if isinstance(self._curve, InputError):
            raise self._curve
        return self._curve

    @functools.cached_property
    def bursts(self) -> Records:
        """Each time that an element flowed, with the columns `increment`, `element` and `dp`."""
        return records(native().bursts(Console(), self))

    def bands(self, **keywords: Unpack[BandKeywords]) -> Bands:
        """Finds its bands, as `tdp bands` does."""
        as_json, summary, table, drawings = native().bands(Console(), self, keywords)
        return Bands(records(table), by_name(drawings), as_json, summary)

    def report(self, **keywords: Unpack[ReportKeywords]) -> Path:
        """Writes its page, as `tdp report` does, and returns that page's path."""
        return report(self, **keywords)

    def __fspath__(self) -> str:
        if self.status != "running" and native().about(self.folder) != self._about:
            raise InputError(f"{self.folder} has changed since this run was opened; open it again")
        return str(self.folder)

    def __repr__(self) -> str:
        return f"<tdp.Run in {self.folder}, {self.status}>"

    def __str__(self) -> str:
        return self._summary.rstrip() or repr(self)

    def _repr_html_(self) -> str:
        return page(str(self), [self._curve.plot()] if isinstance(self._curve, Curve) else [])


def open_run(folder: PathLike) -> Run:
    """Opens the folder of a run, whichever solver or release made it. It warns if it is not complete."""
    opened = Run(folder)
    if opened.status != "complete":
        Console().warn(f"the run in {opened.folder} is not complete: its status is {opened.status}")
    return opened


def run(
    deck: PathLike,
    *,
    report: bool = False,
    progress: Progress = True,
    **keywords: Unpack[RunKeywords],
) -> Run:
    """Runs a deck to its end, as `tdp run` does.

    The deck is a file, a `Deck`, or the name of a bundled one, such as `"dogbone"`. Ctrl-C stops the
    solver, saves what has converged, and raises `KeyboardInterrupt`. `progress` is `False` for none,
    or a function that is given the run's name and its share from 0 to 1.
    """
    finished = Run(native().run(Console(progress), os.path.expanduser(deck), keywords))
    if report:
        finished.report()
    return finished


def report(run: PathLike, **keywords: Unpack[ReportKeywords]) -> Path:
    """Writes the page of a run or of a curve's file, as `tdp report` does, and returns its path."""
    return Path(native().report(Console(), os.path.expanduser(run), keywords)).absolute()
