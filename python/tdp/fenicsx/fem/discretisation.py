"""The weak form, as the elastic stiffness and the strain at every integration point."""

from typing import Any

import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from petsc4py import PETSc
from scipy import sparse

from .. import compat
from ..compat import Floats, Indices
from ..parallel import RunError
from .elasticity import Elasticity
from .elements import ELEMENTS, Element

# Cells evaluated at once, which bounds the dense arrays.
CHUNK = 4096
COMPONENTS = (0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)


def strain_of(u: Any, frame: Any = None) -> Any:
    """In the library's order, with engineering shears. `u` may follow the rows of a `frame`."""
    g = ufl.grad(u) if frame is None else frame.T * ufl.grad(u)
    return ufl.as_vector([g[i, i] if i == j else g[i, j] + g[j, i] for i, j in COMPONENTS])


def dofs_of(nodes: Indices, width: int = 3) -> Indices:
    return (width * nodes[..., None] + np.arange(width, dtype=nodes.dtype)).ravel()


def element_of(space: Any) -> Element:
    for element in ELEMENTS.values():
        if compat.is_lagrange_space(space, element.cell, element.degree):
            return element
    raise RunError(
        "the space must be vector-valued, of degree 1 or 2 on tetrahedra, or 1 on hexahedra"
    )


class Discretisation:
    """Arrays of points have a row for each integration point of this rank's `cells`, cell by cell.

    Nodal arrays have the `owned` dofs first, and then the ghosts. With a `frame`, they have their
    components along its rows. Tensors never do.
    """

    def __init__(
        self,
        space: Any,
        bcs: list[Any],
        elasticity: Elasticity,
        force: Any,
        frame: Floats | None = None,
    ) -> None:
        self.space, self.comm, self.element = space, space.mesh.comm, element_of(space)
        self.nodes: Indices = compat.cell_dofs(space)
        self.cells: Indices = np.arange(len(self.nodes))
        self.owned: int = 3 * space.dofmap.index_map.size_local
        self._exchanged = fem.Function(space)
        self._vector = compat.vector_of(self._exchanged)
        self.positions: Floats = space.tabulate_dof_coordinates()
        self.centres, self.volumes, self.gradient = self._at_points(frame)
        self.elasticity = elasticity
        self.elastic = self._stiffness_matrix(bcs, frame)

        self.prescribed = compat.prescribed_dofs(bcs)
        free = np.ones(self.owned)
        free[self.prescribed] = 0.0
        self._free = self.with_ghosts(free)
        if force is None:
            force = np.zeros(self.owned)
        self.unit_force = force if isinstance(force, np.ndarray) else compat.assemble_vector(force)
        self._vector.zeroEntries()
        compat.set_prescribed(self._vector, bcs)
        moves = self._vector.array_r.copy()
        resisted = self.internal_force(elasticity.stress(self.strain(self.with_ghosts(moves))))
        self.unit_load: Floats = moves + free * (self.unit_force - resisted)

    def with_ghosts(self, owned: Floats) -> Floats:
        self._exchanged.x.array[: self.owned] = owned
        self._exchanged.x.scatter_forward()
        return self._exchanged.x.array.copy()

    def summed(self, parts: Floats) -> Floats:
        """The owned dofs' values, with what other ranks have for them added."""
        self._exchanged.x.array[:] = parts
        self._vector.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
        return self._exchanged.x.array[: self.owned].copy()

    def dot(self, first: Floats, second: Floats) -> float:
        product = np.array(first @ second)
        self.comm.Allreduce(MPI.IN_PLACE, product)
        return float(product)

    def norm(self, owned: Floats) -> float:
        return self.dot(owned, owned) ** 0.5

    def incidence(self) -> sparse.csr_matrix:
        """Which nodes each cell has."""
        size, width = self.nodes.size, self.nodes.shape[1]
        entries = np.ones(size, np.float32), self.nodes.ravel(), np.arange(0, size + 1, width)
        return sparse.csr_matrix(entries, (len(self.nodes), len(self.positions)), copy=True)

    def strain(self, displacement: Floats) -> Floats:
        return (self.gradient @ displacement).reshape(-1, 6)

    def internal_force(self, stress: Floats) -> Floats:
        return self.summed(self.gradient.T @ (stress * self.volumes[:, None]).ravel())

    def gradient_at(self, points: Indices) -> sparse.csr_matrix:
        """The strain at these points, from the dofs that are free."""
        rows = self.gradient[dofs_of(points, 6)]
        rows.data *= self._free[rows.indices]
        return rows

    def weighted(self, points: Indices, moduli: Floats) -> sparse.bsr_matrix:
        """These points' moduli times their volumes, along a diagonal."""
        places, size = np.arange(len(points) + 1), 6 * len(points)
        blocks = moduli * self.volumes[points, None, None]
        return sparse.bsr_matrix((blocks, places[:-1], places), (size, size))

    def _at_points(self, frame: Floats | None) -> tuple[Floats, Floats, sparse.csr_matrix]:
        """The points' positions and volumes, and the matrix that gives their strain."""
        # dolfinx 0.5 has a fault in an Expression of a trial function, so this asks basix.
        table = self.element.basis().tabulate(1, self.element.points)[..., 0]
        strain: Floats = np.zeros((6, 3, 3))
        for row, (i, j) in zip(strain, COMPONENTS, strict=True):
            row[i, j] = row[j, i] = 1.0
        strain = strain if frame is None else frame @ strain
        width, dofs, parts = 3 * self.nodes.shape[1], 3 * len(self.positions), []
        for nodes in np.array_split(self.nodes, 1 + len(self.nodes) // CHUNK):
            corners, local = self.positions[nodes][:, None], table[1:].swapaxes(0, 1)
            jacobians = local @ (corners - corners[:, :, :1])
            slopes = np.linalg.inv(jacobians) @ local
            values = np.einsum("sij,cpjn->cpsni", strain, slopes, optimize=True).ravel()
            columns = np.repeat(dofs_of(nodes).reshape(-1, width), 6 * len(local), axis=0).ravel()
            starts = np.arange(0, len(values) + 1, width)
            rows = sparse.csr_matrix((values, columns, starts), (len(starts) - 1, dofs))
            rows.eliminate_zeros()
            volumes = abs(np.linalg.det(jacobians)) * self.element.weights
            # The copy frees the room that the zeros had.
            parts.append(((table[0] @ corners).reshape(-1, 3), volumes.ravel(), rows.copy()))
        centres, sizes, matrices = zip(*parts, strict=True)
        return np.concatenate(centres), np.concatenate(sizes), sparse.vstack(matrices, "csr")

    def _stiffness_matrix(self, bcs: list[Any], frame: Floats | None) -> PETSc.Mat:
        mesh, u, v = self.space.mesh, ufl.TrialFunction(self.space), ufl.TestFunction(self.space)
        # As constants, so that one compiled form serves every material and direction.
        axes = None if frame is None else fem.Constant(mesh, frame)
        energy = ufl.dot(strain_of(v, axes), self.elasticity.coefficient(mesh) * strain_of(u, axes))
        return compat.assemble_matrix(
            energy * compat.dx(self.element.points, self.element.weights), bcs
        )
