"""Recognises a Newton cycle, and gets out of it.

The elastic stiffness bounds the curvature of the increment's potential, so moving the tangent
towards it restores descent. No stress changes, so what converges is a true equilibrium. A
law with several answers then starts from its last one, or the energy could rise again.
"""

# A cycle is approached only linearly; this close, no point is likely to leave it any more.
SAME_RESIDUAL = 1e-6
# For wandering that never repeats. The authors' program gives up at this count.
PATIENCE = 500
BLEND_RATE = 0.01


class CycleWatch:
    """Watches one increment."""

    def __init__(self) -> None:
        self._residuals: dict[tuple[int, ...], list[float]] = {}
        self._iterations = 0
        self.blend = 0.0
        """The share of the elastic stiffness in the tangent."""

    def observe(self, bursting: tuple[int, ...], residual: float) -> None:
        """`bursting` identifies the set of points that burst in this iterate."""
        self._iterations += 1
        earlier = self._residuals.setdefault(bursting, [])
        repeats = sum(abs(residual - other) < SAME_RESIDUAL * residual for other in earlier)
        earlier.append(residual)
        if self.blend > 0 or repeats >= 2 or self._iterations > PATIENCE:
            self.blend = min(1.0, self.blend + BLEND_RATE)
