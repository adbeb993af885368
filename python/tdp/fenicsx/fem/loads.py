"""What holds and loads a mesh at a load factor of 1. Nodes and cells are places in the mesh."""

from dataclasses import dataclass, field
from typing import Any

import basix
import numpy as np
import ufl
from dolfinx import fem
from dolfinx import mesh as meshes

from .. import compat
from ..compat import Floats, Indices
from ..parallel import RunError
from .discretisation import element_of


@dataclass(frozen=True)
class Nodal:
    """Values at some dofs. That of a node's component is 3 × node + component."""

    dofs: Indices = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    values: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, pairs: Any) -> "Nodal":
        table = np.array(pairs, dtype=np.float64).reshape(-1, 2)
        return cls(table[:, 0].astype(np.int64), table[:, 1])

    def find(self, dofs: Indices) -> tuple[Indices, Floats]:
        """Where among `dofs` it has a value, and those values."""
        _, there, here = np.intersect1d(dofs, self.dofs, return_indices=True)
        order = np.argsort(there)
        return there[order], self.values[here[order]]

    def at(self, dofs: Indices) -> Floats:
        """With 0 where it has none."""
        result, (there, values) = np.zeros(len(dofs)), self.find(dofs)
        result[there] = values
        return result


@dataclass(frozen=True)
class Loads:
    moves: Nodal
    forces: Nodal = field(default_factory=Nodal)
    # Each pressure, with the corners of the faces that it acts on.
    pressures: list[tuple[float, list[list[int]]]] = field(default_factory=list)
    # The rows that the components follow, if not the mesh's axes.
    frame: Floats | None = None
    # Of a spring in series with the moves.
    machine_stiffness: float | None = None

    def conditions(self, space: Any, dofs: Indices) -> list[Any]:
        """`dofs` has the place in the mesh of each local dof."""
        moved, (there, values) = fem.Function(space), self.moves.find(dofs)
        moved.x.array[there] = values
        return [compat.prescribe(moved, i, there[there % 3 == i] // 3) for i in range(3)]

    def force(self, space: Any, dofs: Indices) -> Floats:
        """On the owned dofs."""
        force = self.forces.at(dofs[: 3 * space.dofmap.index_map.size_local])
        mesh, v = space.mesh, ufl.TestFunction(space)
        for pressure, faces in self.pressures:
            facets = _facets(space, dofs[::3] // 3, faces)
            tags = meshes.meshtags(mesh, 2, facets, np.ones_like(facets))
            # CalculiX's rule. A finer one gives other stresses under a face with curved edges.
            on_them = ufl.ds(1, domain=mesh, subdomain_data=tags, metadata={"quadrature_degree": 2})
            outward = compat.assemble_vector(ufl.dot(ufl.FacetNormal(mesh), v) * on_them)
            axes = np.eye(3) if self.frame is None else self.frame
            force -= pressure * (outward.reshape(-1, 3) @ axes.T).ravel()
        return force


def _facets(space: Any, places: Indices, faces: list[list[int]]) -> Indices:
    """This rank's facets of the surface that have those corners."""
    topology, wanted = space.mesh.topology, set(map(frozenset, faces))
    topology.create_entities(2)
    topology.create_connectivity(2, 3)
    topology.create_connectivity(3, 2)
    sides = np.array(basix.topology(getattr(basix.CellType, element_of(space).cell))[2])
    of_cells = topology.connectivity(3, 2).array.reshape(-1, len(sides))
    cells, which = np.nonzero(np.isin(of_cells, meshes.exterior_facet_indices(topology)))
    corners = places[compat.cell_dofs(space)[cells[:, None], sides[which]]]
    chosen = np.array([frozenset(face) in wanted for face in corners.tolist()], dtype=bool)
    if space.mesh.comm.allreduce(int(chosen.sum())) != len(faces):
        raise RunError("a pressure acts on a face inside the mesh; it must be on the surface")
    return np.sort(of_cells[cells, which][chosen]).astype(np.int32)
