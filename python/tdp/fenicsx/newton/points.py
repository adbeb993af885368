"""The material at this rank's points: as the last increment left it, and on trial."""

from dataclasses import dataclass

import numpy as np

from ..._material import Material, State
from ..compat import Floats, Indices
from ..fem.elasticity import Elasticity
from ..parallel import RunError
from .cycles import CycleWatch


@dataclass(frozen=True)
class Bursts:
    """The points that burst, with the plastic corrections of their tangent and of their stress."""

    points: Indices
    tangent_correction: Floats
    stress_correction: Floats
    has_secants: bool


class Points:
    def __init__(self, material: Material, elasticity: Elasticity, state: Floats) -> None:
        self._material, self._elasticity, self.state = material, elasticity, state
        self.stress: Floats = np.zeros((len(state), 6))
        self.trial = np.empty_like(self.stress), np.empty_like(self.state)
        self._first_angles = self._angles().copy()

    def check_angles(self) -> None:
        if not np.array_equal(self._angles(), self._first_angles):
            raise RunError("a crystal's angles set its stiffness, so give them as `orientations`")

    def _angles(self) -> Floats:
        return self.state[:, self._material.angles]

    def try_out(self, strain: Floats, watch: CycleWatch) -> Bursts:
        """In a rescue, each point's search starts from its last trial."""
        resumes = watch.blend > 0
        state = self._material.resumed(self.state, self.trial[1]) if resumes else self.state
        self._material.update(strain, self.stress, state, out=self.trial)
        points = np.flatnonzero(self.trial[1][:, State.DP] > 0)
        strain, old = strain[points], (self.stress[points], state[points])
        new = self.trial[0][points], self.trial[1][points]
        tangents = np.empty((len(points), 6, 6))
        # For the tangents alone. Asking for those of all points takes several times as long.
        self._material.update(strain, old[0].copy(), old[1].copy(), tangent=tangents)
        has_secants = watch.takes_secants and self._material.break_cycles(old, new, tangents)
        elastic = old[0] + self._elasticity.stress_at(points, strain)
        # The linear solvers need symmetry, which back stresses take from the tangent.
        correction = 0.5 * (tangents + tangents.swapaxes(1, 2)) - self._elasticity.at(points)
        return Bursts(points, correction, new[0] - elastic, has_secants)

    def accept(self) -> None:
        """Keeps the last trial."""
        (self.stress, self.state), self.trial = self.trial, (self.stress, self.state)
