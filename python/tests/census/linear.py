"""Direct solvers for the sum of the cells' matrices. A dof of -1 is prescribed."""

import numpy as np
from scipy import linalg, sparse


class Banded:
    """LAPACK's, for dofs that are numbered along the specimen."""

    def __init__(self, dofs, count):
        rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
        self._free = (rows >= 0) & (columns >= 0)
        self._width = abs(rows - columns)[self._free].max()
        self._shape = count, 2 * self._width + 1
        self._places = columns * self._shape[1] + self._width + rows - columns
        self.matrix = np.zeros(self._shape)

    def add(self, matrix, cells, blocks):
        free = self._free[cells]
        np.add.at(matrix.reshape(-1), self._places[cells][free], blocks[free])

    def solve(self, matrix, force, is_symmetric):
        if is_symmetric:
            try:
                lower = matrix[:, self._width :].T
                return linalg.solveh_banded(lower, force, lower=True, check_finite=False)
            except linalg.LinAlgError:
                pass
        return linalg.solve_banded((self._width,) * 2, matrix.T, force, check_finite=False)


class Sparse:
    """CHOLMOD's factors through PETSc, for a mesh as large as the authors'."""

    def __init__(self, dofs, count):
        from petsc4py import PETSc

        rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
        self._free = (rows >= 0) & (columns >= 0)
        keys = rows * count + columns
        entries = np.unique(keys[self._free])
        self._places, self.matrix = np.searchsorted(entries, keys), np.zeros(len(entries))
        pattern = sparse.csr_matrix((self.matrix + 1, divmod(entries, count)))
        self._pattern = pattern.indptr, pattern.indices
        self._petsc = PETSc.Mat().createAIJ((count, count), csr=(*self._pattern, self.matrix))
        self._factors = PETSc.PC().create()
        self._factors.setType("cholesky")
        self._factors.setFactorSolverType("cholmod")

    add = Banded.add

    def solve(self, matrix, force, is_symmetric):
        assert is_symmetric
        self._petsc.setValuesCSR(*self._pattern, matrix)
        self._petsc.assemble()
        self._factors.setOperators(self._petsc)
        solution, right = self._petsc.createVecs()
        right.array[:] = force
        self._factors.apply(right, solution)
        return solution.array.copy()
