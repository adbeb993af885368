"""Uses what this release added to `tdp.fenicsx`, and checks it against closed forms."""

from tdp import Crystal, Material
from tdp.fenicsx import RunError, Solver, TensileTest, displacement_space, read_specimen

# isort: split
import numpy as np
from dolfinx import fem, mesh
from mpi4py import MPI
from numpy.testing import assert_allclose, assert_raises

material = Material([200e3, 0.3, 100, 10e3, 2e-4])
specimen = read_specimen("bar.inp")
assert specimen.kind == "C3D8"

# The machine is as stiff as the bar, which so takes half of the travel.
test = TensileTest(
    specimen, material, 1e-3, axis="x", section=2, sliding=True, machine_stiffness=20e3
)
assert test.section == 2
assert_allclose(test.axis, [1, 0, 0])
test.solver.step()
assert_allclose(test.measure(), (5e-5, 5))

# A cube that is stretched along x by the load factor.
cube = mesh.create_unit_cube(MPI.COMM_WORLD, 1, 1, 1)
assert displacement_space(mesh=cube, degree=2).dofmap.index_map.size_global == 27
space, bcs = displacement_space(cube), []
for axis, at in (0, 0), (1, 0), (2, 0), (0, 1):
    face = mesh.locate_entities_boundary(cube, 2, lambda x, i=axis, at=at: np.isclose(x[i], at))
    dofs = fem.locate_dofs_topological(space.sub(axis), 2, face)
    bcs.append(fem.dirichletbc(np.float64(at), dofs, space.sub(axis)))

stops = []
solver = Solver(space, material, bcs, iterative=True, frame=np.eye(3), stop=lambda: bool(stops))
assert solver.is_iterative and 0 < solver.event_gap < 1e-9
displacement, stress = solver.elastic_response()
assert_allclose(stress[:, 0], 200e3)
assert_allclose(solver.in_mesh_axes(displacement), displacement)
upper_surface = 100 + (3 * 200e3 / 2.6 + 10e3) * 2e-4
assert_allclose(solver.load_to_next_burst(limit=1.0), upper_surface / 200e3, rtol=1e-6)
stops.append(True)
assert_raises(RunError, solver.step, 1e-3)
stops.clear()
solver.stress, solver.state, solver.tolerance = 0 * solver.stress, 0 * solver.state, 1e-12
solver.step(1e-3)
assert_allclose(solver.stress[:, 0], 100 + 100 / 21)

# A quarter turn leaves a cube axis along x, with the modulus 1 / S11.
c11, c12 = 168400, 121400
crystal = Crystal([c11, c12, 75400, 40, 2000, 1, 4e-4, 1, 0, 0, 0])
solver = Solver(space, crystal, bcs, orientations=np.tile([90.0, 0, 0], (6, 1)))
solver.step(1e-4)
assert_allclose(solver.stress[:, 0], 1e-4 * (c11 - c12) * (c11 + 2 * c12) / (c11 + c12))
assert_allclose(solver.state[:, crystal.angles][:, 0], 90)
