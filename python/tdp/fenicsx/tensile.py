"""The paper's test: one end face is held, and the other is pulled along the specimen's axis."""

from typing import Any

import numpy as np
from mpi4py import MPI

from .._material import Material
from . import compat, grips
from .compat import Floats
from .meshes import Specimen
from .mounting import Axis, Mounting, Overrides
from .parallel import on_root
from .solver import Solver


class TensileTest:
    """Each `solver.step()` moves the pulled face by `displacement`.

    The faces are clamped unless `sliding`, which holds them along the axis alone, as in the
    paper's bar and holed plate. `tdp specimen` finds whichever of these is not given: the `axis`
    ("x", "y", "z" or a direction), the `gauge` (a range of the coordinate along the axis) and the
    `section`. A `mounting` that is already known stands for all three.
    """

    def __init__(
        self,
        specimen: Specimen,
        material: Material,
        displacement: float,
        *,
        axis: Axis | None = None,
        gauge: tuple[float, float] | None = None,
        section: float | None = None,
        mounting: Mounting | None = None,
        sliding: bool = False,
        comm: MPI.Comm = MPI.COMM_WORLD,
        **solver_options: Any,
    ) -> None:
        self.specimen, self.comm = specimen, comm
        if mounting is None:
            mounting = on_root(comm, lambda: specimen.mount(Overrides(axis, gauge, section)))
        self.axis, self.gauge, self.section = mounting.axis, mounting.gauge, mounting.section
        space = compat.displacement_space(compat.create_mesh(comm, specimen.points, specimen.cells))
        bcs = grips.conditions(space, mounting, displacement, sliding)
        frame = grips.frame_of(mounting, sliding)
        self.solver = Solver(space, material, bcs, frame=frame, **solver_options)
        model = self.solver.model
        self.cells = compat.input_cells(space.mesh)[model.cells]
        self.nodes = compat.input_nodes(space)

        self._extensometer = model.elastic.createVecRight()
        self._extensometer.array_w[:] = np.outer(mounting.weights[self.nodes], self.axis).ravel()
        # The work of the stress on a unit move of the pulled face is the force on that face.
        move = model.elastic.createVecRight()
        along = self.axis if frame is None else frame @ self.axis
        move.array_w[:] = np.outer(np.isin(self.nodes, mounting.pulled), along).ravel()
        work = model.strain(move) * model.volumes[:, None]
        self._grip = np.flatnonzero(work.any(axis=1))
        self._load_cell = work[self._grip]

    def measure(self) -> tuple[float, float]:
        """The mean axial strain over the gauge, and the axial force over the section."""
        strain = self._extensometer.dot(compat.vector_of(self.solver.u))
        force = self.comm.allreduce(float(np.sum(self._load_cell * self.solver.stress[self._grip])))
        return strain, force / self.section

    def gather(self) -> dict[str, Floats]:
        """The solution in the order of the input mesh, on rank 0; empty on the others."""
        fields = {}
        for name, (places, values) in self._fields().items():
            parts = self.comm.gather((places, values))
            if parts is not None:
                order = np.argsort(np.concatenate([part[0] for part in parts]))
                fields[name] = np.concatenate([part[1] for part in parts])[order]
        return fields

    def restore(self, fields: dict[str, Floats], load: float) -> None:
        """The reverse of `gather`; every rank passes the whole solution."""
        for name, (places, values) in self._fields().items():
            values[:] = fields[name][places]
        self.solver.u.x.scatter_forward()
        self.solver.load = load

    def _fields(self) -> dict[str, tuple[compat.Indices, Floats]]:
        solver = self.solver
        return {
            "displacement": (self.nodes, solver.u.x.array.reshape(-1, 3)[: len(self.nodes)]),
            "stress": (self.cells, solver.stress),
            "state": (self.cells, solver.state),
        }
