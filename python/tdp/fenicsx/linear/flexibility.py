"""The elastic displacement at some dofs, under forces on those dofs alone."""

import numpy as np
from scipy.linalg import blas

from ..compat import Floats, Indices
from .substructures import Substructures, Subtree

# Their table then takes 144 MB.
MOST_TABULATED = 6000
# Unit forces that are applied at once.
BLOCK = 128


class Flexibility:
    """For a growing set of `dofs`. It is kept as a table, until that is slower than the body.

    A force on a dof that ranks share is the sum of theirs.
    """

    def __init__(self, body: Substructures) -> None:
        self._body = body
        self._most = min(MOST_TABULATED, int(body.entries**0.5))
        # With the shared dofs held: a triangle by columns, and the forces that reach those dofs.
        self._table = np.empty(self._most * (self._most + 1) // 2)
        self._passed_on = np.empty((self._most, len(body.shared)))
        self.places = np.empty(len(body.member_of), dtype=np.int32)
        self.clear()

    def clear(self) -> None:
        self._subtree = Subtree(self._body)
        self.dofs: Indices = np.empty(0, dtype=np.int64)
        self.places[:] = -1

    def include(self, dofs: Indices) -> None:
        new, known = np.unique(dofs[self.places[dofs] < 0]), len(self.dofs)
        self.dofs = np.concatenate([self.dofs, new])
        self.places[new] = np.arange(known, len(self.dofs))
        self._subtree.include(new)
        self._rows = self._subtree.rows[self.dofs]
        if len(self.dofs) <= self._most:
            for start in range(known, len(self.dofs), BLOCK):
                self._tabulate(start, min(start + BLOCK, len(self.dofs)))

    def __matmul__(self, force: Floats) -> Floats:
        count, between_ranks = len(self.dofs), self._body.between_ranks
        if count > self._most:
            return self._subtree.displacement(self.dofs, force, between_ranks.move)[self._rows]
        held = blas.dspmv(count, 1.0, self._table, force) if count else force
        passed_on = self._passed_on[:count]
        return held + passed_on @ between_ranks.move(force @ passed_on)

    def _tabulate(self, start: int, end: int) -> None:
        def hold(force: Floats) -> Floats:
            self._passed_on[start:end] = force.T
            return np.zeros_like(force)

        units = np.eye(end - start)
        columns = self._subtree.displacement(self.dofs[start:end], units, hold)[self._rows[:end]].T
        upper = np.tri(end - start, end, start, dtype=bool)
        self._table[start * (start + 1) // 2 : end * (end + 1) // 2] = columns[upper]
