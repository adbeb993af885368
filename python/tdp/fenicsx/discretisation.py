"""The weak form on linear tetrahedra, which have one quadrature point each."""

from typing import Any

import numpy as np
import ufl
from dolfinx import fem
from petsc4py import PETSc

from . import compat
from .algebra import from_rows, rows_of
from .compat import Floats, Indices


def strain_of(u: Any, frame: Any = None) -> Any:
    """In the library's order, with engineering shears. `u` may follow the rows of a `frame`."""
    g = ufl.grad(u) if frame is None else frame.T * ufl.grad(u)
    shears = [g[0, 1] + g[1, 0], g[0, 2] + g[2, 0], g[1, 2] + g[2, 1]]
    return ufl.as_vector([g[0, 0], g[1, 1], g[2, 2], *shears])


class Discretisation:
    """Arrays of points have one row for each cell that this rank owns, in the order of `cells`.

    With a `frame`, nodal vectors have their components along its rows. Tensors never do.
    """

    def __init__(
        self, space: Any, bcs: list[Any], stiffness: Floats, force: Any, frame: Floats | None = None
    ) -> None:
        self.space, self.bcs, self.comm = space, bcs, space.mesh.comm
        mesh, u, v = space.mesh, ufl.TrialFunction(space), ufl.TestFunction(space)
        # As a constant, so that one compiled form serves every direction.
        constants = [] if frame is None else [fem.Constant(mesh, frame)]
        strains = compat.cell_space(mesh, 6)
        self.cells: Indices = np.argsort(compat.cell_dofs(strains)[:, 0])
        self.nodes: Indices = compat.cell_dofs(space)[self.cells]
        corners = space.tabulate_dof_coordinates()[self.nodes]
        self.centres: Floats = corners.mean(axis=1)
        self.volumes: Floats = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
        self.prescribed = compat.prescribed_dofs(bcs)

        # Strain is linear in displacement, so it is assembled once, as a matrix without its zeros.
        mean = ufl.inner(strain_of(u, *constants), ufl.TestFunction(strains)) / ufl.CellVolume(mesh)
        full = compat.assemble_matrix(fem.form(mean * ufl.dx), [])
        rows = rows_of(full)
        rows.eliminate_zeros()
        self._gradient = from_rows(rows, full.getLocalSize()[1], self.comm)
        self._at_points = self._gradient.createVecLeft()
        full.destroy()

        self._moduli = fem.Function(compat.cell_space(mesh, 36))
        self._moduli_rows = compat.cell_dofs(self._moduli.function_space)[self.cells, 0]
        moduli = ufl.as_matrix([[self._moduli[6 * i + j] for j in range(6)] for i in range(6)])
        integrand = ufl.dot(strain_of(v, *constants), moduli * strain_of(u, *constants))
        self._everywhere = fem.form(integrand * ufl.dx)
        self._somewhere = compat.FormOnCells(integrand, space, self._moduli, constants)

        self.elastic = self.assemble(stiffness)
        nothing = ufl.dot(fem.Constant(mesh, np.zeros(3)), v) * ufl.dx
        force = nothing if force is None else force
        self.unit_force = compat.assemble_vector(force)
        self.unit_load = compat.assemble_vector(force, self._everywhere, bcs)

    def strain(self, displacement: PETSc.Vec) -> Floats:
        """Valid until the next call of this or `internal_force`."""
        self._gradient.mult(displacement, self._at_points)
        return self._at_points.array_r.reshape(-1, 6)

    def internal_force(self, stress: Floats, force: PETSc.Vec) -> None:
        np.multiply(stress, self.volumes[:, None], out=self._at_points.array_w.reshape(-1, 6))
        self._gradient.multTranspose(self._at_points, force)

    def assemble(self, moduli: Floats, into: PETSc.Mat | None = None) -> PETSc.Mat:
        """The whole stiffness matrix."""
        self._moduli.x.array.reshape(-1, 6, 6)[self._moduli_rows] = moduli
        return compat.assemble_matrix(self._everywhere, self.bcs, into)

    def add_stiffness(self, matrix: PETSc.Mat, points: Indices, moduli: Floats) -> None:
        self._moduli.x.array.reshape(-1, 6, 6)[self._moduli_rows[points]] = moduli
        self._somewhere.add_to(matrix, self.cells[points], self.bcs)
