"""The boundary conditions of a mounted specimen."""

from typing import Any

import numpy as np

from . import compat
from .compat import Floats
from .mounting import Mounting


def frame_of(mounting: Mounting, sliding: bool) -> Floats | None:
    """The axes that the displacement's components must follow, if the mesh's own will not do."""
    is_turned = np.count_nonzero(mounting.frame) > 3
    return mounting.frame if sliding and is_turned else None


def conditions(space: Any, mounting: Mounting, displacement: float, sliding: bool) -> list[Any]:
    # The grips' axes, in the components that the solver has.
    axes = mounting.frame if frame_of(mounting, sliding) is None else np.eye(3)
    along, across, third = abs(axes).argmax(axis=1)
    prescribed: list[tuple[int, float, Any]] = []
    for component in [along] if sliding else range(3):
        move = displacement * axes[0, component]
        prescribed += [(component, 0.0, mounting.held), (component, move, mounting.pulled)]
    if sliding:
        prescribed += [(across, 0.0, [mounting.pin]), (third, 0.0, [mounting.pin, mounting.guide])]
    places = compat.input_nodes(space, ghosts=True)
    return [
        compat.prescribe(space, int(component), value, np.flatnonzero(np.isin(places, nodes)))
        for component, value, nodes in prescribed
    ]
