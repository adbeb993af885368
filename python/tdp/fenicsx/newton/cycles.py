"""Recognises a Newton cycle, and gets out of it.

The material's secant ends most cycles at once. For the rest there is a slower rescue: the elastic
stiffness bounds the curvature of the increment's potential, so moving the tangent towards it
restores descent. A law with several answers then starts from its last one, or the energy could
rise again. No stress changes, so what converges is a true equilibrium.
"""

# The iterations in which the tangent stays exact, so that a coarse reversal converges quadratically.
EXACT_ITERATIONS = 15
# The secant has its turn first, as it has in CalculiX, so that both find the same equilibrium.
FIRST_RESCUE = 32
# A cycle is approached only linearly; this close, no point is likely to leave it any more.
SAME_RESIDUAL = 1e-6
# For wandering that never repeats. The authors' program gives up at this count.
PATIENCE = 500
BLEND_RATE = 0.01
# The elastic stiffness converges only linearly. So after this many decreases of the residual in a
# row, its share is halved for as long as that still decreases. Each setback adds as many to the wait.
STEADY = 10
LEAST_BLEND = 1e-4


class CycleWatch:
    """Watches one increment. A law that `has_several_answers` gets no secant: that would choose
    among them by rounding, while the slow rescue finds the same one in every solver."""

    def __init__(self, has_several_answers: bool) -> None:
        self._tries_secants = not has_several_answers
        self._residuals: dict[tuple[int, ...], list[float]] = {}
        self._iterations, self._decreases, self._wait = 0, 0, STEADY
        self._last, self._was_elastic = 0.0, False
        self.blend = 0.0
        """The share of the elastic stiffness in the tangent."""

    @property
    def takes_secants(self) -> bool:
        return self._tries_secants and self._iterations >= EXACT_ITERATIONS

    def observe(self, bursting: tuple[int, ...], residual: float) -> None:
        """`bursting` identifies the set of points that burst in this iterate."""
        self._iterations += 1
        earlier = self._residuals.setdefault(bursting, [])
        repeats = sum(abs(residual - other) < SAME_RESIDUAL * residual for other in earlier)
        earlier.append(residual)
        is_cycling = repeats >= 2 and not (self._tries_secants and self._iterations < FIRST_RESCUE)
        if residual >= self._last and self._was_elastic and self.blend < 1:
            self._wait += STEADY
        self._decreases = self._decreases + 1 if residual < self._last else 0
        self._last = residual
        if self._was_elastic:
            is_steady = self._decreases >= self._wait
            self.blend = max(LEAST_BLEND, 0.5 * self.blend) if is_steady else 1.0
        elif self.blend > 0 or is_cycling or self._iterations > PATIENCE:
            self.blend = min(1.0, self.blend + BLEND_RATE)
            self._was_elastic = self.blend == 1.0
