"""Every call that depends on the version of dolfinx."""

import re
import warnings
from typing import Any

import cffi
import dolfinx
import dolfinx.fem.petsc
import numpy as np
import ufl
from dolfinx import cpp, fem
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


def _linear_vectors() -> Any:
    if OLD_API:
        return ufl.VectorElement("Lagrange", ufl.tetrahedron, 1)
    import basix.ufl

    return basix.ufl.element("Lagrange", "tetrahedron", 1, shape=(3,))


def create_mesh(comm: MPI.Comm, points: Floats, cells: Indices) -> Any:
    """Partitions the tetrahedra that rank 0 holds, with no ghost cells."""
    if comm.rank != 0:
        points, cells = points[:0], cells[:0]
    cells, domain = cells.astype(np.int64), ufl.Mesh(_linear_vectors())
    if OLD_API:
        return meshes.create_mesh(comm, cells, points, domain, meshes.GhostMode.none)
    return meshes.create_mesh(comm, cells, x=points, e=domain)  # by name: their order varies


def _vector_space(mesh: Any, family: str, degree: int, width: int) -> Any:
    if OLD_API:
        return fem.VectorFunctionSpace(mesh, (family, degree), dim=width)
    return fem.functionspace(mesh, (family, degree, (width,)))


def displacement_space(mesh: Any) -> Any:
    """The space that `Solver` takes, on any version of dolfinx."""
    return _vector_space(mesh, "Lagrange", 1, 3)


def is_displacement_space(space: Any) -> bool:
    element = space.ufl_element()
    if OLD_API:
        return element == _linear_vectors()
    # Not by equality, which tells apart variants that are the same at degree 1.
    return (
        space.mesh.topology.cell_type == meshes.CellType.tetrahedron
        and element.reference_value_shape == (3,)
        and space.dofmap.bs == 3
        and (element.family_name, element.degree, element.discontinuous) == ("P", 1, False)
    )


def cell_space(mesh: Any, width: int) -> Any:
    return _vector_space(mesh, "DG", 0, width)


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
        corners = geometry.dofmap.array.reshape(-1, 4)
    else:
        corners = geometry.dofmaps[0] if VERSION >= (0, 11) else geometry.dofmap
    places = np.zeros(len(global_nodes(space)), dtype=np.int64)
    places[nodes] = np.array(geometry.input_global_indices)[corners[: len(nodes)]]
    return places if ghosts else places[: space.dofmap.index_map.size_local]


def prescribe(space: Any, component: int, value: float, nodes: Indices) -> Any:
    """One displacement component at these local nodes, which must be in order."""
    dofs = (3 * nodes + component).astype(np.int32)
    return fem.dirichletbc(PETSc.ScalarType(value), dofs, space.sub(component))


def prescribed_dofs(bcs: list[Any]) -> Indices:
    """The owned ones, in local numbers."""
    owned = [dofs[:count] for dofs, count in (bc.dof_indices() for bc in bcs)]
    return np.unique(np.concatenate(owned))


def vector_of(function: Any) -> PETSc.Vec:
    return function.vector if VERSION < (0, 8) else function.x.petsc_vec


def assemble_matrix(form: Any, bcs: list[Any], into: PETSc.Mat | None = None) -> PETSc.Mat:
    """Assembles anew, with ones on the diagonal of the prescribed dofs."""
    matrix = fem.petsc.create_matrix(form) if into is None else into
    matrix.zeroEntries()
    fem.petsc.assemble_matrix(matrix, form, bcs)
    matrix.assemble()
    return matrix


def assemble_vector(form: Any, lifted: Any = None, bcs: list[Any] | None = None) -> PETSc.Vec:
    vector = fem.petsc.assemble_vector(fem.form(form))
    if bcs:
        fem.petsc.apply_lifting(vector, [lifted], [bcs])
    vector.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    if bcs:
        fem.petsc.set_bc(vector, bcs)
    return vector


class _FormOnCells:
    """A bilinear form with one coefficient, compiled once and assembled on any set of cells."""

    def __init__(self, integrand: Any, space: Any, coefficient: Any, constants: list[Any]) -> None:
        self._space, self._coefficients = space, {coefficient: coefficient}
        self._constants = {constant: constant for constant in constants}
        self._compiled = fem.compile_form(space.mesh.comm, integrand * ufl.dx(1, domain=space.mesh))

    def add_to(self, matrix: PETSc.Mat, cells: Indices, bcs: list[Any]) -> None:
        """The diagonal of the prescribed dofs must be 1 already, and stays so."""
        space, domains = (
            self._space,
            {fem.IntegralType.cell: [(1, np.sort(cells).astype(np.int32))]},
        )
        form = fem.create_form(
            self._compiled, [space, space], space.mesh, domains, self._coefficients, self._constants
        )
        fem.petsc.assemble_matrix(matrix, form, bcs)
        matrix.assemble()


class _OldFormOnCells:
    """The same, through the C++ layer, for a dolfinx with no `create_form`."""

    def __init__(self, integrand: Any, space: Any, coefficient: Any, constants: list[Any]) -> None:
        self._space, self._coefficient = space._cpp_object, coefficient._cpp_object
        self._constants = [constant._cpp_object for constant in constants]
        self._ffi = cffi.FFI()
        tags = self._tags(np.empty(0, dtype=np.int32))
        self._compiled = fem.form(integrand * ufl.dx(1, domain=space.mesh, subdomain_data=tags))

    def _tags(self, cells: Indices) -> Any:
        cells = np.sort(cells).astype(np.int32)
        return cpp.mesh.MeshTags_int32(self._space.mesh, 3, cells, np.ones_like(cells))

    def add_to(self, matrix: PETSc.Mat, cells: Indices, bcs: list[Any]) -> None:
        # `fem.form` would look the form up in the compiler's cache, which takes longer than this.
        ffi = self._ffi
        address = ffi.cast("uintptr_t", ffi.addressof(self._compiled.ufcx_form))
        spaces, coefficients = [self._space] * 2, [self._coefficient]
        domains = {cpp.fem.IntegralType.cell: self._tags(cells)}
        form = cpp.fem.Form_float64(
            address, spaces, coefficients, self._constants, domains, self._space.mesh
        )
        packed = cpp.fem.pack_constants(form), cpp.fem.pack_coefficients(form)
        cpp.fem.petsc.assemble_matrix(matrix, form, *packed, bcs)
        matrix.assemble()


FormOnCells = _OldFormOnCells if OLD_API else _FormOnCells
