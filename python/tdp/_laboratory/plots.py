"""Figures that set several results side by side."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar, cast

from .curves import Curve, Stats
from .figures import Figure
from .native import native
from .runs import Run

Result = TypeVar("Result")


def plot_curves(curves: Mapping[Any, Curve | Run] | Iterable[Curve | Run]) -> Figure:
    """The curves on one pair of axes. A dictionary's keys are their labels."""
    each = [(label, _curve(own)._compiled) for label, own in _labelled(curves)]
    return Figure(*native().plot_curves(each))


def plot_drops(
    results: Mapping[Any, Stats | Curve | Run] | Iterable[Stats | Curve | Run],
) -> Figure:
    """For each result, the share of its stress drops that are at least as great as each size.

    A dictionary's keys are their labels. Curves and runs are analysed with the default keywords.
    """
    each = [
        (label, (own if isinstance(own, Stats) else _curve(own).stats())._compiled)
        for label, own in _labelled(results)
    ]
    return Figure(*native().plot_drops(each))


def _labelled(results: Mapping[Any, Result] | Iterable[Result]) -> list[tuple[str, Result]]:
    if isinstance(results, Stats | Curve | Run):
        return [("", cast(Result, results))]
    pairs = results.items() if isinstance(results, Mapping) else enumerate(results, 1)
    return [(str(label), result) for label, result in pairs]


def _curve(result: Curve | Run) -> Curve:
    if not isinstance(result, Curve | Run):
        raise TypeError(f"a curve or a run is needed, and not {type(result).__name__}")
    return result.curve if isinstance(result, Run) else result
