"""The paper's test: one end face is held, and the other is pulled along the specimen's axis."""

from typing import Any

import numpy as np
from mpi4py import MPI

from ..._material import Material
from ..compat import Floats, Indices
from ..fem.blocks import block_of
from ..fem.elements import ELEMENTS
from ..io.messages import Axis, Gripped, Overrides
from ..newton.model import LoadedModel, MeshBlock
from ..parallel import on_root
from . import grips
from .instruments import Instruments
from .specimen import Specimen


class TensileTest(LoadedModel):
    """Each `solver.step()` moves the pulled face by `displacement`.

    The faces are clamped unless `sliding`, which holds them along the axis alone, as in the
    paper's bar and holed plate. `tdp` finds whichever of these is not given: the `axis`
    ("x", "y", "z" or a direction), the `gauge` (a range of the coordinate along the axis) and the
    `section`. A `mounting` from `Specimen.mount` stands for all three.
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
        mounting: Gripped | None = None,
        sliding: bool = False,
        comm: MPI.Comm = MPI.COMM_WORLD,
        **solver_options: Any,
    ) -> None:
        self.specimen = specimen
        gripped = mounting or on_root(comm, lambda: specimen.mount(Overrides(axis, gauge, section)))
        self.axis, self.gauge, self.section = np.array(gripped.axis), gripped.gauge, gripped.section
        points = specimen.points[block_of(comm.rank, comm.size, len(specimen.points))]
        cells = specimen.cells[block_of(comm.rank, comm.size, len(specimen.cells))]
        block = MeshBlock(
            ELEMENTS[specimen.kind], np.ascontiguousarray(points, np.float64), np.asarray(cells)
        )
        loads = grips.loads(gripped, displacement, sliding)
        super().__init__(comm, block, material, loads, **solver_options)
        self._instruments = Instruments(self, gripped.weights)

    def measure(self) -> tuple[float, float]:
        """The mean axial strain over the gauge, and the axial force over the section."""
        return self._instruments.read()

    def gather(self) -> dict[str, Floats]:
        """The solution in the order of the input mesh, on rank 0; empty on the others."""
        fields = {}
        for name, values in self.solution().items():
            parts = self.comm.gather((self._places(name), values))
            if parts is not None:
                order = np.argsort(np.concatenate([part[0] for part in parts]))
                whole = np.concatenate([part[1] for part in parts])[order]
                fields[name] = whole.reshape(-1, values.shape[-1])
        return fields

    def restore(self, fields: dict[str, Floats], load: float) -> None:
        """The reverse of `gather`; every rank passes the whole solution."""
        for name, values in self.solution().items():
            values[:] = fields[name].reshape(-1, *values.shape[1:])[self._places(name)]
        self.solver.u.x.scatter_forward()
        self.solver.load = load

    def _places(self, name: str) -> Indices:
        return self.nodes if name == "displacement" else self.cells
