"""Full Newton from each increment's elastic solution, which is the path that the paper takes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from dolfinx import fem

from .._material import Material, State
from . import compat
from .algebra import SINGULAR
from .compat import Floats, Indices
from .cycles import CycleWatch
from .discretisation import Discretisation
from .newton_step import Condense, NewtonStep, Refactorise
from .parallel import Interrupted, RunError, together


class Solver:
    """A small-strain static analysis under a load that is scaled as a whole.

    `space` holds vector-valued linear elements on tetrahedra. `bcs` and `force`, an optional
    linear form, give the displacements and the forces at a load factor of 1. With `baseline`,
    every iteration assembles and factorises the whole matrix. All ranks must make every call.

    For supports that are oblique to the mesh's axes, `frame` has three orthonormal rows, along
    which `bcs` and `force` then give their components. All results stay in the mesh's axes.
    `stop` is asked before each iteration; if it is true on any rank, the step is given up.

    `u` is the displacement. `stress` and `state` have a row for each of this rank's cells, in
    the order of `model.cells`; the state may be preset before the first step.
    """

    def __init__(
        self,
        space: Any,
        material: Material,
        bcs: list[Any],
        force: Any = None,
        *,
        baseline: bool = False,
        tolerance: float = 1e-11,
        max_iterations: int = 2000,
        frame: Floats | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> None:
        if not compat.is_displacement_space(space):
            raise RunError("the space must be vector-valued, of degree 1, on tetrahedra")
        if not bcs:
            raise RunError("there are no boundary conditions; the body must be held")
        self.material, self.tolerance, self.max_iterations = material, tolerance, max_iterations
        self._stiffness, self._frame, self._stop = material.stiffness(), frame, stop
        self.model = model = Discretisation(space, bcs, self._stiffness, force, frame)
        self._step: NewtonStep = (
            Refactorise(model, self._stiffness) if baseline else Condense(model)
        )

        self.load, self.rescues = 0.0, 0
        self.u = fem.Function(space, name="displacement")
        self.stress: Floats = np.zeros((len(model.cells), 6))
        self.state: Floats = together(model.comm, lambda: material.initial_state(model.centres))
        self._trial = np.empty_like(self.stress), np.empty_like(self.state)
        self._change, self._residual = model.elastic.createVecs()
        # The yield stress on every cell's face: unlike the reactions, it never passes through zero.
        faces = model.comm.allreduce(np.sum(model.volumes ** (4 / 3))) ** 0.5
        self._force_scale = material.constants[2] * faces
        self._check_elastic_solution()

    def step(self, load_increment: float = 1.0) -> int:
        """Adds to the load factor, and returns the number of iterations, the elastic one included.

        If it raises `RunError`, the solver still holds the last converged increment.
        """
        model, load = self.model, self.load + load_increment
        self._step.elastic_solution().copy(self._change)
        self._change.scale(load_increment)
        watch = CycleWatch()
        for iteration in range(1, self.max_iterations + 1):
            if self._stop and model.comm.allreduce(int(self._stop())):
                raise Interrupted("interrupted")
            points, tangents = self._evaluate()
            bursting = tuple(model.comm.allgather(hash(points.tobytes()) if len(points) else 0))
            if iteration == 1 and not any(bursting):
                break
            residual = self._imbalance(load)
            if residual <= self.tolerance * self._force_scale:
                break
            watch.observe(bursting, residual)
            softening = (1.0 - watch.blend) * (tangents - self._stiffness)
            self._change.axpy(-1.0, self._step.correction(points, softening, self._residual))
        else:
            raise RunError(f"no equilibrium at load factor {load:g} after {iteration} iterations")
        (self.stress, self.state), self._trial = self._trial, (self.stress, self.state)
        if self._frame is not None:
            self._change.array_w[:] = (self._change.array_r.reshape(-1, 3) @ self._frame).ravel()
        compat.vector_of(self.u).axpy(1.0, self._change)
        self.u.x.scatter_forward()
        self.load = load
        self.rescues += watch.blend > 0
        return iteration

    def _check_elastic_solution(self) -> None:
        """Elastic increments trust it, and rounding can hide a zero pivot from the factors."""
        model = self.model
        model.elastic.mult(self._step.elastic_solution(), self._residual)
        self._residual.axpy(-1.0, model.unit_load)
        # A free body misses by more than the load; a beam 1,000 times its depth, by 1e-3 of it.
        if not self._residual.norm() <= 0.05 * model.unit_load.norm():
            raise RunError(f"the elastic solution is not in equilibrium; {SINGULAR}")

    def _evaluate(self) -> tuple[Indices, Floats]:
        """Updates every point, and returns those that burst with their tangents."""
        strain, update = self.model.strain(self._change), self.material.update
        together(self.model.comm, lambda: update(strain, self.stress, self.state, out=self._trial))
        points = np.flatnonzero(self._trial[1][:, State.DP])
        tangents = np.empty((len(points), 6, 6))
        update(strain[points], self.stress[points], self.state[points], tangent=tangents)
        # The factors are Cholesky's, and back stresses make the tangent unsymmetric.
        return points, 0.5 * (tangents + tangents.swapaxes(1, 2))

    def _imbalance(self, load: float) -> float:
        """Sets the residual, and returns its norm."""
        model, stress = self.model, self._trial[0]
        model.internal_force(stress, self._residual)
        self._residual.axpy(-load, model.unit_force)
        self._residual.array_w[model.prescribed] = 0.0
        return self._residual.norm()
