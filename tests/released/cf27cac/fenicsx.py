"""Uses everything in `tdp.fenicsx` on a bar, and checks it against closed forms."""

from tdp import Material, State
from tdp.fenicsx import RunError, Solver, Specimen, TensileTest, read_specimen

# isort: split
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from numpy.testing import assert_allclose, assert_raises

material = Material([200e3, 0.3, 100, 10e3, 2e-4])
read = read_specimen(path="bar.inp")
specimen = Specimen(points=read.points, cells=read.cells)
assert_allclose(specimen.gauge(), (0, 10), atol=1e-9)
assert_raises(RunError, read_specimen, "none.inp")


def pulled_bar():
    return TensileTest(
        specimen=specimen,
        material=material,
        displacement=5e-3,
        gauge=(2, 8),
        sliding=True,
        comm=MPI.COMM_WORLD,
        baseline=True,
    )


test = pulled_bar()
assert test.specimen is specimen and tuple(test.gauge) == (2, 8) and test.comm.size == 1
assert sorted(test.cells) == list(range(len(specimen.cells)))
assert sorted(test.nodes) == list(range(len(specimen.points)))
assert test.solver.step() == 1
assert_allclose(test.measure(), (5e-4, 100))
fields = test.gather()
assert_allclose(fields["displacement"][:, 0], 5e-4 * specimen.points[:, 0], atol=1e-12)
assert fields["stress"].shape == (len(test.cells), 6) and fields["state"].shape[1] == 12
again = pulled_bar()
again.restore(fields=fields, load=1.0)
again.solver.step()
assert_allclose(again.measure(), (1e-3, 100 + 100 / 21))

# The same bar under a traction on both ends.
space = test.solver.u.function_space
bar, bcs = space.mesh, []
for axis in range(3):
    plane = mesh.locate_entities_boundary(bar, 2, lambda x, axis=axis: np.isclose(x[axis], 0))
    dofs = fem.locate_dofs_topological(space.sub(axis), 2, plane)
    bcs.append(fem.dirichletbc(np.float64(0), dofs, space.sub(axis)))
force = ufl.TestFunction(space)[0] * ufl.FacetNormal(bar)[0] * ufl.ds
solver = Solver(
    space=space, material=material, bcs=bcs, force=force, tolerance=1e-12, max_iterations=1
)
assert solver.material is material and solver.tolerance == 1e-12
assert len(solver.model.cells) == len(solver.stress) == len(solver.state)
solver.step(load_increment=148)
assert_raises(RunError, solver.step)
assert solver.load == 148 and not solver.state[:, State.P].any()
solver.max_iterations = 100
assert solver.step() > 1 and solver.rescues == 0
assert_allclose(solver.stress[:, 0], 149)
assert_allclose(solver.state[:, State.P], 49 / 10e3)
assert_allclose(solver.u.x.array[::3].max(), 10 * (149 / 200e3 + 49 / 10e3))
