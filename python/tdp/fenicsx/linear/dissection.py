"""Nested dissection: halves a rank's share of the mesh again and again, into a tree of parts."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..compat import Floats, Indices

# Smaller parts cost more in calls than they save in arithmetic.
LEAF_NODES = 50
# The shares of a part at which a cut is tried.
TRIED_CUTS = 0.5, 0.44, 0.56


@dataclass(frozen=True)
class Part:
    """`own` has the nodes of its separator, or all of a leaf. `interface` has those around it."""

    own: Indices
    interface: Indices
    halves: list["Part"]

    def entries(self) -> int:
        """The size of its dense matrices, and of all those below it."""
        own = 9 * len(self.own) * (len(self.own) + len(self.interface))
        return own + sum(half.entries() for half in self.halves)


def dissect(neighbours: sparse.csr_matrix, positions: Floats, nodes: Indices) -> Part:
    """`neighbours` is the pattern of the stiffness, by nodes."""
    rows = neighbours[nodes]
    interface = np.setdiff1d(rows.indices, nodes)
    if len(nodes) <= LEAF_NODES:
        return Part(nodes, interface, [])
    within, centred = rows[:, nodes], positions[nodes] - positions[nodes].mean(axis=0)
    directions = np.linalg.eigh(centred.T @ centred)[1].T[1:]
    ranks = [np.argsort(np.argsort(centred @ direction)) for direction in directions]
    sides = [rank < share * len(nodes) for rank in ranks for share in TRIED_CUTS]
    cuts = [(side & (within @ ~side > 0), side) for first in sides for side in (first, ~first)]
    cut, side = min(cuts, key=lambda tried: tried[0].sum())
    halves = [nodes[half] for half in (side & ~cut, ~side) if half.any()]
    return Part(nodes[cut], interface, [dissect(neighbours, positions, half) for half in halves])
