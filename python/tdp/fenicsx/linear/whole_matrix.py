"""Newton's method with the whole tangent, for one of PETSc's solvers."""

import numpy as np
from petsc4py import PETSc
from scipy import sparse

from ..compat import Floats
from ..fem.discretisation import Discretisation
from .algebra import Cholesky, LinearSolver, Multigrid
from .method import PlasticCorrection


class WholeMatrix:
    def __init__(self, model: Discretisation, solver: LinearSolver) -> None:
        self._model, self._solver = model, solver

    def elastic_solution(self) -> Floats:
        # Without the prescribed moves, which would set the scale of the tolerance.
        model, force = self._model, self._model.unit_load.copy()
        force[model.prescribed] = 0.0
        solution = self._solver.solve(force)
        solution[model.prescribed] = model.unit_load[model.prescribed]
        return solution

    def start_increment(self) -> None:
        pass

    def correction(
        self, plastic: PlasticCorrection, residual: Floats, tolerance: float
    ) -> tuple[Floats, Floats]:
        model, tangent, rows = self._model, self._solver.matrix, plastic.gradient
        model.elastic.copy(tangent, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        added = sparse.csr_matrix(rows.T.tocsr() @ (plastic.moduli.tocsr() @ rows))
        added.sort_indices()
        indices = (array.astype(PETSc.IntType) for array in (added.indptr, added.indices))
        tangent.setValuesLocalCSR(*indices, added.data, addv=True)
        tangent.assemble()
        correction = self._solver.solve(residual, tolerance)
        correction[model.prescribed] = 0.0
        moved, force = model.elastic.createVecs()
        moved.array_w[:] = correction
        model.elastic.mult(moved, force)
        return correction, force.array_r.copy()


class Refactorising(WholeMatrix):
    """The baseline, which factorises at every iteration."""

    def __init__(self, model: Discretisation) -> None:
        super().__init__(model, Cholesky(model.elastic.copy()))


class Iterative(WholeMatrix):
    """Factorises nothing, so its memory is in proportion to the mesh."""

    def __init__(self, model: Discretisation, frame: Floats | None) -> None:
        positions = model.positions[: model.owned // 3]
        middle = model.comm.allreduce(positions.sum(axis=0)) / model.comm.allreduce(len(positions))
        axes = np.eye(3) if frame is None else frame
        super().__init__(model, Multigrid(model.elastic.copy(), (positions - middle) @ axes.T))
