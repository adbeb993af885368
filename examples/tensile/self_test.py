"""Compares the self-tests' curves with their closed forms."""

import math
from collections.abc import Sequence
from itertools import pairwise

from . import Refusal
from .curve import Increment

YOUNG, POISSON, YIELD, HARDENING, THRESHOLD = 200e3, 0.3, 100.0, 10e3, 2e-4
SHEAR_MODULUS = YOUNG / (2 + 2 * POISSON)
BETWEEN_SURFACES = (3 * SHEAR_MODULUS + HARDENING) * THRESHOLD
FIRST_BURST = YIELD + BETWEEN_SURFACES
DROP = BETWEEN_SURFACES * YOUNG / (YOUNG + HARDENING)

# Copper. At these angles only one system slips, up to a shear strain of 2e-3.
C11, C12, C44, CRITICAL_STRESS, SLIP_HARDENING, LEAST_SLIP = 168400, 121400, 75400, 40, 2000, 4e-4
ANGLES, PLANE, DIRECTION = (40, 60, 20), (1, -1, 1), (0, 1, 1)


def check_bar(curve: list[Increment]) -> str:
    """A burst overshoots by up to one increment, so those must be under 0.09 MPa."""
    steps = [
        (before.stress, YOUNG * (after.strain - before.strain) - (after.stress - before.stress))
        for before, after in pairwise(curve)
    ]
    bursts = [(stress, drop) for stress, drop in steps if abs(drop) > 0.05]
    found, sizes = _drops(bursts), {f"{drop:.1f}" for _, drop in bursts}
    if sizes == {f"{DROP:.1f}"} and abs(bursts[0][0] - FIRST_BURST) < 0.1:
        return f"self-test passed: {found}"
    expected = f"drops of {DROP:.1f} MPa, the first at {FIRST_BURST:.1f} MPa"
    raise Refusal(f"self-test failed: {found}; the paper's constants must give {expected}")


def check_sheared_cube(curve: list[Increment]) -> str:
    """Under a force the stress cannot fall, so the strain jumps until hardening carries it."""
    flow_stress, jumps = YIELD, []
    for _, strain, stress, _ in curve:
        if math.sqrt(3) * stress >= flow_stress + BETWEEN_SURFACES:
            flow_stress = math.sqrt(3) * stress
            jumps.append(f"{stress:.4g}")
        expected = stress / SHEAR_MODULUS + math.sqrt(3) * (flow_stress - YIELD) / HARDENING
        if not math.isclose(strain, expected, rel_tol=1e-4, abs_tol=1e-9):
            raise Refusal(
                f"self-test failed: at {stress:.4g} MPa the shear strain is {strain:.5g}; "
                f"the paper's constants must give {expected:.5g}"
            )
    if not jumps:
        raise Refusal("self-test failed: no jump; the shear stress must pass 86 MPa")
    return f"self-test passed: the strain jumps at {', '.join(jumps)} MPa"


def check_crystal(curve: list[Increment]) -> str:
    modulus, coupling = _crystal_in_shear()
    stiffness = (C11 - C12 + C44) / 3 + SLIP_HARDENING
    slip, bursts = 0.0, []
    for _, strain, stress, _ in curve:
        classical = (coupling * strain - CRITICAL_STRESS) / stiffness
        if classical - slip >= LEAST_SLIP:
            bursts.append((modulus * strain - coupling * slip, coupling * (classical - slip)))
            slip = classical
        expected = modulus * strain - coupling * slip
        if not math.isclose(stress, expected, rel_tol=1e-4, abs_tol=1e-4):
            raise Refusal(
                f"self-test failed: at a shear strain of {strain:.4g} the stress is {stress:.5g} "
                f"MPa; copper at the angles {ANGLES} must give {expected:.5g}"
            )
    if not bursts:
        raise Refusal("self-test failed: no drop; the shear strain must pass 1.5e-3")
    return f"self-test passed: {_drops(bursts)}"


def _crystal_in_shear() -> tuple[float, float]:
    """For a unit of elastic shear strain 13: the stress 13, and that on the slip system."""
    angles = list(map(math.radians, ANGLES))
    (s1, s, s2), (c1, c, c2) = map(math.sin, angles), map(math.cos, angles)
    # The cube's axes in the crystal's.
    x, z = (c1 * c2 - s1 * c * s2, -c1 * s2 - s1 * c * c2, s1 * s), (s * s2, s * c2, c)

    def resolved(normal: Sequence[float], along: Sequence[float]) -> float:
        product = sum(
            ((C11 - C12) / 2 if i == j else C44) * (x[i] * z[j] + z[i] * x[j]) * n * d
            for i, n in enumerate(normal)
            for j, d in enumerate(along)
        )
        return abs(product) / (math.hypot(*normal) * math.hypot(*along))

    return resolved(z, x), resolved(PLANE, DIRECTION)


def _drops(bursts: list[tuple[float, float]]) -> str:
    """Each burst is the stress from which it falls, and its drop."""
    if not bursts:
        return "no drop"
    listed = ", ".join(f"{drop:.1f}" for _, drop in bursts[:5]) + (", ..." if bursts[5:] else "")
    return f"drops of {listed} MPa, the first at {bursts[0][0]:.1f} MPa"
