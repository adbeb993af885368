"""The elements, each with the integration points that CalculiX gives it."""

import itertools
from dataclasses import dataclass
from typing import Any

import basix
import numpy as np

from ..compat import Floats

_GAUSS = 0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5


@dataclass(frozen=True)
class Element:
    cell: str
    degree: int
    # For each node as dolfinx counts them, its place in a deck's line.
    order: tuple[int, ...]
    # In the reference cell, of whose volume they have equal shares.
    points: Floats
    volume: float
    # The nodes of a deck are in VTK's order.
    vtk_type: int

    @property
    def weights(self) -> Floats:
        return np.full(len(self.points), self.volume / len(self.points))

    def basis(self) -> Any:
        cell, variant = getattr(basix.CellType, self.cell), basix.LagrangeVariant.equispaced
        return basix.create_element(basix.ElementFamily.P, cell, self.degree, variant)


ELEMENTS = {
    "C3D4": Element("tetrahedron", 1, (0, 1, 2, 3), np.full((1, 3), 0.25), 1 / 6, 10),
    "C3D10": Element(
        "tetrahedron",
        2,
        (0, 1, 2, 3, 9, 8, 5, 7, 6, 4),
        (5 - 5**0.5) / 20 + np.eye(4, 3, -1) / 5**0.5,
        1 / 6,
        24,
    ),
    "C3D8": Element(
        "hexahedron",
        1,
        (0, 1, 3, 2, 4, 5, 7, 6),
        np.array([point[::-1] for point in itertools.product(_GAUSS, repeat=3)]),
        1.0,
        12,
    ),
}
