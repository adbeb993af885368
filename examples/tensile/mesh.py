"""Reads the nodes, linear solid elements and node sets of an Abaqus `.inp` file."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import Refusal

CORNERS = {"C3D4": 4, "C3D8": 8}
# By the number of corners. Each face runs anticlockwise as seen from outside.
FACES: dict[int, list[tuple[int, ...]]] = {
    4: [(0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2)],
    8: [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)],
}


@dataclass
class Mesh:
    nodes: dict[int, tuple[float, float, float]] = field(default_factory=dict)
    elements: list[list[int]] = field(default_factory=list)
    sets: dict[str, set[int]] = field(default_factory=dict)

    def gradient(self, element: Sequence[int], axis: int) -> Iterator[tuple[int, float]]:
        """Nodes and weights whose sum is the integral of a nodal field's derivative along an axis.

        It is taken over the faces, and is exact for triangles and parallelograms.
        """
        i, j = (axis + 1) % 3, (axis + 2) % 3
        for face in faces(element):
            corners = [self.nodes[node] for node in face]
            edges = zip(corners, corners[1:] + corners[:1], strict=True)
            area = sum((a[i] + b[i]) * (b[j] - a[j]) for a, b in edges) / 2
            yield from ((node, area / len(face)) for node in face)

    def volume(self, element: Sequence[int]) -> float:
        return sum(weight * self.nodes[node][0] for node, weight in self.gradient(element, 0))


def faces(element: Sequence[int]) -> list[list[int]]:
    return [[element[corner] for corner in face] for face in FACES[len(element)]]


def read_mesh(path: Path) -> Mesh:
    mesh, keyword = Mesh(), ""
    options: dict[str, str] = {}
    for number, line in enumerate(path.read_text(errors="replace").splitlines(), 1):
        cells = "".join(line.upper().split()).rstrip(",").split(",")
        if cells == [""] or cells[0].startswith("**"):
            continue
        try:
            if cells[0].startswith("*"):
                keyword, options = cells[0], dict(cell.partition("=")[::2] for cell in cells[1:])
                if keyword == "*INCLUDE" or "GENERATE" in options:
                    raise ValueError("*INCLUDE and GENERATE are not read")
            else:
                _add_line(mesh, keyword, options, cells)
        except ValueError as error:
            raise Refusal(f"{path}, line {number}: {error}") from None
    return _checked(mesh, path)


def _add_line(mesh: Mesh, keyword: str, options: dict[str, str], cells: list[str]) -> None:
    kind = options.get("TYPE", "")
    if keyword == "*NODE":
        x, y, z = map(float, cells[1:])
        mesh.nodes[int(cells[0])] = x, y, z
    elif keyword == "*NSET":
        mesh.sets.setdefault(options.get("NSET", ""), set()).update(map(int, cells))
    elif keyword == "*ELEMENT" and kind.startswith("C3D"):
        if CORNERS.get(kind) != len(cells) - 1:
            raise ValueError("a solid element must be a C3D4 or a C3D8, on one line")
        mesh.elements.append([int(cell) for cell in cells[1:]])


def _checked(mesh: Mesh, path: Path) -> Mesh:
    """The mesh without its loose nodes, and with the others numbered from 1, as Elmer needs."""
    used = {node for element in mesh.elements for node in element}
    if not used:
        raise Refusal(f"{path} has no solid elements")
    if missing := used - mesh.nodes.keys():
        raise Refusal(f"{path}: node {min(missing)} is used, but not defined")
    for element in mesh.elements:
        if not 0 < mesh.volume(element) < math.inf:
            raise Refusal(f"{path}: the element of nodes {element} is flat or inside out")
    new = {node: number for number, node in enumerate(sorted(used), 1)}
    return Mesh(
        {number: mesh.nodes[node] for node, number in new.items()},
        [[new[node] for node in element] for element in mesh.elements],
        {name: {new[node] for node in nodes & used} for name, nodes in mesh.sets.items()},
    )
