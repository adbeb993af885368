"""The elastic body as nested substructures, each condensed onto its interface dofs.

A force then passes only through the substructures that hold it, and only those in which a
displacement is wanted have to follow. A solve with sparse factors would pass twice through all.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .. import compat
from ..compat import Floats, Indices
from ..fem.discretisation import Discretisation, dofs_of
from ..parallel import together
from .algebra import dense_inverse, rows_of
from .dissection import Part, dissect
from .interface import RankInterface, shared_dofs

NONE = -1


@dataclass
class Substructure:
    own: Indices
    interface: Indices
    # The displacement of its own dofs under forces on them, and under moves of the interface.
    flexibility: Floats
    constraint_modes: Floats
    parent: int = NONE


def _local_stiffness(model: Discretisation) -> sparse.csr_matrix:
    """The owned rows, with local columns. It is right for the nodes that no other rank has."""
    rows, numbers = rows_of(model.elastic), dofs_of(compat.global_nodes(model.space))
    order = np.argsort(numbers).astype(rows.indices.dtype)
    columns = order[np.searchsorted(numbers[order], rows.indices) % max(len(order), 1)]
    return sparse.csr_matrix((rows.data, columns, rows.indptr), (model.owned, len(numbers)))


class Plan:
    """The tree of parts, which tells the memory that they need before any is taken."""

    def __init__(self, model: Discretisation) -> None:
        self.shared = shared_dofs(model)
        inner = np.setdiff1d(np.arange(model.owned // 3), self.shared // 3)
        incidence = model.incidence()
        self.root = dissect(sparse.csr_matrix(incidence.T @ incidence), model.positions, inner)


class Substructures:
    def __init__(self, model: Discretisation, plan: Plan) -> None:
        self.shared, self.entries = plan.shared, plan.root.entries()
        self.members: list[Substructure] = []
        # One block of memory, which the system can back with large pages.
        self._room: Floats = np.empty(self.entries)
        self.member_of = np.full(model.gradient.shape[1], NONE)
        root, schur = together(
            model.comm, lambda: self._condense(plan.root, _local_stiffness(model))
        )
        on_shared, at = (
            np.zeros((len(self.shared),) * 2),
            np.searchsorted(self.shared, root.interface),
        )
        on_shared[np.ix_(at, at)] = schur
        self.between_ranks = RankInterface(model, self.shared, on_shared)

    def _condense(self, part: Part, stiffness: sparse.csr_matrix) -> tuple[Substructure, Floats]:
        """Returns what its interior adds to the Schur complement on its interface, too."""
        halves = [self._condense(half, stiffness) for half in part.halves]
        own, interface = dofs_of(part.own), dofs_of(part.interface)
        dofs, count = np.concatenate([own, interface]), len(own)
        matrix, order = np.zeros((len(dofs), len(dofs))), np.argsort(dofs)
        matrix[:count] = stiffness[own][:, dofs].toarray()
        for half, schur in halves:
            at = order[np.searchsorted(dofs[order], half.interface)]
            matrix[np.ix_(at, at)] += schur
        flexibility = dense_inverse(matrix[:count, :count])
        constraint_modes = -flexibility @ matrix[:count, count:]
        member = Substructure(own, interface, self._keep(flexibility), self._keep(constraint_modes))
        for half, _ in halves:
            half.parent = len(self.members)
        self.member_of[own] = len(self.members)
        self.members.append(member)
        return member, matrix[count:, count:] + matrix[:count, count:].T @ constraint_modes

    def _keep(self, matrix: Floats) -> Floats:
        kept, self._room = (
            self._room[: matrix.size].reshape(matrix.shape),
            self._room[matrix.size :],
        )
        kept[:] = matrix
        return kept


def _times(matrix: Floats, right: Floats) -> Floats:
    """For one vector it goes a row at a time, which reads memory twice as fast as BLAS's way."""
    return matrix @ right if right.ndim == 2 else (matrix[:, None] @ right)[:, 0]


class Subtree:
    """The substructures that hold some dofs. Its arrays have `size` rows, the shared dofs first."""

    def __init__(self, body: Substructures) -> None:
        self._body, self.size = body, len(body.shared)
        self.rows = np.full(len(body.member_of), -1)
        self.rows[body.shared] = np.arange(self.size)
        # By their place among the body's: each one's rows and its interface's, parents first.
        self._members: dict[int, tuple[slice, Indices]] = {}

    def include(self, dofs: Indices) -> None:
        for index in reversed(self._holding(dofs[self.rows[dofs] < 0])):
            if index not in self._members:
                member = self._body.members[index]
                own = slice(self.size, self.size + len(member.own))
                self.rows[member.own], self.size = np.arange(own.start, own.stop), own.stop
                self._members[index] = own, self.rows[member.interface]

    def respond(self, dofs: Indices, force: Floats) -> Floats:
        """The displacement of all local dofs, which it must hold."""
        return self.displacement(dofs, force, self._body.between_ranks.move)[self.rows]

    def displacement(
        self, dofs: Indices, force: Floats, move_shared: Callable[[Floats], Floats]
    ) -> Floats:
        """`force` has a row for each of `dofs`, and may have several columns."""
        members, shared, held = self._body.members, slice(len(self._body.shared)), {}
        work = np.zeros((self.size, *force.shape[1:]))
        work[self.rows[dofs]] = force
        for index in self._holding(dofs):
            member, (own, interface) = members[index], self._members[index]
            work[interface] += member.constraint_modes.T @ work[own]
            held[index] = _times(member.flexibility, work[own])
        work[shared] = move_shared(work[shared])
        for index, (own, interface) in self._members.items():
            work[own] = _times(members[index].constraint_modes, work.take(interface, axis=0))
            if index in held:
                work[own] += held[index]
        return work

    def _holding(self, dofs: Indices) -> list[int]:
        """The substructures that have them, and all above those, parents last."""
        found = {NONE}
        for index in np.unique(self._body.member_of[dofs]).tolist():
            while index not in found:
                found.add(index)
                index = self._body.members[index].parent
        return sorted(found - {NONE})
