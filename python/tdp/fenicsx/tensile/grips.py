"""The boundary conditions of a gripped specimen."""

from dataclasses import replace

import numpy as np

from ..fem.loads import Loads, Nodal
from ..io.messages import Gripped, Values


def loads(gripped: Gripped, displacement: float, sliding: bool) -> Loads:
    frame = np.array([gripped.axis, gripped.across, np.cross(gripped.axis, gripped.across)])
    # Sliding grips need components along their own axes.
    is_turned = sliding and np.count_nonzero(frame) > 3
    axes = np.eye(3) if is_turned else frame
    along, across, third = abs(axes).argmax(axis=1)
    prescribed: list[tuple[int, float, list[int]]] = []
    for component in [along] if sliding else range(3):
        move = displacement * axes[0, component]
        prescribed += [(component, 0.0, gripped.held), (component, move, gripped.pulled)]
    if sliding:
        prescribed += [(across, 0.0, [gripped.pin]), (third, 0.0, [gripped.pin, gripped.guide])]
    moves = [(3 * node + i, value) for i, value, nodes in prescribed for node in nodes]
    return Loads(Nodal.of(moves), frame=frame if is_turned else None)


def renumbered(gripped: Gripped, places: list[int]) -> Gripped:
    """With each node at its new place."""

    def moved(values: Values) -> Values:
        return [(places[node], value) for node, value in values]

    weights = gripped.weights
    return replace(
        gripped,
        held=[places[node] for node in gripped.held],
        pulled=[places[node] for node in gripped.pulled],
        pin=places[gripped.pin],
        guide=places[gripped.guide],
        weights=replace(weights, gauge=moved(weights.gauge), load_cell=moved(weights.load_cell)),
    )
