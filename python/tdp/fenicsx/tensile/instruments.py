"""The extensometer and the load cell."""

from dataclasses import dataclass

import numpy as np

from ..compat import Floats, Indices
from ..fem.discretisation import dofs_of
from ..fem.loads import Nodal
from ..newton.model import LoadedModel


@dataclass(frozen=True)
class Placement:
    """The strain is the sum of weight × displacement, and the stress that of weight × force."""

    extensometer: Nodal
    load_cell: Nodal

    @classmethod
    def along(cls, axis: Floats, *instruments: tuple[Indices, Floats]) -> "Placement":
        """From the nodes of each, and their weights."""
        return cls(
            *(Nodal(dofs_of(at), (each[:, None] * axis).ravel()) for at, each in instruments)
        )


class Instruments:
    def __init__(self, model: LoadedModel, placement: Placement) -> None:
        self._solver, body = model.solver, model.solver.model
        self._gauge, self._weights = placement.extensometer.find(model.dofs[: body.owned])
        # The work of the stress on a move of some nodes is the force on them.
        move = placement.load_cell.at(model.dofs)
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
