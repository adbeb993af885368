"""Full Newton from each increment's elastic solution, which is the path that the paper takes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from dolfinx import fem
from mpi4py import MPI

from ..._material import Material
from .. import compat
from ..compat import Floats
from ..fem.discretisation import Discretisation, element_of
from ..fem.elasticity import Elasticity
from ..linear.algebra import SINGULAR
from ..linear.choice import quickest_method
from ..linear.method import Goal, Method, PlasticCorrection
from ..linear.whole_matrix import Iterative, Refactorising
from ..parallel import Interrupted, RunError, together
from . import events
from .cycles import CycleWatch
from .machine import Rigid, Spring
from .points import Bursts, Points

# An event is taken this share of the yield load after its start, which is above all rounding.
EVENT_GAP = 1e-8
# No iteration that will converge has a strain of this size.
DIVERGED = 1e6


class Solver:
    """A small-strain static analysis under a load that is scaled as a whole.

    `space` holds vectors, of degree 1 or 2 on tetrahedra, or 1 on hexahedra. `bcs` and `force`, an
    optional linear form, give the displacements and the forces at a load factor of 1. With
    `baseline`, every iteration factorises the whole matrix. With `iterative` nothing is factorised,
    and so it is by default if the memory would not do. All ranks must make every call.

    For supports that are oblique to the mesh's axes, `frame` has three orthonormal rows, along
    which `bcs` and `force` then give their components. All results stay in the mesh's axes.
    `machine_stiffness` is that of a spring in series with the prescribed displacements.
    A `Crystal` may have `orientations`: a row of Bunge's angles for each cell that this rank owns.
    `stop` is asked before each iteration; if it is true on any rank, the step is given up.

    `u` is the displacement. `stress` and `state` have a row for each integration point of this
    rank's cells, in the order of `model.cells`; the state may be preset before the first step,
    but for a crystal's angles.
    """

    def __init__(
        self,
        space: Any,
        material: Material,
        bcs: list[Any],
        force: Any = None,
        *,
        baseline: bool = False,
        iterative: bool | None = None,
        tolerance: float = 1e-11,
        max_iterations: int = 2000,
        frame: Floats | None = None,
        machine_stiffness: float | None = None,
        orientations: Floats | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> None:
        if not bcs:
            raise RunError("there are no boundary conditions; the body must be held")
        self.material, self.max_iterations = material, max_iterations
        self._frame, self._stop = frame, stop
        shape = len(compat.cell_dofs(space)), len(element_of(space).points)
        elasticity = together(space.mesh.comm, lambda: Elasticity(material, orientations, shape))
        self.model = model = Discretisation(space, bcs, elasticity, force, frame)
        angles = None if orientations is None else np.repeat(orientations, shape[1], axis=0)
        state = together(model.comm, lambda: material.initial_state(model.centres, angles=angles))
        self._points = Points(material, elasticity, state)
        # The yield stress on every cell's face: unlike the reactions, it never passes through zero.
        faces = model.comm.allreduce(np.sum(model.volumes ** (4 / 3))) ** 0.5
        self._goal = Goal(tolerance, material.strength * faces)
        self._method: Method = (
            Refactorising(model)
            if baseline
            else quickest_method(model, self._goal, frame, iterative)
        )
        self.is_iterative = isinstance(self._method, Iterative)
        self._unit = model.with_ghosts(self._method.elastic_solution())
        self._check_elastic_solution()
        self._machine = Rigid()
        if machine_stiffness is not None:
            self._machine = Spring(model, machine_stiffness, self._unit)
        self._unit *= self._machine.share

        self.load, self.rescues = 0.0, 0
        self.u = fem.Function(space, name="displacement")
        peak = model.comm.allreduce(abs(self.elastic_response()[1]).max(initial=0.0), op=MPI.MAX)
        self.event_gap = EVENT_GAP * material.strength / peak if peak else np.inf
        """The load that takes a run from just short of an event to its start, or on to its end."""

    @property
    def tolerance(self) -> float:
        return self._goal.tolerance

    @tolerance.setter
    def tolerance(self, value: float) -> None:
        self._goal.tolerance = value

    @property
    def stress(self) -> Floats:
        return self._points.stress

    @stress.setter
    def stress(self, values: Floats) -> None:
        self._points.stress[:] = values

    @property
    def state(self) -> Floats:
        return self._points.state

    @state.setter
    def state(self, values: Floats) -> None:
        self._points.state[:] = values

    def step(self, load_increment: float = 1.0) -> int:
        """Adds to the load factor, and returns the number of iterations, the elastic one included.

        If it raises `RunError`, the solver still holds the last converged increment.
        """
        if self.load == 0:
            together(self.model.comm, self._points.check_angles)
        change, load, iterations = load_increment * self._unit, self.load + load_increment, 1
        watch = CycleWatch(self.material.has_several_answers)
        bursts = self._evaluate(change, watch=watch)
        if self.model.comm.allreduce(len(bursts.points)):
            iterations = self._equilibrate(change, bursts, load, watch)
        self._points.accept()
        self.u.x.array[:] += self.in_mesh_axes(change).ravel()
        self.load = load
        return iterations

    def load_to_next_burst(self, limit: float) -> float:
        """The load increment, of the sign of `limit`, at which a point first bursts.

        It is found to a tenth of `event_gap`, and is infinite if there is none up to `limit`.
        """
        if limit == 0 or np.isinf(self.event_gap):
            return float(np.copysign(np.inf, limit))
        rate = self.model.strain(np.sign(limit) * self._unit)
        span = 0.1 * self.event_gap, 1e6 * self.event_gap, abs(limit)
        own = together(
            self.model.comm,
            lambda: events.first_burst(self.material, rate, self.stress, self.state, span),
        )
        return float(np.copysign(self.model.comm.allreduce(own, op=MPI.MIN), limit))

    def elastic_response(self) -> tuple[Floats, Floats]:
        """The displacement, in the mesh's axes, and the stress, for a unit load if nothing flows."""
        stress = self.model.elasticity.stress(self.model.strain(self._unit))
        return self.in_mesh_axes(self._unit), stress

    def in_mesh_axes(self, nodal: Floats) -> Floats:
        """With a row for each node."""
        return nodal.reshape(-1, 3) if self._frame is None else nodal.reshape(-1, 3) @ self._frame

    def _equilibrate(self, change: Floats, bursts: Bursts, load: float, watch: CycleWatch) -> int:
        """Corrects the elastic `change` of displacement in place, and counts the iterations."""
        model, goal = self.model, self._goal
        self._method.start_increment()

        def displacement() -> Floats:
            start = self.u.x.array.reshape(-1, 3)
            return change + (start if self._frame is None else start @ self._frame.T).ravel()

        # The residual but for the bursts, which is kept up since a sum over all points is slow.
        elastic: Floats = np.zeros(model.owned)
        had_secants = False
        for iteration in range(1, self.max_iterations + 1):
            gradient, volumes = model.gradient_at(bursts.points), model.volumes[bursts.points, None]
            relaxing = model.summed(gradient.T @ (bursts.stress_correction * volumes).ravel())
            if goal.is_met(model.norm(elastic + relaxing)):
                elastic = self._imbalance(self._points.trial[0], load) - relaxing
            residual = elastic + relaxing
            on_grip = self._machine.imbalance(self._points.trial[0], displacement, load)
            imbalance = float(np.hypot(model.norm(residual), on_grip))
            if goal.is_met(imbalance):
                self.rescues += model.comm.allreduce(had_secants + watch.blend) > 0
                return iteration
            watch.observe(tuple(model.comm.allgather(hash(bursts.points.tobytes()))), imbalance)
            moduli = model.weighted(bursts.points, (1.0 - watch.blend) * bursts.tangent_correction)
            plastic, tolerance = PlasticCorrection(gradient, moduli), goal.of_correction(imbalance)
            solve = partial(self._method.correction, plastic, tolerance=tolerance)
            correction, force = self._machine.correction(
                solve, plastic, bursts.points, residual, on_grip
            )
            had_secants |= bursts.has_secants
            change -= model.with_ghosts(correction)
            elastic -= force
            try:
                bursts = self._evaluate(change, watch=watch)
            except RunError as error:
                # The material then refuses the strain, which is not the user's fault.
                is_huge = not abs(model.strain(change)).max(initial=0.0) < DIVERGED
                if model.comm.allreduce(int(is_huge)) and not isinstance(error, Interrupted):
                    raise self._no_equilibrium(load, "since the iterations diverge") from None
                raise
        raise self._no_equilibrium(load, f"after {iteration} iterations")

    def _no_equilibrium(self, load: float, how: str) -> RunError:
        text = f"no equilibrium at load factor {load:g} {how}"
        if self.model.comm.allreduce(int(np.any(self.model.unit_force))):
            text += f"; the limit load may lie between that and {self.load:g}"
        return RunError(text)

    def _check_elastic_solution(self) -> None:
        """Elastic increments trust it, and rounding can hide a zero pivot from the factors."""
        model = self.model
        missing = model.norm(self._imbalance(self.elastic_response()[1], 1.0))
        # A free body misses by more than the load; a beam 1,000 times its depth, by 1e-3 of it.
        if not missing <= 0.05 * model.norm(model.unit_load):
            raise RunError(f"the elastic solution is not in equilibrium; {SINGULAR}")

    def _evaluate(self, change: Floats, watch: CycleWatch) -> Bursts:
        comm = self.model.comm
        if self._stop and comm.allreduce(int(self._stop())):
            raise Interrupted("interrupted")
        return together(comm, lambda: self._points.try_out(self.model.strain(change), watch))

    def _imbalance(self, stress: Floats, load: float) -> Floats:
        residual = self.model.internal_force(stress) - load * self.model.unit_force
        residual[self.model.prescribed] = 0.0
        return residual
