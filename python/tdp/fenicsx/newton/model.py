"""A mesh under its loads, shared out among the ranks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mpi4py import MPI

from ..._material import Material
from .. import compat
from ..compat import Floats, Indices
from ..fem.blocks import Shuffle
from ..fem.discretisation import dofs_of
from ..fem.elements import Element
from ..fem.loads import Loads
from .solver import Solver


@dataclass(frozen=True)
class MeshBlock:
    """This rank's block of the mesh's points and of its cells, whose nodes are in a deck's order."""

    element: Element
    points: Floats
    cells: Indices
    # Those of a crystal in each cell.
    angles: Floats | None = None


class LoadedModel:
    """`cells` and `nodes` have the place in the mesh of each that this rank owns, and `dofs` that
    of each local dof. The dofs follow the rows of `frame`, if there is one."""

    def __init__(
        self, comm: MPI.Comm, block: MeshBlock, material: Material, loads: Loads, **options: Any
    ) -> None:
        self.comm, self.block, element = comm, block, block.element
        cells = block.cells[:, element.order]
        mesh = compat.create_mesh(comm, block.points, cells, element.cell, element.degree)
        space = compat.displacement_space(mesh, element.degree)
        self.cells, self.nodes = compat.input_cells(mesh), compat.input_nodes(space)
        self.dofs, self.frame = dofs_of(compat.input_nodes(space, ghosts=True)), loads.frame
        bcs, force = loads.conditions(space, self.dofs), loads.force(space, self.dofs)
        options = {"machine_stiffness": loads.machine_stiffness} | options
        if block.angles is not None:
            options["orientations"] = self.shuffles[1].from_block(block.angles)
        self.solver = Solver(space, material, bcs, force, frame=loads.frame, **options)

    @cached_property
    def shuffles(self) -> tuple[Shuffle, Shuffle]:
        """For rows of nodes, and for rows of cells."""
        return Shuffle(self.comm, self.nodes), Shuffle(self.comm, self.cells)

    def shuffle_of(self, field: str) -> Shuffle:
        return self.shuffles[field != "displacement"]

    def by_cell(self, at_points: Floats) -> Floats:
        """A view with the shape (cells, points of each, values)."""
        return at_points.reshape(-1, len(self.block.element.points), *at_points.shape[1:])

    def solution(self) -> dict[str, Floats]:
        """Views of all that a run needs to go on: a row for each owned node, or for each cell."""
        solver = self.solver
        return {
            "displacement": solver.u.x.array.reshape(-1, 3)[: len(self.nodes)],
            "stress": self.by_cell(solver.stress),
            "state": self.by_cell(solver.state),
        }
