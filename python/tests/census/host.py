"""Full Newton from each increment's elastic solution, with no line search, cutback or rescue."""

import numpy as np
from scipy import sparse

from .linear import Banded

# The guides ask every host for this many.
MOST_ITERATIONS = 500
# The displacement gradients that make up each strain, by NDI and NSHR. Plane strain has no 33.
STRAINS = {
    (3, 3): [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)],
    (3, 1): [(0, 0), (1, 1), None, (0, 1)],
    (2, 1): [(0, 0), (1, 1), (0, 1)],
}


class Stall(Exception):
    pass


class Host:
    """Both ends are clamped, and one is moved along x. With `large`, the UMAT gets the deformation
    gradients too; equilibrium stays that of the undeformed body."""

    def __init__(self, mesh, umat, shape=(3, 3), *, large=False, solver=Banded):
        self.mesh, self.umat, self._large = mesh, umat, large
        self._gradients, self._volumes = mesh.gradients()
        cells, points, corners, dimension = self._gradients.shape
        self._b = np.zeros((cells, points, sum(shape), corners, dimension))
        for row, pair in enumerate(STRAINS[shape]):
            for i, j in {pair, pair[::-1]} if pair else ():
                self._b[:, :, row, :, i] = self._gradients[..., j]
        self._b = self._b.reshape(cells, points, sum(shape), -1)
        dofs = (dimension * mesh.cells[:, :, None] + np.arange(dimension)).reshape(cells, -1)
        columns = np.broadcast_to(dofs[:, None, None], self._b.shape).ravel()
        starts = np.arange(0, self._b.size + 1, dofs.shape[1])
        self._strain = sparse.csr_matrix((self._b.ravel(), columns, starts), copy=True)
        self._strain.eliminate_zeros()
        self._work = self._strain.T.tocsr()

        x = np.repeat(mesh.nodes[:, 0], dimension)
        along = np.argsort(x, kind="stable")
        self._free = along[(x[along] > x.min() + 1e-9) & (x[along] < x.max() - 1e-9)]
        self._pulled = dimension * np.flatnonzero(mesh.nodes[:, 0] > x.max() - 1e-9)
        numbers = np.full(len(x), -1)
        numbers[self._free] = np.arange(len(self._free))
        self._solver = solver(numbers[dofs], len(self._free))

        self.u = np.zeros(len(x))
        self.stress = np.zeros((cells * points, sum(shape)))
        self.state = np.zeros((cells * points, umat.variables))
        self._unit = None
        # A stress of 1 on every cell's face.
        self._scale = np.sum(self._volumes ** (2 - 2 / dimension)) ** 0.5

    @property
    def reaction(self):
        return self._force(self.stress)[self._pulled].sum()

    def mean_strain(self, start, end):
        """Along x, over the cells that are centred between these two."""
        centres = self.mesh.nodes[self.mesh.cells, 0].mean(axis=1)
        weights = self._volumes * ((start < centres) & (centres < end))[:, None]
        strain = (self._strain @ self.u).reshape(self.stress.shape)
        return np.average(strain[:, 0], weights=weights.ravel())

    def step(self, move, most=MOST_ITERATIONS):
        """Returns the number of iterations, the elastic one included."""
        change = move * self.elastic_solution()
        for iteration in range(1, most + 1):
            answer = self._call(change)
            if answer is None:
                raise Stall(f"the UMAT refuses iteration {iteration}")
            stress, state, tangent = answer
            residual = self._force(stress)[self._free]
            if np.linalg.norm(residual) < 1e-8 * self._scale:
                self.u, self.stress, self.state = self.u + change, stress, state
                return iteration
            change[self._free] -= self._solve(tangent, state[:, 1] > 0, residual)
        raise Stall(f"no equilibrium in {most} iterations")

    def elastic_solution(self):
        """For a move of 1. The first call assembles the stiffness, so preset the state before."""
        if self._unit is None:
            self._elastic = self._call(0 * self.u)[2].copy()
            self._add(self._solver.matrix, slice(None), self._elastic)
            self._unit = np.zeros_like(self.u)
            self._unit[self._pulled] = 1.0
            strain = (self._strain @ self._unit).reshape(self.stress.shape)
            force = self._force(np.einsum("pij,pj->pi", self._elastic, strain))[self._free]
            self._unit[self._free] = -self._solver.solve(self._solver.matrix, force, True)
        return self._unit

    def _call(self, change):
        strain = (self._strain @ change).reshape(self.stress.shape)
        gradients = [self._gradient(u) if self._large else None for u in (self.u, self.u + change)]
        return self.umat(strain, self.stress, self.state, gradients)

    def _gradient(self, u):
        dimension = self.mesh.nodes.shape[1]
        moves = u.reshape(-1, dimension)[self.mesh.cells].swapaxes(1, 2)[:, None]
        gradient = np.tile(np.eye(3), (len(self.stress), 1, 1))
        gradient[:, :dimension, :dimension] += (moves @ self._gradients).reshape(
            -1, dimension, dimension
        )
        return gradient

    def _force(self, stress):
        return self._work @ (stress * self._volumes.reshape(-1, 1)).ravel()

    def _add(self, matrix, cells, moduli):
        b = self._b[cells]
        moduli = moduli.reshape(*b.shape[:3], -1) * self._volumes[cells][..., None, None]
        self._solver.add(matrix, cells, (b.swapaxes(2, 3) @ moduli @ b).sum(axis=1))

    def _solve(self, tangent, bursting, residual):
        """At small strain, only the cells that burst differ from the elastic ones."""
        points = self._volumes.shape[1]
        cells = np.flatnonzero(bursting.reshape(-1, points).any(axis=1) | self._large)
        own = (points * cells[:, None] + np.arange(points)).ravel()
        matrix, moduli = self._solver.matrix.copy(), tangent[own] - self._elastic[own]
        self._add(matrix, cells, moduli)
        is_symmetric = np.allclose(moduli, moduli.swapaxes(1, 2), rtol=0, atol=1e-6)
        try:
            return self._solver.solve(matrix, residual, is_symmetric)
        except np.linalg.LinAlgError:
            raise Stall("the stiffness is singular") from None
