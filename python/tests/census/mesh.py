"""Linear elements in two or three dimensions, and their displacement gradients."""

import itertools
import re
from dataclasses import dataclass

import numpy as np

# The corners of a brick. Its first four are those of a quadrilateral.
CORNERS = np.array([[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


@dataclass
class Mesh:
    """It lies along x, and is gripped by the nodes at its two ends."""

    nodes: np.ndarray
    cells: np.ndarray

    @classmethod
    def read(cls, path):
        def block(keyword):
            text = re.search(rf"\*{keyword},.*\n([^*]*)", path.read_text())[1]
            return np.loadtxt(text.splitlines(), delimiter=",")

        nodes, cells = block("NODE"), block("ELEMENT")
        return cls(nodes[:, 1:], np.searchsorted(nodes[:, 0], cells[:, 1:]))

    def face(self):
        """The plane mesh on its underside."""
        below = self.nodes[:, 2] < 1e-9
        count = 3 if self.cells.shape[1] == 4 else 4
        cells = np.array([c[below[c]] for c in self.cells if below[c].sum() == count])
        return Mesh(self.nodes[below, :2], (np.cumsum(below) - 1)[cells])

    def gradients(self):
        """∂Nₐ/∂xᵢ at [cell, point, a, i], and the volume at [cell, point]."""
        dimension, count = self.nodes.shape[1], self.cells.shape[1]
        if count == dimension + 1:
            local = np.vstack([-np.ones(dimension), np.eye(dimension)])[None]
            weight = 1 / np.prod(np.arange(1, dimension + 1))
        else:
            corners, weight = CORNERS[:count, :dimension], 1.0
            points = np.array(list(itertools.product((-1, 1), repeat=dimension))) / 3**0.5
            factors = (1 + points[:, None] * corners) / 2
            local = factors.prod(axis=2, keepdims=True) / factors * corners / 2
        jacobians = np.einsum("cai,paj->cpij", self.nodes[self.cells], local)
        return local @ np.linalg.inv(jacobians), weight * abs(np.linalg.det(jacobians))
