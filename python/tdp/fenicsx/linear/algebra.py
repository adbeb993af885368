"""PETSc's solvers, and the way between its matrices and SciPy's."""

import numpy as np
from mpi4py import MPI
from petsc4py import PETSc
from scipy import sparse

from ..compat import Floats
from ..parallel import RunError

MUMPS_ERRORS = "-10: singular; -9: raise -tdp_mat_mumps_icntl_14 in PETSC_OPTIONS; -13: no memory"
SINGULAR = "the stiffness matrix may be singular: is the mesh one piece, and held?"
ZERO_PIVOT = 81  # PETSC_ERR_MAT_CH_ZRPVT
# Older PETSc lists it under its suite's name.
HAS_CHOLMOD = any(PETSc.Sys.hasExternalPackage(name) for name in ("cholmod", "suitesparse"))
# Up to this size, it is quicker for every rank to factorise a shared matrix than to talk.
REDUNDANT = 1500


def rows_of(matrix: PETSc.Mat) -> sparse.csr_matrix:
    """This rank's rows, with global column numbers."""
    pointers, columns, values = matrix.getValuesCSR()
    return sparse.csr_matrix((values, columns, pointers), (len(pointers) - 1, matrix.getSize()[1]))


def from_rows(rows: sparse.csr_matrix, local_columns: int, comm: MPI.Comm) -> PETSc.Mat:
    rows.sort_indices()
    csr = rows.indptr.astype(PETSc.IntType), rows.indices.astype(PETSc.IntType), rows.data
    size = (rows.shape[0], None), (local_columns, rows.shape[1])
    return PETSc.Mat().createAIJ(size, csr=csr, comm=comm)


def dense_inverse(matrix: Floats) -> Floats:
    """Of a symmetric positive definite matrix on this rank."""
    size = len(matrix)
    arrays = [
        np.array(matrix, order="F"),
        np.eye(size, order="F"),
        np.zeros((size, size), order="F"),
    ]
    if size == 0:
        return arrays[2]
    factors, right, inverse = (
        PETSc.Mat().createDense(array.shape, array=array, comm=MPI.COMM_SELF) for array in arrays
    )
    try:
        factors.setOption(PETSc.Mat.Option.SPD, True)
        factors.factorCholesky(factors.getOwnershipIS()[0])
        factors.matSolve(right, inverse)
    except PETSc.Error as error:
        if error.ierr != ZERO_PIVOT:
            raise
        raise RunError(f"the linear solver failed; {SINGULAR}") from None
    finally:
        for each in factors, right, inverse:
            each.destroy()
    return arrays[2]


class LinearSolver:
    """Solves with a symmetric positive definite matrix, whose values may change.

    PETSc options with the prefix `tdp_` overrule the choices of the subclasses.
    """

    def __init__(self, matrix: PETSc.Mat, defaults: dict[str, object]) -> None:
        self.matrix = matrix
        matrix.setOption(PETSc.Mat.Option.SPD, True)
        matrix.setOption(PETSc.Mat.Option.SYMMETRY_ETERNAL, True)
        self._right, self._solution = matrix.createVecs()
        self._solver = PETSc.KSP().create(matrix.getComm())
        self._solver.setOptionsPrefix("tdp_")
        self._solver.setOperators(matrix)
        options = PETSc.Options("tdp_")
        ours = {name: value for name, value in defaults.items() if name not in options}
        for name, value in ours.items():
            options[name] = value
        try:
            self._solver.setFromOptions()
            # Some options are read only now.
            self.solve(np.zeros(matrix.getLocalSize()[0]))
        finally:
            for name in ours:
                del options[name]

    def solve(self, right: Floats, tolerance: float = 1e-13) -> Floats:
        """The relative `tolerance` is for an iterative solver."""
        self._solver.setTolerances(rtol=tolerance)
        self._right.array_w[:] = right
        try:
            self._solver.solve(self._right, self._solution)
        except PETSc.Error as error:
            if error.ierr != ZERO_PIVOT or self.matrix.getComm().size > 1:
                raise
            raise RunError(f"the linear solver failed; {SINGULAR}") from None
        if self._solver.getConvergedReason() < 0:
            raise RunError(f"the linear solver failed; {self._cause()}")
        return self._solution.array_r.copy()

    def _cause(self) -> str:
        pc = self._solver.getPC()
        if pc.getType() == "cholesky" and pc.getFactorSolverType() == "mumps":
            return f"MUMPS gives error {pc.getFactorMatrix().getMumpsInfog(1)} ({MUMPS_ERRORS})"
        return SINGULAR


class Cholesky(LinearSolver):
    """Its factors are renewed whenever the values have changed. The ordering is kept."""

    def __init__(self, matrix: PETSc.Mat) -> None:
        serial = matrix.getComm().size == 1
        defaults: dict[str, object] = {"ksp_type": "preonly"}
        if not serial and matrix.getSize()[0] <= REDUNDANT:
            defaults |= {"pc_type": "redundant", "redundant_pc_type": "cholesky"}
        elif serial and HAS_CHOLMOD:
            defaults |= {"pc_type": "cholesky", "pc_factor_mat_solver_type": "cholmod"}
        else:
            defaults |= {"pc_type": "cholesky", "pc_factor_mat_solver_type": "mumps"}
            # In parallel, MUMPS underestimates its workspace for matrices with dense blocks.
            defaults["mat_mumps_icntl_14"] = 200
        super().__init__(matrix, defaults)


class Multigrid(LinearSolver):
    """Conjugate gradients with PETSc's algebraic multigrid, whose coarse spaces are kept."""

    def __init__(self, matrix: PETSc.Mat, positions: Floats) -> None:
        """`positions` has a row for each owned node."""
        coordinates = matrix.createVecRight()
        coordinates.array_w[:] = positions.ravel()
        matrix.setNearNullSpace(PETSc.NullSpace().createRigidBody(coordinates))
        defaults = {
            "ksp_type": "cg",
            "ksp_norm_type": "natural",
            "ksp_max_it": 5000,
            "pc_type": "gamg",
            "pc_gamg_reuse_interpolation": True,
            "pc_gamg_coarse_eq_limit": 2000,
            "pc_gamg_esteig_ksp_type": "cg",
            "pc_gamg_esteig_ksp_max_it": 20,
            # Bounds from the elastic matrix would not hold for the tangent's smoother.
            "pc_gamg_use_sa_esteig": False,
            "mg_levels_esteig_ksp_type": "cg",
            "mg_levels_ksp_max_it": 1,
            "mg_levels_pc_type": "jacobi",
        }
        super().__init__(matrix, defaults)

    def _cause(self) -> str:
        count, reason = self._solver.getIterationNumber(), self._solver.getConvergedReason()
        return f"it stopped after {count} iterations, with PETSc's reason {reason}; {SINGULAR}"
