"""The crystal, whose points have their own orientation and slips among their state."""

import numpy as np
from numpy.typing import ArrayLike

from ._material import Error, Floats, Material, State, StressState

# The constants that come before any extensions, and the code of the block for saturation.
_LEADING, _VOCE = 11, 1.0


class Crystal(Material):
    """A deck's constants: C11, C12, C44, τc, h, q, Δγ_min, the lattice, three Bunge angles in
    degrees, then any extensions. `State.P` and `State.DP` are the summed slip Γ and ΔΓ.

    `slips`, `last_slips`, `hardening` and `angles` are the further columns of its state.
    """

    _maker = "tdp_crystal_new"
    has_several_answers = True

    @property
    def strength(self) -> float:
        """Twice the critical resolved shear stress: the least tensile stress on a lower surface."""
        return 2 * self.constants[3]

    @property
    def slips(self) -> slice:
        """The columns of a state that hold each system's slip γ, with its sign."""
        return self._of_each_system(0)

    @property
    def last_slips(self) -> slice:
        """The columns that hold each system's Δγ in the last increment."""
        return self._of_each_system(1)

    @property
    def hardening(self) -> slice:
        """The columns that hold the rise of each system's critical resolved shear stress."""
        return self._of_each_system(2)

    @property
    def angles(self) -> slice:
        """The columns that hold the point's own Bunge angles, in degrees."""
        return slice(self.state_size - 4, self.state_size - 1)

    def initial_state(self, points: int | ArrayLike, angles: ArrayLike | None = None) -> Floats:
        """`angles` has each point's own Bunge angles, which those of the constants turn further."""
        states = super().initial_state(points)
        given = np.zeros(3) if angles is None else np.asarray(angles, dtype=np.float64)
        if given.shape not in ((3,), (len(states), 3)):
            raise Error(f"the angles have shape {given.shape}; it must be ({len(states)}, 3)")
        states[:, self.angles] = given
        return states

    def stiffness_at(self, angles: ArrayLike) -> Floats:
        """The elastic stiffness for each row of a point's own angles."""
        count = len(np.asarray(angles))
        state, tangent = np.zeros((count, self.state_size)), np.empty((count, 6, 6))
        state[:, State.THRESHOLD], state[:, self.angles] = 1.0, angles
        strain, stress = np.zeros((count, 6)), np.zeros((count, 6))
        self.update(strain, stress, state, tangent=tangent, stress_state=StressState.SOLID)
        return tangent

    def resumed(self, state: Floats, iterate: Floats) -> Floats:
        start = state.copy()
        start[:, self.last_slips], start[:, -1] = iterate[:, self.last_slips], 1.0
        return start

    @property
    def _may_be_unsymmetric(self) -> bool:
        """Only saturation makes it so. A field's seed may pass for its code, which does no harm."""
        return _VOCE in self.constants[_LEADING:]

    def _of_each_system(self, array: int) -> slice:
        count = (self.state_size - 20) // 3
        return slice(16 + array * count, 16 + (array + 1) * count)
