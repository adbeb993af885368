"""The two ways through a loading: in fixed increments, and from event to event."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from .solver import Solver

# A step ends in a shorter increment only if that is more than this share of a whole one.
SLIVER = 1e-6


@dataclass(frozen=True)
class Step:
    """A ramp from the last step's load factor to `load`."""

    period: float
    increment: float
    load: float


@dataclass(frozen=True)
class Moment:
    time: float
    load: float


def _ramps(steps: list[Step]) -> Iterator[tuple[Moment, Moment, Step]]:
    start = Moment(0.0, 0.0)
    for step in steps:
        end = Moment(start.time + step.period, step.load)
        yield start, end, step
        start = end


def in_increments(steps: list[Step], done: int) -> Iterator[Moment]:
    def moments() -> Iterator[Moment]:
        for start, end, step in _ramps(steps):
            rate = (end.load - start.load) / step.period
            for i in range(1, math.ceil(step.period / step.increment - SLIVER)):
                yield Moment(
                    start.time + i * step.increment, start.load + i * step.increment * rate
                )
            yield end

    return itertools.islice(moments(), done, None)


def by_events(steps: list[Step], solver: Solver, time: float) -> Iterator[Moment]:
    """Just before and just after each event, and at each step's end.

    The solver must be taken to each moment before the next is asked for.
    """
    for start, end, step in _ramps(steps):
        while time < end.time:
            for load in _next_loads(solver, end.load, is_first=time == 0):
                left = (end.load - load) / (end.load - start.load) if load != end.load else 0.0
                time = end.time - left * step.period
                yield Moment(time, load)


def _next_loads(solver: Solver, end: float, is_first: bool) -> list[float]:
    now, left = solver.load, end - solver.load
    reach, gap = solver.load_to_next_burst(left), math.copysign(solver.event_gap, left)
    is_near = abs(reach) <= 2 * abs(gap)
    # With a second elastic row, the curve shows its slope.
    loads = [now + 0.5 * min(reach, left, key=abs)] if is_first and not is_near else []
    if math.isinf(reach):
        return [*loads, end]
    before = [] if is_near else [now + reach - gap]
    return [*loads, *before, now + reach + gap if abs(reach + gap) < abs(left) else end]
