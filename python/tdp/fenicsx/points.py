"""The material at this rank's points: as the last increment left it, and on trial."""

from dataclasses import dataclass

import numpy as np

from .._crystal import Crystal
from .._material import Material, State
from .compat import Floats, Indices
from .cycles import CycleWatch
from .elasticity import Elasticity
from .parallel import RunError


@dataclass(frozen=True)
class Bursts:
    """The points that burst, with their tangent and their stress, each less the elastic one."""

    points: Indices
    softening: Floats
    relaxation: Floats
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
        material = self._material
        return self.state[:, material.angles if isinstance(material, Crystal) else slice(0)]

    def try_out(self, strain: Floats, watch: CycleWatch) -> Bursts:
        """In a rescue, each point's search starts from its last trial."""
        resumes = watch.blend > 0
        state = self._material.resumed(self.state, self.trial[1]) if resumes else self.state
        self._material.update(strain, self.stress, state, out=self.trial)
        points = np.flatnonzero(self.trial[1][:, State.DP] > 0)
        strain, stress = strain[points], self.stress[points]
        elastic = stress + self._elasticity.stress_at(points, strain)
        old, tangents = (stress, state[points]), np.empty((len(points), 6, 6))
        new = np.empty_like(stress), np.empty_like(old[1])
        self._material.update(strain, *old, out=new, tangent=tangents)
        has_secants = watch.takes_secants and self._material.break_cycles(old, new, tangents)
        # The linear solvers need symmetry, which back stresses take from the tangent.
        softening = 0.5 * (tangents + tangents.swapaxes(1, 2)) - self._elasticity.at(points)
        return Bursts(points, softening, new[0] - elastic, has_secants)

    def accept(self) -> None:
        """Keeps the last trial."""
        (self.stress, self.state), self.trial = self.trial, (self.stress, self.state)
