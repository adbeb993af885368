"""Every call that depends on the version of dolfinx."""

import logging
import re
import warnings
from typing import Any

import dolfinx
import dolfinx.fem.petsc
import numpy as np
import ufl
from dolfinx import fem
from dolfinx import mesh as meshes
from mpi4py import MPI
from numpy.typing import NDArray
from petsc4py import PETSc

TESTED_VERSIONS = ((0, 5), (0, 9), (0, 11))
VERSION = tuple(map(int, re.findall(r"\d+", dolfinx.__version__)[:2]))
# Elements were still UFL's, and dofmaps were adjacency lists.
OLD_API = VERSION < (0, 7)
Floats = NDArray[np.float64]
Indices = NDArray[np.integer[Any]]

if np.dtype(PETSc.ScalarType) != np.float64:
    raise ImportError(
        "tdp.fenicsx needs a dolfinx for real numbers in double precision, "
        f"but this one's PETSc is built for {np.dtype(PETSc.ScalarType)}"
    )
if VERSION not in TESTED_VERSIONS and MPI.COMM_WORLD.rank == 0:
    warnings.warn(
        f"tdp.fenicsx is tested with dolfinx {', '.join(f'{a}.{b}' for a, b in TESTED_VERSIONS)}, "
        f"not {dolfinx.__version__}; the calls that may need adapting are in {__file__}",
        stacklevel=1,
    )


def _lagrange_vectors(cell: str, degree: int) -> Any:
    if OLD_API:
        return ufl.VectorElement("Lagrange", ufl.Cell(cell), degree)
    import basix.ufl

    return basix.ufl.element("Lagrange", cell, degree, shape=(3,))


def create_mesh(
    comm: MPI.Comm, points: Floats, cells: Indices, cell: str = "tetrahedron", degree: int = 1
) -> Any:
    """Partitions the mesh, with no ghost cells. Each rank gives its block of both arrays."""
    cells = np.ascontiguousarray(cells, dtype=np.int64)
    domain = ufl.Mesh(_lagrange_vectors(cell, degree))
    if OLD_API:
        return meshes.create_mesh(comm, cells, points, domain, meshes.GhostMode.none)
    return meshes.create_mesh(comm, cells, x=points, e=domain)  # by name: their order varies


def displacement_space(mesh: Any, degree: int = 1) -> Any:
    """The space that `Solver` takes, on any version of dolfinx."""
    if OLD_API:
        return fem.VectorFunctionSpace(mesh, ("Lagrange", degree), dim=3)
    return fem.functionspace(mesh, ("Lagrange", degree, (3,)))


def by_cell(mesh: Any, rows: Floats) -> Any:
    """A function that is constant in each cell, with a row for each that this rank owns."""
    if OLD_API:
        space = fem.VectorFunctionSpace(mesh, ("DG", 0), dim=rows.shape[1])
    else:
        space = fem.functionspace(mesh, ("DG", 0, rows.shape[1:]))
    function = fem.Function(space)
    function.x.array.reshape(-1, rows.shape[1])[cell_dofs(space)[:, 0]] = rows
    return function


def is_lagrange_space(space: Any, cell: str, degree: int) -> bool:
    """Whether it holds continuous vectors of that degree, on such cells."""
    element = space.ufl_element()
    if OLD_API:
        return element == _lagrange_vectors(cell, degree)
    # Not by equality, which tells apart variants that are the same at these degrees.
    return (
        space.mesh.topology.cell_type.name == cell
        and element.reference_value_shape == (3,)
        and space.dofmap.bs == 3
        and (element.family_name, element.degree, element.discontinuous) == ("P", degree, False)
    )


def cell_dofs(space: Any) -> Indices:
    """The local block dofs of each cell that this rank owns."""
    dofs = space.dofmap.list
    if OLD_API:
        dofs = dofs.array.reshape(-1, space.element.space_dimension // space.dofmap.bs)
    return dofs[: space.mesh.topology.index_map(3).size_local]


def global_nodes(space: Any) -> Indices:
    """The global number of each local node, ghosts included."""
    owned = space.dofmap.index_map
    return np.concatenate([np.arange(*owned.local_range), owned.ghosts]).astype(PETSc.IntType)


def input_cells(mesh: Any) -> Indices:
    """Each owned cell's place in the input mesh."""
    return np.array(mesh.topology.original_cell_index[: mesh.topology.index_map(3).size_local])


def input_nodes(space: Any, ghosts: bool = False) -> Indices:
    """Each owned node's place in the input mesh, and then each ghost's if asked."""
    nodes, geometry = cell_dofs(space), space.mesh.geometry
    if OLD_API:
        corners = geometry.dofmap.array.reshape(-1, nodes.shape[1])
    else:
        corners = geometry.dofmaps[0] if VERSION >= (0, 11) else geometry.dofmap
    places = np.zeros(len(global_nodes(space)), dtype=np.int64)
    places[nodes] = np.array(geometry.input_global_indices)[corners[: len(nodes)]]
    return places if ghosts else places[: space.dofmap.index_map.size_local]


def prescribe(function: Any, component: int, nodes: Indices) -> Any:
    """One component of a function's values, at these local nodes, which must be in order."""
    space, dofs = function.function_space, (3 * nodes + component).astype(np.int32)
    return fem.dirichletbc(function, [dofs, dofs], space.sub(component))


def prescribed_dofs(bcs: list[Any]) -> Indices:
    """The owned ones, in local numbers."""
    owned = [dofs[:count] for dofs, count in (bc.dof_indices() for bc in bcs)]
    return np.unique(np.concatenate(owned))


def vector_of(function: Any) -> PETSc.Vec:
    return function.vector if VERSION < (0, 8) else function.x.petsc_vec


def set_prescribed(vector: PETSc.Vec, bcs: list[Any]) -> None:
    fem.petsc.set_bc(vector, bcs)


def assemble_matrix(form: Any, bcs: list[Any]) -> PETSc.Mat:
    """With ones on the diagonal of the prescribed dofs."""
    # An old UFL warns of a rule of integration that it signs the form with as text.
    log = logging.getLogger("UFL")
    was_disabled, log.disabled = log.disabled, OLD_API
    try:
        compiled = fem.form(form)
    finally:
        log.disabled = was_disabled
    matrix = fem.petsc.assemble_matrix(compiled, bcs)
    matrix.assemble()
    return matrix


def assemble_vector(form: Any) -> Floats:
    """The owned entries."""
    vector = fem.petsc.assemble_vector(fem.form(form))
    vector.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    return vector.array_r.copy()


def dx(points: Floats, weights: Floats) -> Any:
    """The measure with this rule of integration."""
    rule = {"quadrature_points": points, "quadrature_weights": weights}
    return ufl.dx(metadata={"quadrature_rule": "custom", **rule})
