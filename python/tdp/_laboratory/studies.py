"""A point's test, sweeps and fits."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, cast

from .arrays import Records, records
from .console import Console, Progress
from .curves import Curve, read_curve
from .figures import Figure, by_name, page
from .keywords import (
    ColumnKeywords,
    FitKeywords,
    Parameter,
    PathLike,
    PointKeywords,
    Shape,
    SweepKeywords,
    Unpack,
)
from .native import native
from .runs import Run


@dataclass(frozen=True, eq=False, repr=False)
class _Study:
    folder: Path
    figures: dict[str, Figure]
    _summary: str

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return page(self._summary, self.figures.values())


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(_Study):
    """What `sweep` gives. Printed, it is the table of `tdp sweep`.

    Attributes:
        folder: It has the page, and a folder for each case.
        figures: The curves and each trend, by name.
        table: A record array with a row for each case, in rising order: the parameter, and the
            columns of `sweep.csv`. NaN stands where a case has too few events.
        runs: Each case's `Run`, by its value.
    """

    table: Records
    runs: dict[float, Run]


@dataclass(frozen=True, eq=False, repr=False)
class Fit(_Study):
    """What `fit` gives. Printed, it is the text of `tdp fit`, with the notes on its limits.

    Attributes:
        folder: It has the page, the material's card, and a deck of the whole test.
        figures: Those of the page, by name.
    """

    _json: str

    @property
    def constants(self) -> list[float]:
        """As `Material` and a deck take them."""
        return self.to_dict()["constants"]

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `tdp fit --json`."""
        return json.loads(self._json)


def point(
    loading: Literal["uniaxial", "shear", "equibiaxial", "cyclic"] | None = None,
    *,
    progress: Progress = True,
    **keywords: Unpack[PointKeywords],
) -> Curve:
    """Drives one material point, as `tdp point` does, and returns its curve."""
    console = Console(progress)
    folder, summary = native().point(console, {"loading": loading, **keywords})
    console.note(summary)
    return read_curve(folder)


def sweep(
    vary: Parameter,
    values: Iterable[float],
    kind: Shape = "dogbone",
    *,
    progress: Progress = True,
    **keywords: Unpack[SweepKeywords],
) -> Sweep:
    """Runs a deck for each value of one parameter, side by side, as `tdp sweep` does.

    The cases that are complete are kept, so the same call resumes after Ctrl-C.
    """
    given = {"vary": vary, "values": values, "kind": kind, **keywords}
    folder, summary, cases, columns, drawings = native().sweep(Console(progress), given)
    table = records(columns)
    runs = {float(row[0]): Run(case) for row, case in zip(table, cases, strict=True)}
    return Sweep(Path(folder).absolute(), by_name(drawings), summary, table, runs)


def fit(
    curve: Curve | PathLike, *, progress: Progress = True, **keywords: Unpack[FitKeywords]
) -> Fit:
    """Finds the constants that give a curve, by simulating its specimen, as `tdp fit` does.

    The curve is a `Curve`, a `Run` or a file. The keywords of `read_curve` are for the last two.
    """
    rest: dict[str, object] = dict(keywords)
    if not isinstance(curve, Curve):
        columns = {name: rest.pop(name) for name in ColumnKeywords.__annotations__ if name in rest}
        curve = read_curve(curve, **cast(ColumnKeywords, columns))
    folder, summary, as_json, drawings = native().fit(Console(progress), curve._compiled, rest)
    return Fit(Path(folder).absolute(), by_name(drawings), summary, as_json)
