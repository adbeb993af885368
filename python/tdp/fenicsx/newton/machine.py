"""The testing machine, through which the prescribed displacements reach the body."""

from collections.abc import Callable

import numpy as np
from mpi4py import MPI

from ..compat import Floats, Indices
from ..fem.discretisation import Discretisation
from ..linear.method import PlasticCorrection
from ..parallel import RunError

Solve = Callable[[Floats], tuple[Floats, Floats]]


class Rigid:
    share = 1.0
    """Of an elastic move, the part that reaches the body."""

    def imbalance(self, stress: Floats, displacement: Callable[[], Floats], load: float) -> float:
        return 0.0

    def correction(
        self,
        solve: Solve,
        plastic: PlasticCorrection,
        points: Indices,
        residual: Floats,
        own: float,
    ) -> tuple[Floats, Floats]:
        """As `Method.correction`, which `solve` gives for fixed grips. `own` is its imbalance."""
        return solve(residual)


class Spring(Rigid):
    """The grip's move is one more unknown, with the elastic solution as its shape.

    That shape does no elastic work on any other, so only bursts couple it to them.
    """

    def __init__(self, model: Discretisation, stiffness: float, unit: Floats) -> None:
        """`unit` is the elastic solution in a rigid machine."""
        moves = np.zeros(model.owned)
        moves[model.prescribed] = unit[model.prescribed]
        self._travel = model.comm.allreduce(abs(moves).max(initial=0.0), op=MPI.MAX)
        if not 0 < stiffness < np.inf or not self._travel or model.norm(model.unit_force):
            raise RunError("a machine needs a positive stiffness, a displacement, and no force")
        self._model, self._stiffness, self._shape = model, stiffness, unit / self._travel
        self._reading = moves * self._travel / model.dot(moves, moves)
        self._strain = model.strain(self._shape)
        self._work = (self._strain * model.volumes[:, None]).ravel()
        self._body = model.dot(self._work, model.elasticity.stress(self._strain).ravel())
        self.share = stiffness / (stiffness + self._body)

    def imbalance(self, stress: Floats, displacement: Callable[[], Floats], load: float) -> float:
        """The force on the grip. It is scaled down for a stiff spring, whose rounding is large."""
        model = self._model
        stretch = load * self._travel - model.dot(self._reading, displacement()[: model.owned])
        force = model.dot(self._work, stress.ravel()) - self._stiffness * stretch
        return force * self._body / (self._body + self._stiffness)

    def correction(
        self,
        solve: Solve,
        plastic: PlasticCorrection,
        points: Indices,
        residual: Floats,
        own: float,
    ) -> tuple[Floats, Floats]:
        model, strain = self._model, self._strain[points].ravel()
        lost = plastic.moduli @ strain
        coupling = model.summed(plastic.gradient.T @ lost)
        (held, held_force), (following, its_force) = solve(residual), solve(coupling)
        both = self._body + self._stiffness
        resistance = both + model.dot(strain, lost) - model.dot(coupling, following)
        move = (own * both / self._body - model.dot(coupling, held)) / resistance
        shape = self._shape[: model.owned]
        return held + move * (shape - following), held_force - move * its_force
