"""Writes a mesh in code_aster's format, with node sets as groups, and EALL for its elements."""

import re
from collections.abc import Iterable, Iterator, Mapping

from tensile.gripped import Mesh

# code_aster's element types, by their number of nodes.
SOLIDS = {4: "TETRA4", 8: "HEXA8"}
GROUP_NAME = re.compile(r"[A-Z][A-Z0-9_]{0,23}")
# The words at which code_aster's reader ends a block, or the file.
RESERVED = {"FIN", "FINSF"}


def mesh_text(mesh: Mesh, groups: Mapping[str, set[int]]) -> str:
    """A set whose name code_aster cannot hold is left out; it objects if the input asks for one."""
    lines = [*_block("COOR_3D", (_node(*node) for node in mesh.nodes.items()))]
    for number, element in enumerate(mesh.elements, 1):
        lines += _block(SOLIDS[len(element)], [f"M{number}", *(f"N{node}" for node in element)])
    lines += _block("GROUP_MA NOM=EALL", (f"M{n}" for n in range(1, len(mesh.elements) + 1)))
    for name, members in groups.items():
        if members and GROUP_NAME.fullmatch(name) and name not in RESERVED:
            lines += _block(f"GROUP_NO NOM={name}", (f"N{node}" for node in sorted(members)))
    return "\n".join([*lines, "FIN", ""])


def _node(number: int, position: list[float]) -> str:
    """One number a line, since code_aster reads only 80 columns."""
    return "\n".join([f"N{number}", *(f"{x:.16E}" for x in position)])


def _block(heading: str, lines: Iterable[str]) -> Iterator[str]:
    yield from (heading, *lines, "FINSF")
