"""The boundary conditions of a mounted specimen."""

from typing import Any

import numpy as np

from ..fem.loads import Loads, Nodal
from .gripping import Mounting


def loads(mounting: Mounting, displacement: float, sliding: bool) -> Loads:
    # Sliding grips need components along their own axes.
    is_turned = sliding and np.count_nonzero(mounting.frame) > 3
    axes = np.eye(3) if is_turned else mounting.frame
    along, across, third = abs(axes).argmax(axis=1)
    prescribed: list[tuple[int, float, Any]] = []
    for component in [along] if sliding else range(3):
        move = displacement * axes[0, component]
        prescribed += [(component, 0.0, mounting.held), (component, move, mounting.pulled)]
    if sliding:
        prescribed += [(across, 0.0, [mounting.pin]), (third, 0.0, [mounting.pin, mounting.guide])]
    moves = [(3 * node + i, value) for i, value, nodes in prescribed for node in nodes]
    return Loads(Nodal.of(moves), frame=mounting.frame if is_turned else None)
