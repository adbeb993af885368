"""The elastic stiffness: one matrix for the whole body, or one for each cell of a polycrystal."""

from typing import Any

import numpy as np
import ufl
from dolfinx import fem

from ..._material import Material
from .. import compat
from ..compat import Floats, Indices
from ..parallel import RunError


class Elasticity:
    def __init__(self, material: Material, angles: Floats | None, shape: tuple[int, int]) -> None:
        """`shape` has the numbers of cells, and of the points in each."""
        self._cells, self._each = shape
        if angles is None:
            self._matrices = material.stiffness()
        elif np.shape(angles) == (self._cells, 3):
            self._matrices = material.stiffness_at(angles)
        else:
            raise RunError("orientations need three angles for each cell of a rank")

    def stress(self, strain: Floats) -> Floats:
        """With a row for every point."""
        rows = strain if self._matrices.ndim == 2 else strain.reshape(self._cells, self._each, 6)
        return (rows @ self._matrices).reshape(-1, 6)

    def at(self, points: Indices) -> Floats:
        """One matrix for all these points, or one for each."""
        return self._matrices if self._matrices.ndim == 2 else self._matrices[points // self._each]

    def stress_at(self, points: Indices, strain: Floats) -> Floats:
        matrices = self.at(points)
        return strain @ matrices if matrices.ndim == 2 else (strain[:, None] @ matrices)[:, 0]

    def coefficient(self, mesh: Any) -> Any:
        """For a form, which then serves every material."""
        if self._matrices.ndim == 2:
            return fem.Constant(mesh, self._matrices)
        entries = compat.by_cell(mesh, self._matrices.reshape(-1, 36))
        return ufl.as_matrix([[entries[6 * i + j] for j in range(6)] for i in range(6)])
