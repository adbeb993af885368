"""The interface between ranks, with all else condensed onto it. PETSc holds and solves that."""

import numpy as np
from petsc4py import PETSc
from scipy import sparse

from ..compat import Floats, Indices
from ..fem.discretisation import Discretisation
from .algebra import Cholesky, from_rows


def shared_dofs(model: Discretisation) -> Indices:
    """The local dofs that another rank has too."""
    return np.flatnonzero(model.with_ghosts(model.summed(np.ones(model.gradient.shape[1]))) > 1)


class RankInterface:
    def __init__(self, model: Discretisation, dofs: Indices, schur: Floats) -> None:
        """`schur` is what this rank's interior adds to the Schur complement on shared `dofs`."""
        comm, owned = model.comm, dofs[dofs < model.owned]
        self._count = comm.allreduce(len(owned))
        if not self._count:
            return
        numbers = np.zeros(model.owned)
        numbers[owned] = comm.scan(len(owned)) - len(owned) + np.arange(len(owned))
        columns, rows = model.with_ghosts(numbers)[dofs].astype(np.int64), np.arange(len(dofs) + 1)
        pick = sparse.csr_matrix((np.ones(len(dofs)), columns, rows), (len(dofs), self._count))
        self._pick = from_rows(pick, len(owned), comm)
        placed = from_rows(sparse.csr_matrix(schur) @ pick, len(owned), comm)
        stiffness = self._pick.transposeMatMult(placed)
        first = model.elastic.getOwnershipRange()[0]
        among = PETSc.IS().createGeneral((first + owned).astype(PETSc.IntType), comm=comm)
        stiffness.axpy(1.0, model.elastic.createSubMatrix(among, among))
        placed.destroy()
        self._factors = Cholesky(stiffness)
        self._owned, self._local = self._pick.createVecs()

    def move(self, force: Floats) -> Floats:
        """The shared dofs' displacement, under the sum of all ranks' forces on them."""
        if not self._count:
            return force
        self._local.array_w[:] = force
        self._pick.multTranspose(self._local, self._owned)
        self._owned.array_w[:] = self._factors.solve(self._owned.array_r)
        self._pick.mult(self._owned, self._local)
        return self._local.array_r.copy()
