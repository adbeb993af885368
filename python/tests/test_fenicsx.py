import contextlib
import fcntl
import functools
import itertools
import json
import os
import runpy
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import meshio
import numpy as np
import pytest

import tdp

ROOT = Path(__file__).resolve().parents[2]
MESH = ROOT / "decks/dogbone/mesh.inp"
DATA = ROOT / "python/tests/data"
BAR = DATA / "tet-bar.inp"
TDP = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/tdp"
REFERENCE = np.loadtxt(ROOT / "tests/data/coarse_dogbone_curve.csv", delimiter=",", skiprows=1)[
    :, 1
]
ENVIRONMENT = os.environ | {
    "PYTHONPATH": str(ROOT / "python"),
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}
# A virtual or conda environment keeps the launcher of its own MPI beside its interpreter.
LAUNCHER = shutil.which("mpiexec", path=Path(sys.executable).parent) or "mpiexec"


def command(ranks, *arguments):
    launcher = [LAUNCHER, "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, sys.executable, *map(str, arguments)]


def python(ranks, *arguments, **variables):
    return subprocess.run(
        command(ranks, *arguments),
        env=ENVIRONMENT | variables,
        capture_output=True,
        text=True,
        timeout=600,
    )


def read_curve(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def read_frame(path):
    """As ParaView reads it, with the volume that VTK gives each cell."""
    script = """
import json, sys
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
reader, size = vtkXMLUnstructuredGridReader(), vtkCellSizeFilter()
reader.SetFileName(sys.argv[1])
size.SetInputConnection(reader.GetOutputPort())
size.Update()
grid = size.GetOutput()
arrays = {"points": grid.GetPoints().GetData()}
for data in grid.GetPointData(), grid.GetCellData():
    arrays |= {data.GetArrayName(i): data.GetArray(i) for i in range(data.GetNumberOfArrays())}
print(json.dumps({name: vtk_to_numpy(array).tolist() for name, array in arrays.items()}))
"""
    printed = subprocess.check_output(
        [os.environ.get("VTK_PYTHON", "/usr/bin/python3"), "-c", script, path]
    )
    return {name: np.array(values) for name, values in json.loads(printed).items()}


def run(ranks, out, *flags, mesh=MESH):
    result = python(ranks, "-m", "tdp.fenicsx", mesh, "--out", out, *flags)
    assert result.returncode == 0, result.stderr
    assert "is tested with dolfinx" not in result.stderr
    return read_curve(out / "curve.csv")


@pytest.fixture(scope="module")
def dogbone(tmp_path_factory):
    """The result folder of 830 increments on so many ranks, run once."""

    @functools.cache
    def folder(ranks):
        out = tmp_path_factory.mktemp("dogbone")
        run(ranks, out, "--increments", 830)
        return out

    return folder


@pytest.mark.parametrize("ranks", [1, 2])
def test_it_follows_the_authors_program_and_passes_its_cycle(ranks, dogbone):
    out = dogbone(ranks)
    curve = read_curve(out / "curve.csv")
    assert abs(curve["stress"][:824] - REFERENCE).max() < 1e-3
    assert len(curve) == 830 and curve["iterations"][824] < 60

    stats = json.loads(subprocess.check_output([TDP, "stats", out, "--json"]))
    assert stats["yield_stress"] == pytest.approx(136.6, abs=0.05)
    subprocess.run([TDP, "report", out], check=True, capture_output=True)
    assert len((out / "report/bands.csv").read_text().splitlines()) > 10
    # The solver's own field of p, against the one that the report adds up from the bursts.
    own, summed = (read_frame(out / folder / "fields/0000830.vtu") for folder in (".", "report"))
    assert own["p"].max() > 1e-3 and np.allclose(own["p"], summed["p"], atol=1e-8)
    assert own["displacement"][own["points"][:, 0] == 10, 0] == pytest.approx(830 * 4e-5)


@pytest.mark.parametrize("has_several_answers, secant, rescue", [(False, 15, 32), (True, None, 5)])
def test_the_secant_has_its_turn_before_a_cycles_slow_rescue(has_several_answers, secant, rescue):
    cycles = runpy.run_path(ROOT / "python/tdp/fenicsx/newton/cycles.py")
    watch, first = cycles["CycleWatch"](has_several_answers), {}
    # An exact cycle of two iterates, which has repeated twice by the fifth.
    for iteration in range(1, 40):
        watch.observe((iteration % 2,), 1.0 + iteration % 2)
        first.setdefault("secant" if watch.takes_secants else "exact", iteration)
        first.setdefault("rescue" if watch.blend else "exact", iteration)
    assert (first.get("secant"), first["rescue"]) == (secant, rescue)


def test_the_fast_path_is_the_baselines_newton_path(tmp_path):
    flags = "--increments", 340, "--extension", 1, 30, 400, 12, 0.2, 0.5, 1
    fast, plain = (
        run(1, tmp_path / "fast", *flags),
        run(1, tmp_path / "plain", *flags, "--baseline"),
    )
    assert np.array_equal(fast["iterations"], plain["iterations"]) and fast["iterations"].max() > 10
    assert abs(fast["stress"] - plain["stress"]).max() < 1e-7


def test_the_iterative_solver_follows_the_authors_program_through_its_first_bands(tmp_path):
    curve = run(2, tmp_path, "--increments", 360, "--iterative")
    assert np.diff(REFERENCE[:360]).min() < -5
    assert abs(curve["stress"] - REFERENCE[:360]).max() < 1e-3


@pytest.mark.parametrize("mesh", [BAR, ROOT / "decks/bar/mesh.inp"])
def test_from_event_to_event_a_bar_bursts_at_the_closed_forms_stresses(mesh, tmp_path):
    flags = "--sliding", "--displacement", 1e-3, "--increments", 20, "--events"
    curve = run(2, tmp_path, *flags, mesh=mesh)
    after, gap = np.flatnonzero(curve["event"]), (3 * 200e3 / 2.6 + 10e3) * 2e-4
    lower = 100 + gap / 21 * np.arange(len(after) + 1)
    assert len(after) > 4 and curve["stress"][after] == pytest.approx(lower[1:], abs=1e-4)
    assert curve["stress"][after - 1] == pytest.approx(lower[:-1] + gap, abs=1e-4)
    frame = read_frame(max(tmp_path.glob("fields/*.vtu")))
    assert frame["Volume"].min() > 0 and frame["Volume"].sum() == pytest.approx(10)
    assert frame["stress"][:, 0] == pytest.approx(curve["stress"][-1])


def test_a_killed_run_resumes_to_the_same_curve_on_other_ranks(dogbone, tmp_path):
    whole, out = read_curve(dogbone(1) / "curve.csv")[:500], tmp_path / "killed"
    arguments = (
        "-m",
        "tdp.fenicsx",
        MESH,
        "--out",
        out,
        "--increments",
        500,
        "--checkpoint-seconds",
        0.1,
    )
    victim = subprocess.Popen(command(1, *arguments), env=ENVIRONMENT, stderr=subprocess.DEVNULL)
    while not (out / "curve.csv").exists() or (out / "curve.csv").read_text().count("\n") < 350:
        assert victim.poll() is None
        time.sleep(0.01)
    victim.send_signal(signal.SIGKILL)
    assert victim.wait() == -signal.SIGKILL

    result = python(2, *arguments)
    assert result.returncode == 0 and "resuming after increment" in result.stderr
    resumed = read_curve(out / "curve.csv")
    assert abs(resumed["stress"] - whole["stress"]).max() < 1e-7
    bursts, unbroken = (
        np.loadtxt(folder / "bursts.csv", delimiter=",", skiprows=1) for folder in (out, dogbone(1))
    )
    assert np.allclose(bursts, unbroken[unbroken[:, 0] <= 500], rtol=1e-5, atol=0)


def test_a_folder_of_the_first_release_resumes_to_its_unbroken_curve(tmp_path):
    out = shutil.copytree(DATA / "released-run", tmp_path / "run")
    flags = "--displacement", 1e-4, "--increments", 130, "--out", out
    result = python(2, "-m", "tdp.fenicsx", BAR, *flags)
    assert result.returncode == 0 and "resuming after increment 80" in result.stderr, result.stderr
    resumed, unbroken = map(read_curve, (out / "curve.csv", DATA / "released-unbroken-curve.csv"))
    assert abs(resumed["stress"] - unbroken["stress"]).max() < 1e-7
    assert abs(resumed["strain"] - unbroken["strain"]).max() < 1e-12
    assert np.array_equal(resumed["iterations"], unbroken["iterations"])


def assert_one_message(result, reason):
    assert result.returncode != 0 and "Traceback" not in result.stderr
    assert result.stderr.count("tdp: error") == 1 and reason in result.stderr, result.stderr


def test_bad_input_ends_every_rank_with_one_message(tmp_path):
    (tmp_path / "junk.msh").write_text("not a mesh")
    bricks = (ROOT / "decks/bar/mesh.inp").read_text()
    (tmp_path / "reduced.inp").write_text(bricks.replace("C3D8", "C3D8R"))
    shutil.copytree(DATA / "released-run", tmp_path / "taken")
    for arguments, reason in [
        ([tmp_path / "gone.msh"], "gone.msh"),
        ([tmp_path / "junk.msh"], "junk.msh"),
        ([tmp_path / "reduced.inp"], "has C3D8R elements; it must have one of C3D4"),
        ([MESH, "--poisson", 0.5], "Poisson's ratio"),
        ([MESH, "--increments", 0], "whole number"),
        ([MESH, "--out", tmp_path], "is not empty"),
        ([tmp_path / "taken/mesh.inp", "--out", tmp_path / "taken"], "would overwrite"),
        ([MESH, "--out", tmp_path / "taken", "--threshold", 1e-4], "holds a run whose constants"),
    ]:
        assert_one_message(python(2, "-m", "tdp.fenicsx", *arguments), reason)
    assert (tmp_path / "taken/curve.csv").read_text().count("\n") == 81


@pytest.mark.parametrize("variable", ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"])
def test_a_launcher_of_another_mpi_is_refused(variable, tmp_path):
    # All that such a launcher's process sees of it is this variable.
    result = python(1, "-m", "tdp.fenicsx", MESH, "--out", tmp_path / "run", **{variable: "2"})
    assert_one_message(result, "Use the launcher of this Python's own MPI")
    assert not (tmp_path / "run").exists()


def test_a_missing_dolfinx_names_the_ways_to_get_one():
    result = python(1, "-c", "import sys; sys.modules['dolfinx'] = None; import tdp.fenicsx")
    for words in "needs the module dolfinx", "[dolfinx]", "[fenicsx]", "python3-dolfinx":
        assert words in result.stderr


def test_the_wheel_is_left_alone_when_another_dolfinx_comes_first(tmp_path):
    for package, text in ("own/dolfinx", "own dolfinx"), ("other/dolfinx_solver", "the wheel"):
        (tmp_path / package).mkdir(parents=True)
        (tmp_path / package / "__init__.py").write_text(f"raise SystemExit('{text}')")
    path = os.pathsep.join(map(str, [ROOT / "python", tmp_path / "own", tmp_path / "other"]))
    assert python(1, "-c", "import tdp.fenicsx", PYTHONPATH=path).stderr.endswith("own dolfinx\n")


@pytest.mark.parametrize(
    "fault, reason", [("self.state[0, 0] = -1", "on rank 1: point 0"), ("1 / 0", "rank 1 failed")]
)
def test_a_failure_on_one_rank_ends_both(fault, reason, tmp_path):
    script = f"""
import sys, tdp.fenicsx.__main__ as cli
from tdp.fenicsx import Solver
step = Solver.step
def sabotaged(self, load):
    if self.model.comm.rank == 1 and self.load == 5:
        {fault}
    return step(self, load)
Solver.step = sabotaged
sys.exit(cli.main())
"""
    assert_one_message(python(2, "-c", script, MESH, "--out", tmp_path), reason)
    assert (tmp_path / "curve.csv").read_text().count("\n") == 6


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_example_script_gives_the_closed_form(ranks):
    result = python(ranks, ROOT / "python/examples/bar_under_force.py")
    assert result.returncode == 0, result.stderr
    assert float(result.stdout.split()[-1]) == pytest.approx((149 - 100) / 10e3, rel=1e-6)


def test_a_body_that_its_load_would_move_freely_is_refused():
    script = (ROOT / "python/examples/bar_under_force.py").read_text()
    script = script.replace("symmetry, traction", "symmetry[1:], traction")
    result = python(1, "-c", script.replace("FacetNormal", "SpatialCoordinate"))
    assert result.returncode != 0 and "is the mesh one piece, and held?" in result.stderr


def test_the_bar_self_test_gives_drops_of_45_9(tmp_path):
    deck, out = tmp_path / "deck", tmp_path / "run"
    subprocess.run([TDP, "deck", "bar", "--elements", "tet", "--out", deck], check=True)
    flags = "--sliding", "--displacement", 1e-5, "--increments", 1300
    stress = run(1, out, *flags, mesh=deck / "mesh.inp")["stress"]
    # The bar bursts at (3G + H) dp_min = 48.154 over yield, and drops by E / (E + H) of that:
    # 45.861. Steps of 0.2 reach 48.2.
    assert stress[739:741] == pytest.approx([148, 100 + 48.2 / 21], rel=1e-8)
    large = json.loads(subprocess.check_output([TDP, "stats", out, "--json"]))["large"]
    assert large["count"] == 3 and large["mean"] == pytest.approx(48.2 * 20 / 21, rel=1e-8)
    assert round(large["mean"], 1) == 45.9


def test_a_back_stress_follows_its_closed_form_across_a_resume(tmp_path):
    flags = "--sliding", "--hardening", 0, "--displacement", 1e-4, "--extension", 5, 1, 5e4, 500
    run(1, tmp_path, *flags, "--increments", 100, mesh=BAR)
    curve = run(2, tmp_path, *flags, "--increments", 200, mesh=BAR)
    ends = curve[1:][np.diff(curve["stress"]) < 0]
    p = ends["strain"] - ends["stress"] / 200e3
    assert len(ends) > 3 and ends["stress"] == pytest.approx(200 - 100 * np.exp(-500 * p), rel=1e-6)
    assert_refused_untouched(tmp_path, "logarithmic strain", "--overwrite", "--extension", 31)


def test_the_released_names_and_modules_still_import():
    script = """
import tdp.fenicsx.compat, tdp.fenicsx.newton, tdp.fenicsx.stepping
from tdp.fenicsx import *
from tdp.fenicsx import meshes
from tdp.fenicsx.parallel import RunError as Error, one_thread_per_rank
from tdp.fenicsx.solver import Solver as InModule
from tdp.fenicsx.tensile import TensileTest as Test
assert (Error, InModule, Test) == (RunError, Solver, TensileTest)
assert (meshes.Specimen, meshes.read_specimen) == (Specimen, read_specimen)
assert tdp.fenicsx.compat.displacement_space is displacement_space
"""
    result = python(1, "-c", script)
    assert result.returncode == 0, result.stderr


# Specimens in any direction


def run_each(ranks, *argument_lists):
    """Several commands in one process, which saves starting dolfinx for each."""
    script = """
import json, sys, tdp.fenicsx.__main__ as cli
for sys.argv[1:] in json.loads(sys.argv[1]):
    assert cli.main() == 0
"""
    lists = [list(map(str, arguments)) for arguments in argument_lists]
    result = python(ranks, "-c", script, json.dumps(lists))
    assert result.returncode == 0, result.stderr
    return result.stderr


def read_about(out):
    return json.loads((out / "run.json").read_text())


def read_fields(out):
    with np.load(out / "checkpoint.npz") as stored:
        return dict(stored)


def waisted(width=1.0):
    """12 long and 0.5 thick, with heads 3 wide, and parallel from x = 3 to 9."""
    stations = [(0, 3), (2, 3), *((x, width) for x in range(3, 10)), (10, 3), (12, 3)]
    points = [(x, y * wide, z) for x, wide in stations for y in (-0.5, 0, 0.5) for z in (0, 0.5)]
    # Six tetrahedra for each brick: one for each way along its edges to the opposite corner.
    corners = [6 * i + 2 * j for i in range(len(stations) - 1) for j in range(2)]
    ways = [np.cumsum([0, *steps]) for steps in itertools.permutations([6, 2, 1])]
    return np.array(points, dtype=float), np.array([c + way for c in corners for way in ways])


def write_mesh(path, points, cells):
    meshio.gmsh.write(path, meshio.Mesh(points, [("tetra", cells)]), "2.2", binary=False)
    return path


def rotation(random):
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    return turn * np.linalg.det(turn)


def tensors(stress):
    return stress[:, [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]


@pytest.mark.parametrize("ranks, grips", [(1, []), (1, ["--sliding"]), (2, []), (2, ["--sliding"])])
def test_turning_moving_renumbering_or_rescaling_leaves_the_curve(ranks, grips, tmp_path):
    random, (points, cells) = np.random.default_rng(ranks + 2 * len(grips)), waisted()
    waist_in_z, along_y = [[1, 0, 0], [0, 0, -1], [0, 1, 0]], [[0, 0, 1], [1, 0, 0], [0, 1, 0]]
    turns = [np.array(turn) for turn in (np.eye(3), waist_in_z, along_y)]
    turns += [rotation(random) for _ in range(3)]
    commands, cases = [], []
    for i, turn in enumerate(turns):
        scale = 10 ** random.uniform(-3, 3) if i else 1
        origin = scale * random.uniform(-50, 50, 3) * bool(i)
        nodes, elements = random.permutation(len(points)), random.permutation(len(cells))
        moved = (scale * points @ turn.T + origin)[nodes]
        mesh = write_mesh(tmp_path / f"{i}.msh", moved, np.argsort(nodes)[cells[elements]])
        flags = "--displacement", 7e-5 * scale, "--increments", 130, *grips
        commands.append([mesh, "--out", tmp_path / str(i), *flags])
        cases.append((turn, scale, origin, np.argsort(nodes), np.argsort(elements)))
    printed = run_each(ranks, *commands)
    assert "Found: axis x, gauge x from 3 to 9, section 0.5\n" in printed
    assert "Found: axis y, gauge y from" in printed and printed.count("Found: axis (") == 3

    along_x = read_curve(tmp_path / "0/curve.csv")
    assert along_x["stress"][0] / along_x["strain"][0] == pytest.approx(200e3, rel=0.02)
    assert np.diff(along_x["stress"]).min() < -5
    stress_along_x = tensors(read_fields(tmp_path / "0")["stress"][cases[0][4]])
    for i, (turn, scale, origin, nodes, elements) in enumerate(cases):
        out = tmp_path / str(i)
        curve, about, fields = read_curve(out / "curve.csv"), read_about(out), read_fields(out)
        assert curve["stress"] == pytest.approx(along_x["stress"], rel=1e-7)
        assert curve["strain"] == pytest.approx(along_x["strain"], rel=1e-7)
        axis = np.array(about["axis"])
        assert abs(axis @ turn[:, 0]) == pytest.approx(1)
        ends = [(scale * x * turn[:, 0] + origin) @ axis for x in (3, 9)]
        assert about["gauge"] == pytest.approx(sorted(ends))
        assert about["section"] == pytest.approx(0.5 * scale**2)
        # The fields are in the mesh's own order and axes.
        stress = tensors(fields["stress"][elements])
        assert stress == pytest.approx(turn @ stress_along_x @ turn.T, abs=1e-5)
        axial = fields["displacement"][nodes] @ turn[:, 0] / scale
        assert axial[-6:] - axial[:6] == pytest.approx(130 * 7e-5)


def test_an_oblique_bar_in_sliding_grips_gives_the_closed_form_across_a_resume(tmp_path):
    points, cells = waisted(width=3)
    turn = rotation(np.random.default_rng(7))
    mesh, out = write_mesh(tmp_path / "bar.msh", points @ turn.T, cells), tmp_path / "run"
    flags = mesh, "--out", out, "--sliding", "--displacement", "-1.2e-4", "--increments"
    run_each(2, [*flags, 40], [*flags, 76, "--baseline"])
    # Steps of 2 MPa pass 148.154 at 150, and the burst leaves H / (E + H) of what is over yield.
    expected = [*range(2, 150, 2), 100 + 50 / 21, 102 + 50 / 21]
    assert -read_curve(out / "curve.csv")["stress"] == pytest.approx(expected, rel=1e-8)
    uniaxial = -expected[-1] * np.outer(turn[:, 0], turn[:, 0])
    assert abs(tensors(read_fields(out)["stress"]) - uniaxial).max() < 1e-6


def test_a_threshold_field_is_taken_at_the_meshs_own_coordinates(tmp_path):
    points, cells = waisted()
    points = points @ rotation(np.random.default_rng(1)).T + [3, -20, 7]
    mesh, field = write_mesh(tmp_path / "bar.msh", points, cells), [11, 0.5, 1, 7]
    run(1, tmp_path / "run", "--sliding", "--increments", 1, "--extension", *field, mesh=mesh)
    material = tdp.Material([200e3, 0.3, 100, 10e3, 2e-4, *field])
    virgin = material.initial_state(points[cells].mean(axis=1))
    (column,) = np.flatnonzero(virgin.std(axis=0))
    assert read_fields(tmp_path / "run")["state"][:, column] == pytest.approx(virgin[:, column])


def test_a_round_specimen_has_its_parallel_length_for_a_gauge(tmp_path):
    mesh, out = tmp_path / "round.msh", tmp_path / "run"
    script = ROOT / "tests/data/meshes/round.geo"
    subprocess.run(["gmsh", "-3", script, "-o", mesh], check=True, capture_output=True)
    curve = run(1, out, "--increments", 2, mesh=mesh)
    assert read_about(out)["gauge"] == pytest.approx([5, 15])
    # Between the inscribed hexagon and the circle.
    assert 1.5 * 3**0.5 < read_about(out)["section"] < np.pi
    # The shoulders keep the gauge's ends from contracting; a diameter away, they do not.
    assert curve["stress"] / curve["strain"] == pytest.approx(202e3, rel=0.01)
    curve = run(1, out, "--increments", 2, "--gauge", 7, 13, "--overwrite", mesh=mesh)
    assert curve["stress"] / curve["strain"] == pytest.approx(200e3, rel=3e-3)


def test_flags_overrule_the_axis_gauge_and_section(tmp_path):
    mesh = write_mesh(tmp_path / "plate.msh", *waisted(width=3))
    flags = "--axis", "0,-1,0", "--gauge", "-1e0", 0.7, "--section", 4, "--sliding"
    printed = run_each(
        1,
        [mesh, "--out", tmp_path / "across", *flags, "--displacement", 3e-5, "--increments", 1],
        [mesh, "--out", tmp_path / "thin", "--axis", "z", "--increments", 1],
    )
    assert "Found: axis y, gauge y from -1 to 0.7, section 4\n" in printed
    curve = read_curve(tmp_path / "across/curve.csv")
    assert (curve["strain"], curve["stress"]) == pytest.approx((1e-5, 2 * 12 * 0.5 / 4))
    # Clamped on its large faces, a plate cannot contract, and is a third stiffer.
    assert printed.count("tdp: note: this is no plain tensile test: the elastic slope is") == 1
    assert printed.count("tdp: warning: a strain increment of 8e-05 is over 5%") == 1


def test_loose_pieces_and_a_bad_axis_or_gauge_are_refused(tmp_path):
    points, cells = waisted()
    pair = np.vstack([points, points + [0, 0, 1]]), np.vstack([cells, cells + len(points)])
    for arguments, reason in [
        ([write_mesh(tmp_path / "pair.msh", *pair)], "2 loose pieces"),
        ([BAR, "--axis", "w"], "it must be x, y, z"),
        ([BAR, "--axis", "1,1,0"], "a flat face at each end"),
        ([BAR, "--gauge", 2, 7], "within -5 to 5"),
    ]:
        result = python(1, "-m", "tdp.fenicsx", *arguments, "--out", tmp_path / "run")
        assert_one_message(result, reason)
    assert not (tmp_path / "run").exists()


def test_a_script_reads_or_builds_a_specimen_and_tests_it(tmp_path):
    script = """
import sys, numpy as np, tdp
from tdp.fenicsx import Specimen, TensileTest, read_specimen
read = read_specimen(sys.argv[1])
assert read.points.shape == (66, 3) and np.allclose(read.gauge(), (3, 9))
# Along z, with a first point that no cell uses.
built = Specimen(np.vstack([[99, 99, 99], read.points[:, [1, 2, 0]]]), read.cells + 1)
assert np.allclose(built.gauge(), (3, 9))
material = tdp.Material([200e3, 0.3, 100, 10e3, 2e-4])
test = TensileTest(built, material, 1e-4, gauge=(4.5, 7.25), sliding=True)
assert test.gauge == (4.5, 7.25) and test.specimen is built and test.solver.step() == 1
strain, stress = test.measure()
assert abs(stress / strain / 200e3 - 1) < 1e-3, stress / strain
"""
    result = python(2, "-c", script, write_mesh(tmp_path / "waist.msh", *waisted()))
    assert result.returncode == 0, result.stderr


# The result folder

SHORT = "--displacement", 1e-4, "--increments", 130


def attempt(out, *flags, mesh=BAR, ranks=1, **variables):
    return python(ranks, "-m", "tdp.fenicsx", mesh, "--out", out, *SHORT, *flags, **variables)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_refused_untouched(out, reason, *flags, mesh=BAR):
    before = contents(out)
    assert_one_message(attempt(out, *flags, mesh=mesh), reason)
    assert contents(out) == before


def assert_told_truly(out, status):
    """Returns the number of increments."""
    about, rows = read_about(out), (out / "curve.csv").read_text().splitlines()[1:]
    iterations = sum(int(row.split(",")[4]) for row in rows)
    assert (about["status"], about["increments"]) == (status, len(rows))
    assert about["iterations"] == iterations and not list(out.rglob("*partial*"))
    return len(rows)


def assert_resumes(out, after, ranks=1):
    result = attempt(out, ranks=ranks)
    assert result.returncode == 0 and f"resuming after increment {after}\n" in result.stderr
    resumed, unbroken = map(read_curve, (out / "curve.csv", DATA / "released-unbroken-curve.csv"))
    assert resumed["stress"] == pytest.approx(unbroken["stress"], rel=1e-10)
    assert resumed["strain"] == pytest.approx(unbroken["strain"], rel=1e-10)
    assert assert_told_truly(out, "complete") == 130


def test_a_run_without_its_checkpoint_is_kept_until_it_is_overwritten(tmp_path):
    run(1, tmp_path, *SHORT, mesh=BAR)
    subprocess.run([TDP, "report", tmp_path], check=True, capture_output=True)
    assert "too coarse for the exponent" in (tmp_path / "report/index.html").read_text()
    (tmp_path / "checkpoint.npz").write_text("cut short")
    assert_refused_untouched(tmp_path, "checkpoint.npz is damaged")
    (tmp_path / "checkpoint.npz").unlink()
    assert_refused_untouched(tmp_path, "no checkpoint.npz")

    mine = [tmp_path / name for name in ("notes.txt", "report/notes.txt", "fields/notes.txt")]
    for path in mine:
        path.write_text("mine")
    assert len(run(1, tmp_path, "--increments", 2, "--overwrite", mesh=BAR)) == 2
    assert all(path.read_text() == "mine" for path in mine)
    assert not (tmp_path / "report/index.html").exists()


def test_a_folder_of_the_first_release_can_be_overwritten(tmp_path):
    out = shutil.copytree(DATA / "released-run", tmp_path / "run")
    assert len(run(1, out, "--increments", 2, "--overwrite", mesh=BAR)) == 2
    assert os.listdir(out / "fields") == ["0000002.vtu"]


def test_someone_elses_files_are_never_replaced(tmp_path):
    (tmp_path / "report").mkdir()
    (tmp_path / "report/index.html").write_text("mine")
    (tmp_path / "run.json").write_text('{"solver": "mine"}')
    assert_refused_untouched(tmp_path, "run.json, which tdp did not write", "--overwrite")


def test_a_file_that_the_mesh_includes_is_never_replaced(tmp_path):
    out = shutil.copytree(DATA / "released-run", tmp_path / "run")
    (tmp_path / "outer.inp").write_text("*INCLUDE, INPUT=run/mesh.inp\n")
    assert_refused_untouched(out, "its own input", "--overwrite", mesh=tmp_path / "outer.inp")


@contextlib.contextmanager
def stuck_run(ranks, out):
    """A run in the third of the ten iterations of increment 86, where it stays until signalled."""
    script = """
import sys, time, tdp.fenicsx.__main__ as cli
from tdp.fenicsx import Solver
evaluate, loads = Solver._evaluate, []
def slow(self, change, **options):
    loads.append(self.load)
    if loads.count(85) == 3 and self.model.comm.rank == 0:
        print("stuck", flush=True)
        while not self._stop():
            time.sleep(0.01)
    return evaluate(self, change, **options)
Solver._evaluate = slow
sys.exit(cli.main())
"""
    with subprocess.Popen(
        command(ranks, "-c", script, BAR, "--out", out, *SHORT, "--checkpoint-seconds", 1e6),
        # Open MPI's own second, from its SIGTERM to its SIGKILL, is short on a busy machine.
        env=ENVIRONMENT | {"OMPI_MCA_odls_base_sigkill_timeout": "3"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            assert process.stdout.readline().strip() == "stuck", process.stderr.read()
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_within_an_increment_saves_the_one_before(number, ranks, tmp_path):
    with stuck_run(ranks, tmp_path) as process:
        os.killpg(process.pid, number)  # to the whole group, as a terminal does
        stderr = process.communicate(timeout=600)[1]
    if ranks == 1:  # A launcher has a status of its own, and may drop the ranks' last words.
        assert process.returncode == 130 and "interrupted; 85 converged increments" in stderr
    assert assert_told_truly(tmp_path, "interrupted") == 85
    assert_resumes(tmp_path, after=85, ranks=ranks)


def test_a_signal_to_one_rank_during_the_set_up_leaves_the_earlier_run(tmp_path):
    script = """
import signal, sys, tdp.fenicsx.__main__ as cli
from tdp.fenicsx import compat
create_mesh = compat.create_mesh
def signalled(comm, *arrays):
    if comm.rank == 1:
        signal.raise_signal(signal.SIGINT)
    return create_mesh(comm, *arrays)
compat.create_mesh = signalled
sys.exit(cli.main())
"""
    out = shutil.copytree(DATA / "released-run", tmp_path / "run")
    before, result = contents(out), python(2, "-c", script, BAR, "--out", out, "--overwrite")
    assert_one_message(result, "interrupted")
    assert result.returncode == 130 and contents(out) == before


def test_a_folder_takes_one_run_at_a_time_and_is_freed_by_a_kill(tmp_path):
    with stuck_run(1, tmp_path) as process:
        assert_refused_untouched(tmp_path, "another run is writing", "--overwrite")
        os.killpg(process.pid, signal.SIGKILL)
    folder = os.open(tmp_path, os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)  # waits for `tdp record` to end
    os.close(folder)
    assert assert_told_truly(tmp_path, "interrupted") == 85
    assert_resumes(tmp_path, after=0)


@pytest.mark.parametrize(
    "limit, name, ranks",
    [(3500, "curve.csv", 1), (3500, "curve.csv", 2), (15000, "checkpoint.npz", 1)],
)
def test_a_limit_on_file_sizes_fails_the_run_and_keeps_its_checkpoint(limit, name, ranks, tmp_path):
    run(1, tmp_path, *SHORT, "--increments", 80, mesh=BAR)
    # As `ulimit -f`, but after MPI has made its own large files, and `tdp record` that of the mesh.
    script = f"""
import resource, sys, tdp.fenicsx.__main__ as cli
from tdp.fenicsx.io.laboratory import Laboratory
open_folder = Laboratory.open
def limited(self, *arguments):
    for process in 0, self._process.pid:
        resource.prlimit(process, resource.RLIMIT_FSIZE, ({limit}, {limit}))
    return open_folder(self, *arguments)
Laboratory.open = limited
sys.exit(cli.main())
"""
    result = python(ranks, "-c", script, BAR, "--out", tmp_path, *SHORT)
    assert_one_message(result, f"cannot write {tmp_path / name}")
    assert assert_told_truly(tmp_path, "failed") > 80
    assert_resumes(tmp_path, after=80)


@pytest.mark.parametrize(
    "staged", [".tdp-partial-checkpoint.npz", "fields/.tdp-partial-0000130.vtu"]
)
def test_a_full_disk_fails_the_run_and_keeps_its_checkpoint(staged, tmp_path):
    out = shutil.copytree(DATA / "released-run", tmp_path / "run")
    (out / staged).symlink_to("/dev/full")
    assert_one_message(attempt(out), "No space left on device")
    assert assert_told_truly(out, "failed") == 130
    assert_resumes(out, after=80)


@pytest.mark.parametrize("locale", [{}, {"LC_ALL": "C", "PYTHONUTF8": "0"}])
def test_odd_names_are_only_names(locale, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mesh, out = "-é 試料 $(a); 'b\".inp", "--résultats\n*[1]"
    shutil.copy(BAR, mesh)
    result = python(2, "-m", "tdp.fenicsx", "--increments=1", f"--out={out}", "--", mesh, **locale)
    assert result.returncode == 0, result.stderr
    assert sorted(os.listdir()) == sorted([mesh, out])
    assert assert_told_truly(tmp_path / out, "complete") == 1
    assert "0000001.vtu" in (tmp_path / out / "fields.pvd").read_text()


# The laboratory


def test_the_client_and_tdp_agree_on_every_request_and_answer(tmp_path):
    result = python(1, ROOT / "python/tests/conversation.py", BAR, tmp_path / "run")
    assert result.returncode == 0, result.stderr
    assert assert_told_truly(tmp_path / "run", "complete") == 1


def test_a_scripts_bad_axis_gauge_or_section_is_refused():
    script = """
import sys, numpy as np, tdp
from tdp.fenicsx import RunError, TensileTest, read_specimen
bar, material = read_specimen(sys.argv[1]), tdp.Material([200e3, 0.3, 100, 10e3, 2e-4])
assert TensileTest(bar, material, 1e-4, axis=np.array([-2, 0, 0])).axis.tolist() == [1, 0, 0]
for given in {"axis": [0, 0, 0]}, {"axis": [1, 0]}, {"gauge": (0, np.nan)}, {"section": -1}:
    try:
        TensileTest(bar, material, 1e-4, **given)
    except RunError as error:
        print(error)
"""
    result = python(1, "-c", script, BAR)
    reasons = "not all 0", "three numbers", "not finite", "section"
    for line, reason in zip(result.stdout.splitlines(), reasons, strict=True):
        assert reason in line, result.stderr


# Finding the program


def test_a_missing_or_old_program_is_named(tmp_path):
    old, out = tmp_path / "tdp", tmp_path / "run"
    assert_one_message(attempt(out, ranks=2, TDP_COMMAND=str(old)), f"program is not at {old}")
    old.write_text("#!/bin/sh\necho 'error: unrecognized subcommand' >&2; exit 2\n")
    old.chmod(0o755)
    assert_one_message(attempt(out, TDP_COMMAND=str(old)), f"{old} is too old")
    old.write_text("""#!/bin/sh\nread -r request && echo '{"error": "unknown"}'; exit 0\n""")
    assert_one_message(attempt(out, TDP_COMMAND=str(old)), f"{old} is of another release")


@pytest.mark.parametrize(
    "site, library, program",
    [
        ("lib/python3/site-packages", "lib/python3/site-packages/tdp", "bin"),  # pip
        ("packages", "packages/tdp", "packages/bin"),  # pip --target
        ("checkout/python", "checkout/target/release", "checkout/target/release"),
        ("source/python", "prefix/lib", "prefix/bin"),  # make install
        ("source/python", "built", "built"),
        ("source/python", "built", "on-the-path"),
    ],
)
def test_the_program_is_found_wherever_it_is_installed(site, library, program, tmp_path):
    shutil.copytree(ROOT / "python/tdp", tmp_path / site / "tdp")
    for folder, file in (library, tdp.library_path()), (program, TDP), ("on-the-path", TDP):
        (tmp_path / folder).mkdir(parents=True, exist_ok=True)
        shutil.copy(file, tmp_path / folder)
    variables = {"PYTHONPATH": tmp_path / site, "PATH": tmp_path / "on-the-path"}
    if site == "source/python":
        variables["TDP_LIBRARY"] = tmp_path / library / tdp.library_path().name
    # This interpreter's own scripts folder may hold another tdp.
    script = (
        "import sysconfig, tdp; sysconfig.get_path = lambda _: 'none'; print(tdp.command_path())"
    )
    found = subprocess.check_output(
        command(1, "-c", script), env=variables, cwd=tmp_path, text=True
    )
    assert Path(found.strip()) == tmp_path / program / "tdp"


def test_a_scripts_crystal_takes_an_orientation_for_each_cell_and_a_machine(tmp_path):
    start = (ROOT / "python/examples/bar_under_force.py").read_text().split("traction = ")[0]
    script = tmp_path / "script.py"
    script.write_text(
        start
        + """
end = mesh.locate_entities_boundary(bar, 2, lambda x: np.isclose(x[0], 10))
dofs = fem.locate_dofs_topological(space.sub(0), 2, end)
bcs = [*symmetry, fem.dirichletbc(np.float64(1e-3), dofs, space.sub(0))]
copper = tdp.Crystal([168400, 121400, 75400, 40, 2000, 1, 4e-4, 1, 0, 0, 0])
angles = np.tile([45.0, 0, 0], (bar.topology.index_map(3).size_local, 1))
solver = Solver(space, copper, bcs, orientations=angles, machine_stiffness=5000)
solver.step()
print(solver.stress[:, 0].min(), solver.stress[:, 0].max())
solver = Solver(space, copper, bcs)
solver.state[:, copper.angles] = 45
solver.step()
"""
    )
    result = subprocess.run(
        [sys.executable, script], env=ENVIRONMENT, capture_output=True, text=True
    )
    # Along <110>, in series with the machine.
    expected = 1e-3 / (10 / 130337.57 + 1 / 5000)
    assert list(map(float, result.stdout.split())) == pytest.approx([expected] * 2), result.stderr
    assert "give them as `orientations`" in result.stderr
