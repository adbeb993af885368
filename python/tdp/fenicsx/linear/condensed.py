"""Newton's linear system, condensed onto the dofs of the points that burst.

The tangent is K + ΔK. Both ΔK and the residual r are confined to those dofs, so the correction is
K⁻¹ f for forces f on them alone: f + ΔK G f = r, where G is the elastic flexibility among them.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ..compat import Floats
from ..fem.discretisation import Discretisation
from .flexibility import Flexibility
from .method import Goal, PlasticCorrection
from .substructures import Plan, Substructures, Subtree
from .whole_matrix import Refactorising

# More than this costs more than new factors. With the paper's hardening a band takes about 20.
MOST_GRADIENTS = 300


class Condensed:
    def __init__(self, model: Discretisation, plan: Plan, goal: Goal) -> None:
        self._model, body = model, Substructures(model, plan)
        # A residual force under this is left as it is.
        self._negligible = 0.5 * goal.tolerance * goal.scale / model.elastic.getSize()[0] ** 0.5
        self._flexibility, self._everywhere = Flexibility(body), Subtree(body)
        self._everywhere.include(np.arange(model.gradient.shape[1]))
        self._refactorising: Refactorising | None = None
        self._is_hard = False

    def elastic_solution(self) -> Floats:
        model = self._model
        solution, product = model.elastic.createVecs()
        # The second round removes the rounding of the first, which is large in a slender body.
        for _ in range(2):
            model.elastic.mult(solution, product)
            missing = model.unit_load - product.array_r
            solution.array[:] += self._everywhere.respond(np.arange(model.owned), missing)[
                : model.owned
            ]
        return solution.array_r.copy()

    def start_increment(self) -> None:
        self._flexibility.clear()
        self._is_hard = False

    def correction(
        self, plastic: PlasticCorrection, residual: Floats, tolerance: float
    ) -> tuple[Floats, Floats]:
        model, force = (
            self._model,
            None if self._is_hard else self._force(plastic, residual, tolerance),
        )
        if force is None:
            self._is_hard, self._refactorising = True, self._refactorising or Refactorising(model)
            return self._refactorising.correction(plastic, residual, tolerance)
        dofs, parts = self._flexibility.dofs, np.zeros(model.gradient.shape[1])
        parts[dofs] = force
        return self._everywhere.respond(dofs, force)[: model.owned], model.summed(parts)

    def _force(
        self, plastic: PlasticCorrection, residual: Floats, tolerance: float
    ) -> Floats | None:
        """On the flexibility's dofs, or nothing if the system is too hard."""
        flexibility, rows, moduli = self._flexibility, plastic.gradient, plastic.moduli
        unbalanced = np.flatnonzero(abs(residual) > self._negligible)
        flexibility.include(np.concatenate([rows.indices, unbalanced]))
        dofs = flexibility.dofs
        strain = sparse.csr_matrix(
            (rows.data, flexibility.places[rows.indices], rows.indptr), (rows.shape[0], len(dofs))
        )
        right, owned, work = np.zeros(len(dofs)), dofs < self._model.owned, strain.T
        right[owned] = residual[dofs[owned]]
        return self._conjugate_gradients(
            lambda move: work @ (moduli @ (strain @ move)), right, tolerance
        )

    def _conjugate_gradients(
        self, plastic_force: Callable[[Floats], Floats], residual: Floats, tolerance: float
    ) -> Floats | None:
        """With G as the preconditioner. Each direction comes with its forces, so K is not needed."""
        dot, force = self._model.dot, np.zeros_like(residual)
        direction, its_force = self._flexibility @ residual, residual
        energy = dot(residual, direction)
        goal = tolerance**2 * energy
        for _ in range(MOST_GRADIENTS):
            if energy <= goal:
                return force
            resistance = its_force + plastic_force(direction)
            curvature = dot(direction, resistance)
            if not curvature > 0:
                break
            force += energy / curvature * its_force
            residual = residual - energy / curvature * resistance
            relaxed = self._flexibility @ residual
            earlier, energy = energy, dot(residual, relaxed)
            direction = relaxed + energy / earlier * direction
            its_force = residual + energy / earlier * its_force
        return None
