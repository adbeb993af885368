"""Turns nodal results into the strain and stress of a test whose end moves along x."""

import math
from collections import defaultdict
from collections.abc import Callable

from . import Refusal
from .mesh import Mesh


class Gauge:
    """The elements whose centres lie between `start` and `end`, and the force that they carry.

    Those are measured along `axis`, which is x in tension, and across the layers in shear.
    The stress is the reaction on `grip`, which must be HELD if a force acts on PULLED.
    """

    def __init__(
        self, mesh: Mesh, axis: int, grip: str, start: float, end: float, section: float
    ) -> None:
        def centre(element: list[int]) -> float:
            return sum(mesh.nodes[node][axis] for node in element) / len(element)

        elements = [element for element in mesh.elements if start < centre(element) < end]
        if not elements:
            raise Refusal(f"the gauge from {'xyz'[axis]} = {start:g} to {end:g} holds no element")
        if not 0 < section < math.inf:
            raise Refusal(f"the section is {section:g}; it must be positive")
        for name in "HELD", "PULLED":
            if not mesh.sets.get(name):
                raise Refusal(f"the mesh has no node set {name}")
        volume = sum(map(mesh.volume, elements))
        weights: dict[int, float] = defaultdict(float)
        for element in elements:
            for node, weight in mesh.gradient(element, axis):
                weights[node] += weight / volume
        # All but the two ends cancel.
        noise = 1e-9 * max(weights.values())
        self.weights = {node: weight for node, weight in weights.items() if abs(weight) > noise}
        self.grip = sorted(mesh.sets[grip])
        self.section = -section if grip == "HELD" else section

    def strain(self, x_displacement: Callable[[int], float]) -> float:
        return sum(weight * x_displacement(node) for node, weight in self.weights.items())

    def stress(self, x_reaction: Callable[[int], float]) -> float:
        return sum(map(x_reaction, self.grip)) / self.section
