"""What Newton's method asks of a way to solve its linear systems."""

from dataclasses import dataclass
from typing import Protocol

from scipy import sparse

from ..compat import Floats

# The residual that a linear solve may leave, over the scale of forces. With a hundred times as
# much, about one band in twenty ends with another point than it does with exact solves.
LEFT_OVER = 1e-8


@dataclass
class Goal:
    """Newton has converged when the residual's norm is `tolerance` times the `scale` of forces."""

    tolerance: float
    scale: float

    def is_met(self, imbalance: float) -> bool:
        return imbalance <= self.tolerance * self.scale

    def of_correction(self, imbalance: float) -> float:
        """The relative error that a linear solve may have, and keep the convergence quadratic."""
        relative = imbalance / self.scale
        return min(LEFT_OVER, max(0.1 * relative**2, 0.003 * self.tolerance)) / relative


@dataclass(frozen=True)
class PlasticCorrection:
    """The tangent less the elastic stiffness: ΔK = gradientᵀ moduli gradient, on local dofs."""

    gradient: sparse.csr_matrix
    moduli: sparse.bsr_matrix


class Method(Protocol):
    """Its nodal arrays have the owned dofs."""

    def elastic_solution(self) -> Floats:
        """The displacement for a unit load."""

    def start_increment(self) -> None: ...

    def correction(
        self, plastic: PlasticCorrection, residual: Floats, tolerance: float
    ) -> tuple[Floats, Floats]:
        """δ = (K + ΔK)⁻¹ r, within a relative `tolerance`, and the elastic force K δ."""
