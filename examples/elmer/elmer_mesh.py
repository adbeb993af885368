"""Writes a mesh in Elmer's format, with node sets as its boundaries."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from tensile.gripped import Mesh

FILES = ["mesh.header", "mesh.nodes", "mesh.elements", "mesh.boundary"]
# Elmer's element types, by their number of nodes.
SOLIDS = {4: 504, 8: 808}
SIDES = {1: 101, 3: 303, 4: 404}
# By the number of corners. Each face runs anticlockwise as seen from outside.
FACES: dict[int, list[tuple[int, ...]]] = {
    4: [(0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2)],
    8: [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)],
}

Row = Sequence[float]


def write_mesh(folder: Path, mesh: Mesh, boundaries: Sequence[set[int]]) -> None:
    nodes = [[number, -1, *position] for number, position in mesh.nodes.items()]
    solids = [[n, 1, SOLIDS[len(element)], *element] for n, element in enumerate(mesh.elements, 1)]
    sides: list[Row] = []
    for boundary, members in enumerate(boundaries, 1):
        for parent, side in _sides(mesh, members):
            sides.append([len(sides) + 1, boundary, parent, 0, SIDES[len(side)], *side])
    kinds = Counter([row[2] for row in solids] + [row[4] for row in sides])
    header: list[Row] = [[len(nodes), len(solids), len(sides)], [len(kinds)], *kinds.items()]
    folder.mkdir(exist_ok=True)
    tables: list[Iterable[Row]] = [header, nodes, solids, sides]
    for name, rows in zip(FILES, tables, strict=True):
        (folder / name).write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))


def _faces(element: Sequence[int]) -> list[list[int]]:
    return [[element[corner] for corner in face] for face in FACES[len(element)]]


def _sides(mesh: Mesh, members: set[int]) -> Iterator[tuple[int, list[int]]]:
    """The outer faces within a node set, then its other nodes as points, each with its element."""
    within = [
        (parent, face)
        for parent, element in enumerate(mesh.elements, 1)
        for face in _faces(element)
        if members.issuperset(face)
    ]
    uses = Counter(frozenset(face) for _, face in within)
    outer = [(parent, face) for parent, face in within if uses[frozenset(face)] == 1]
    yield from outer
    parents = {node: parent for parent, element in enumerate(mesh.elements, 1) for node in element}
    for node in sorted(members.difference(*(face for _, face in outer))):
        yield parents[node], [node]
