"""A mesh with its grips and its gauge, as `tdp specimen` gives them."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import Refusal
from .program import describe_specimen
from .specimens import Specimen

KINDS = {"C3D4", "C3D8"}


@dataclass(frozen=True)
class Mesh:
    """Its nodes are numbered from 1 with no gap, as Elmer needs."""

    nodes: dict[int, list[float]]
    elements: list[list[int]]
    sets: dict[str, set[int]]


@dataclass(frozen=True)
class Gauge:
    """Turns nodal results into the strain and stress of a test whose end moves along x."""

    weights: dict[int, float]
    # The nodes whose reactions carry the stress.
    grip: list[int]
    # Negative if they are the held ones.
    section: float

    def strain(self, x_displacement: Callable[[int], float]) -> float:
        return sum(weight * x_displacement(node) for node, weight in self.weights.items())

    def stress(self, x_reaction: Callable[[int], float]) -> float:
        return sum(map(x_reaction, self.grip)) / self.section


def grip_specimen(program: Path, specimen: Specimen) -> tuple[Mesh, Gauge]:
    found = _describe(program, specimen)
    _check(found, specimen.mesh)
    places = sorted(range(len(found["points"])), key=found["node_ids"].__getitem__)
    number = {place: node for node, place in enumerate(places, 1)}
    elements = (element for block in found["elements"] for element in block["nodes"])
    mesh = Mesh(
        {node: found["points"][place] for place, node in number.items()},
        [[number[place] for place in element] for element in elements],
        {name: {number[place] for place in members} for name, members in _sets(found).items()},
    )
    weights = {number[place]: weight for place, weight in found["weights"]}
    section = found["setup"]["section"] * (-1 if specimen.grip == "HELD" else 1)
    return mesh, Gauge(weights, sorted(mesh.sets[specimen.grip]), section)


def _describe(program: Path, specimen: Specimen) -> dict[str, Any]:
    axis = f"--axis={'xyz'[specimen.axis]}"
    found = describe_specimen(program, specimen.mesh, axis)
    if specimen.gauge is None:
        print(found["summary"])
        return found
    start, end, section = specimen.gauge
    if math.isnan(start + end) or not 0 < section < math.inf:
        raise Refusal("the gauge must be two coordinates, and then a positive section")
    # A gauge may reach past the mesh's ends.
    along = [point[specimen.axis] for point in found["points"]]
    start, end = max(start, min(along)), min(end, max(along))
    if start >= end:
        raise Refusal("the gauge from {:g} to {:g} holds no element".format(*specimen.gauge))
    flags = "--gauge", repr(start), repr(end), f"--section={section!r}"
    return describe_specimen(program, specimen.mesh, axis, *flags)


def _check(found: dict[str, Any], path: Path) -> None:
    if others := {block["type"] for block in found["elements"]} - KINDS:
        raise Refusal(f"{path} has {min(others)} elements; each must be a C3D4 or a C3D8")
    if found["inside_out"]:
        raise Refusal(f"{path}: element {found['inside_out'][0]} is inside out")
    for warning in filter(None, [*found["warnings"], found["loose"]]):
        print(f"tdp: warning: {warning}", file=sys.stderr)


def _sets(found: dict[str, Any]) -> dict[str, list[int]]:
    """The file's own. If it names neither grip, they are the two ends that tdp has found."""
    sets, grips = found["node_sets"], found["grips"]
    if not sets.keys() & {"HELD", "PULLED"}:
        ends = {"HELD": grips["held"], "PULLED": grips["pulled"]}
        sets = {**ends, "PIN": [grips["pin"]], "GUIDE": [grips["guide"]], **sets}
    for name in "HELD", "PULLED":
        if not sets.get(name):
            raise Refusal(f"the mesh has no node set {name}")
    return sets
