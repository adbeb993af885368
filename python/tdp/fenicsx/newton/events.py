"""Finds the load at which the next point bursts. Until then a structure is linear.

It asks the material itself, so it serves any law whose elastic domain is convex.
"""

import numpy as np

from ..._material import Material, State
from ..compat import Floats, Indices


def first_burst(
    material: Material,
    rate: Floats,
    stress: Floats,
    state: Floats,
    span: tuple[float, float, float],
) -> float:
    """The least t at which the strain t × `rate` makes a point burst, or infinity.

    `span` is the precision of t, a first guess, and the greatest t of interest.
    """
    precision, guess, limit = span
    low, high = 0.0, min(guess, limit)
    while not len(points := _bursting(material, high * rate, stress, state)):
        if high >= limit:
            return np.inf
        low, high = high, min(8 * high, limit)
    # Only those that burst at the upper end can be the first.
    while high - low > precision and low < (middle := 0.5 * (low + high)) < high:
        found = _bursting(material, middle * rate[points], stress[points], state[points])
        if len(found):
            high, points = middle, points[found]
        else:
            low = middle
    return high


def _bursting(material: Material, strain: Floats, stress: Floats, state: Floats) -> Indices:
    trial = np.empty_like(stress), np.empty_like(state)
    material.update(strain, stress, state, out=trial)
    return np.flatnonzero(trial[1][:, State.DP])
