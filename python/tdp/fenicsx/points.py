"""The material at this rank's points: as the last increment left it, and on trial."""

from dataclasses import dataclass

import numpy as np

from .._material import Material, State
from .compat import Floats, Indices


@dataclass(frozen=True)
class Bursts:
    """The points that burst, with their tangent and their stress, each less the elastic one."""

    points: Indices
    softening: Floats
    relaxation: Floats


class Points:
    def __init__(self, material: Material, positions: Floats) -> None:
        self._material, self.stiffness = material, material.stiffness()
        self.stress: Floats = np.zeros((len(positions), 6))
        self.state = material.initial_state(positions)
        self.trial = np.empty_like(self.stress), np.empty_like(self.state)

    def try_out(self, strain: Floats) -> Bursts:
        self._material.update(strain, self.stress, self.state, out=self.trial)
        points = np.flatnonzero(self.trial[1][:, State.DP] > 0)
        strain, stress, tangents = (
            strain[points],
            self.stress[points],
            np.empty((len(points), 6, 6)),
        )
        elastic = stress + strain @ self.stiffness
        self._material.update(strain, stress, self.state[points], tangent=tangents)
        # The linear solvers need symmetry, which back stresses take from the tangent.
        softening = 0.5 * (tangents + tangents.swapaxes(1, 2)) - self.stiffness
        return Bursts(points, softening, stress - elastic)

    def accept(self) -> None:
        """Keeps the last trial."""
        (self.stress, self.state), self.trial = self.trial, (self.stress, self.state)
