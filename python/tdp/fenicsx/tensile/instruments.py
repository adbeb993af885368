"""The extensometer and the load cell."""

import numpy as np

from ..fem.discretisation import dofs_of
from ..fem.loads import Nodal
from ..io.messages import Values, Vector, Weights
from ..newton.model import LoadedModel


def _along(axis: Vector, weights: Values) -> Nodal:
    """From a weight for each node to one for each of its dofs."""
    at_nodes = Nodal.of(weights)
    return Nodal(dofs_of(at_nodes.dofs), (at_nodes.values[:, None] * axis).ravel())


class Instruments:
    def __init__(self, model: LoadedModel, weights: Weights) -> None:
        self._solver, body = model.solver, model.solver.model
        extensometer = _along(weights.axis, weights.gauge)
        self._gauge, self._weights = extensometer.find(model.dofs[: body.owned])
        # The work of the stress on a move of some nodes is the force on them.
        move = _along(weights.axis, weights.load_cell).at(model.dofs)
        if model.frame is not None:
            move = (move.reshape(-1, 3) @ model.frame.T).ravel()
        work = body.strain(move) * body.volumes[:, None]
        self._grip = np.flatnonzero(work.any(axis=1))
        self._work = work[self._grip]

    def read(self) -> tuple[float, float]:
        """The mean axial strain over the gauge, and the axial force over the section."""
        solver = self._solver
        strain = self._weights @ solver.u.x.array[self._gauge]
        stress = np.sum(self._work * solver.stress[self._grip])
        strain, stress = solver.model.comm.allreduce(np.array([strain, stress]))
        return float(strain), float(stress)
