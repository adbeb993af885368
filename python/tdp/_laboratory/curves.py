"""Tensile curves, and the statistics of their stress drops."""

import functools
import json
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, Records, column, floats, records
from .console import Console
from .errors import InputError, ResultWarning
from .figures import Figure, by_name, page
from .keywords import ColumnKeywords, PathLike, StatsKeywords, Unpack, located
from .native import native


class Stats:
    """What `Curve.stats` finds. Printed, it is the text of `tdp stats`.

    Attributes:
        drops: The large drops, as a record array with the columns `row`, `strain`, `stress`, `size`
            and `rows`. Write `drops["size"]`, since `drops.size` is NumPy's count of them.
        all_drops: The same of every drop that counts, the small ones too.
        young: The elastic modulus with which the drops were found.
        proof_stress: The 0.2% proof stress, or `None`.
        yield_stress: The stress just before the first large drop, or `None`.
        warnings: What limits these figures. `to_dict` has all the others.
    """

    def __init__(self, curve: "Curve", keywords: StatsKeywords) -> None:
        self._given = curve, keywords
        self._compiled = curve._compiled.stats(Console(), keywords)
        large, every = map(records, self._compiled.drops())
        self.drops: Records = large
        self.all_drops: Records = every
        found = self.to_dict()
        self.young: float = found["young"]
        self.proof_stress: float | None = found["proof_stress"]
        self.yield_stress: float | None = found["yield_stress"]
        self.warnings: list[str] = found["warnings"]

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `tdp stats --json`."""
        return json.loads(self._compiled.json())

    @functools.cached_property
    def figures(self) -> dict[str, Figure]:
        """By name: how the curve was read, and the distributions of its drops."""
        return by_name(self._compiled.figures())

    def plot(self) -> Figure:
        """The curve, with its large drops marked."""
        return self.figures["reading"]

    def __reduce__(self) -> tuple[Any, ...]:
        return _quietly, (Stats, *self._given)

    def __repr__(self) -> str:
        return self._compiled.summary()

    def _repr_html_(self) -> str:
        return page(repr(self), self.figures.values())


class Curve:
    """A tensile curve, from arrays or from `read_curve`. The strain is not in per cent.

    Arrays carry nothing but their numbers. A part of a run's curve has lost that run's E, and may
    start above its elastic rise, so give its `stats` both `young` and `kind="simulated"`.
    """

    def __init__(self, strain: ArrayLike, stress: ArrayLike, time: ArrayLike | None = None) -> None:
        compiled = native().Curve(Console(), column("strain", strain), column("stress", stress))
        self._hold(compiled, None if time is None else column("time", time))
        if self.time is not None and not (
            len(self.time) == len(self) and np.isfinite(self.time).all()
        ):
            raise InputError(f"the time must be {len(self)} finite numbers, one for each row")

    def _hold(self, compiled: Any, time: bytes | None) -> None:
        self._compiled = compiled
        self._source: tuple[PathLike, ColumnKeywords] | None = None
        strain, stress = map(floats, compiled.arrays())
        self._arrays = strain, stress, None if time is None else floats(time)

    @property
    def strain(self) -> Floats:
        """Each row's strain. Like the other arrays, it is read-only."""
        return self._arrays[0]

    @property
    def stress(self) -> Floats:
        """Each row's stress."""
        return self._arrays[1]

    @property
    def time(self) -> Floats | None:
        """Each row's time, if it was given or the curve is a run's."""
        return self._arrays[2]

    def stats(self, **keywords: Unpack[StatsKeywords]) -> Stats:
        """Finds the stress drops and fits their sizes, as `tdp stats` does."""
        return Stats(self, keywords)

    def plot(self) -> Figure:
        """The stress against the strain."""
        return Figure(*native().plot_curves([("", self._compiled)]))

    def __reduce__(self) -> tuple[Any, ...]:
        if self._source is None:
            return Curve, self._arrays
        return _quietly, (_read_again, *self._source, self.strain, self.stress)

    def __len__(self) -> int:
        return len(self.strain)

    def __repr__(self) -> str:
        return f"<tdp.Curve of {len(self)} rows>"

    def _repr_svg_(self) -> str:
        return self.plot().svg


def read_curve(path: PathLike, **keywords: Unpack[ColumnKeywords]) -> Curve:
    """Reads a table, a workbook or a run's folder, and finds its columns as `tdp stats` does.

    A column's number counts from 1. The curve has every row of the file: its slack and what follows
    its break are left out only by `stats`.
    """
    curve = Curve.__new__(Curve)
    curve._hold(*native().Curve.read(Console(), located(path), keywords))
    curve._source = located(path), keywords
    return curve


def _read_again(path: PathLike, keywords: ColumnKeywords, strain: Floats, stress: Floats) -> Curve:
    """For pickle, since the arrays alone lack the units and all that a run knows."""
    curve = read_curve(path, **keywords)
    if not (np.array_equal(curve.strain, strain) and np.array_equal(curve.stress, stress)):
        raise InputError(f"{path} has changed since this curve was read from it")
    return curve


def _quietly(make: Callable[..., object], *arguments: object) -> object:
    """Its warnings were given when it was first made."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ResultWarning)
        return make(*arguments)
