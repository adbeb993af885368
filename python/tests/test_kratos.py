"""Runs examples/kratos in the real Kratos, whose interpreter KRATOS_PYTHON names."""

import json
import os
import subprocess

import hosts
import numpy as np
import pytest
from hosts import ANGLES, COPPER, PAPER, REFERENCE, ROOT, TDP, assert_refused, drops, read_curve

EXAMPLE = ROOT / "examples/kratos"
KRATOS_PYTHON = os.environ.get("KRATOS_PYTHON", ROOT / "target/kratos/bin/python")


def kratos(*arguments):
    return hosts.run_example(KRATOS_PYTHON, EXAMPLE / "run_kratos.py", *arguments)


def edited(folder, specimen, *, problem=None, solver=None, material=None, moves=None):
    """The arguments that run a user's changed copy of the input, into `folder / "out"`."""
    parameters = json.loads((EXAMPLE / f"{specimen}.json").read_text())
    parameters["problem_data"] |= problem or {}
    parameters["solver_settings"] |= solver or {}
    if moves:
        for process in parameters["processes"]["constraints_process_list"]:
            process["Parameters"] |= {"constrained": [True] * 3, "value": moves}
    name = parameters["solver_settings"]["material_import_settings"]["materials_filename"]
    materials = json.loads((EXAMPLE / name).read_text())
    materials["properties"][0]["Material"]["Variables"] |= material or {}
    (folder / "input.json").write_text(json.dumps(parameters))
    (folder / name).write_text(json.dumps(materials))
    return specimen, "--input", folder / "input.json", "--out", folder / "out"


def crystal(*switches):
    return {"UMAT_PARAMETERS": [-2, *COPPER, *ANGLES, *switches], "STATE_VARIABLES": [0] * 56}


def test_the_bar_gives_the_closed_form(tmp_path):
    hosts.assert_bar(kratos("bar", "--out", tmp_path), tmp_path)
    assert len(read_curve(tmp_path)) == 3200


def test_the_sheared_cube_gives_the_closed_form(tmp_path):
    hosts.assert_sheared_cube(kratos("shear", "--out", tmp_path), tmp_path)


def test_the_sheared_cube_sees_a_shear_strain_that_is_halved(tmp_path):
    # To the law, a tensor shear in place of an engineering one is half the modulus.
    material = {"UMAT_PARAMETERS": [100e3, *PAPER[1:]]}
    result = kratos(*edited(tmp_path, "shear", problem={"end_time": 2.0}, material=material))
    assert_refused(result, "at 0.5 MPa the shear strain is 1.3e-05")


def test_the_sheared_crystal_gives_the_closed_form(tmp_path):
    hosts.assert_sheared_crystal(kratos("crystal", "--out", tmp_path), tmp_path)


def test_the_sheared_crystal_fails_without_25(tmp_path):
    result = kratos(*edited(tmp_path, "crystal", problem={"end_time": 2.0}, material=crystal()))
    assert_refused(result, "self-test failed: at a shear strain of 2e-06")


def test_a_crystal_follows_calculix(tmp_path):
    problem = {"end_time": hosts.CLAMPED_INCREMENTS}
    arguments = edited(tmp_path, "dogbone", problem=problem, material=crystal(25))
    result = kratos(*arguments, *hosts.CLAMPED_BAR)
    hosts.assert_follows_calculix(result, tmp_path, [*COPPER, *ANGLES])


def test_the_dogbone_gets_through_a_newton_cycle_unless_the_tangent_is_exact(tmp_path):
    # The first loaded step is the whole run-up.
    steps, pull = hosts.FIRST_BAND - hosts.RUN_UP, f"4e-5*(t+{hosts.RUN_UP}*(1+t-abs(t-1))/2)"

    def run(*switches):
        problem, solver = {"end_time": steps}, {"max_iteration": 150}
        material = {"UMAT_PARAMETERS": [*hosts.SOFT, 25, *switches]}
        arguments = edited(tmp_path, "dogbone", problem=problem, solver=solver, material=material)
        file = tmp_path / "input.json"
        file.write_text(file.read_text().replace("4e-5*t", pull))
        return kratos(*arguments, "--overwrite")

    assert_refused(run(24), f"increment {steps} did not converge")
    exact = read_curve(tmp_path / "out")["stress"]
    hosts.assert_first_band_passed(run(), tmp_path / "out")
    assert read_curve(tmp_path / "out")["stress"][:-1] == pytest.approx(exact, abs=1e-5)


def test_the_self_test_catches_kratos_default_first_iteration(tmp_path):
    solver = {"use_old_stiffness_in_first_iteration": False}
    assert_refused(kratos(*edited(tmp_path, "bar", solver=solver)), "self-test failed")
    assert 0 < drops(read_curve(tmp_path / "out")).max() < 45


def test_the_dogbone_follows_the_authors_program_through_its_first_bands(tmp_path):
    result = kratos(*edited(tmp_path, "dogbone", problem={"end_time": 400.0}))
    assert result.returncode == 0, result.stderr
    curve = tmp_path / "out/curve.csv"
    subprocess.run([TDP, "compare", curve, REFERENCE, "--from", "1", "--to", "400"], check=True)
    stats = json.loads(subprocess.check_output([TDP, "stats", curve, "--json"]))
    assert stats["yield_stress"] == pytest.approx(136.6, abs=0.05)
    # The gauge is nearly in uniaxial tension, so its first slope is close to Young's modulus.
    first = read_curve(tmp_path / "out")[0]
    assert first["stress"] / first["strain"] == pytest.approx(200e3, rel=1e-2)


@pytest.mark.parametrize(
    "axis, held, pulled", [("Y", "1,2,5,6", "3,4,7,8"), ("Z", "1,2,3,4", "5,6,7,8")]
)
def test_shear_gives_the_closed_form(axis, held, pulled, tmp_path):
    (tmp_path / "cube.inp").write_text(
        "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
        "*ELEMENT,TYPE=C3D8\n1,1,2,3,4,5,6,7,8\n"
        f"*NSET,NSET=HELD\n{held}\n*NSET,NSET=PULLED\n{pulled}\n"
    )
    moves = [f"2e-6*t*{axis}", 0.0, 0.0]
    arguments = edited(tmp_path, "dogbone", problem={"end_time": 600.0}, moves=moves)
    result = kratos(*arguments, "--mesh", tmp_path / "cube.inp", "--gauge", 0, 1, 1)
    assert result.returncode == 0, result.stderr
    mises, step = 3**0.5 * read_curve(tmp_path / "out")["stress"], 3**0.5 * 200e3 / 2.6 * 2e-6
    (burst,) = np.flatnonzero(np.diff(mises) < 0)
    assert 148.154 - step < mises[burst] < 148.154
    assert 46.153 < mises[burst] + step - mises[burst + 1] < 46.154 + step


def test_an_unconverged_increment_is_an_error_and_not_in_the_curve(tmp_path):
    # The first burst is in increment 1852 = ceil(148.154 / 0.08), and needs a second iteration.
    result = kratos(*edited(tmp_path, "bar", solver={"max_iteration": 1}))
    assert_refused(result, "increment 1852 did not converge")
    assert len(read_curve(tmp_path / "out")) == 1851


@pytest.mark.parametrize(
    "change, reason",
    [
        ({"material": {"UMAT_PARAMETERS": [200e3, 0.7, 100, 10e3, 2e-4]}}, "Poisson's ratio"),
        ({"material": {"UMAT_PARAMETERS": [*PAPER, 11, 0.5, 1, 7]}}, "threshold field"),
        ({"material": {"STATE_VARIABLES": [0] * 12}}, "declare 16"),
        ({"material": {"UMAT_PARAMETERS": [*PAPER, 5, 1, 2e4, 200]}}, "declare 22"),
        ({"material": crystal()}, "needs the constant 25"),
        ({"material": crystal(1, 10, 25)}, "needs the constant 25"),
        ({"problem": {"start_time": 0.0}}, "first step must have no load"),
        ({"problem": {"end_time": 0.0}}, "no increment"),
        ({"solver": {"use_old_stiffness_in_first_iteration": False}}, "use_old_stiffness"),
        ({"solver": {"analysis_type": "linear"}}, "non_linear"),
        ({"solver": {"compute_reactions": False}}, "compute_reactions"),
    ],
)
def test_input_that_kratos_would_run_to_a_wrong_curve_is_refused(change, reason, tmp_path):
    assert_refused(kratos(*edited(tmp_path, "dogbone", **change)), reason)


def test_a_bad_mesh_gauge_or_library_is_refused(tmp_path):
    bar, mesh = hosts.BAR.read_text(), tmp_path / "mesh.inp"
    gauge = "--gauge", -5, 5, 1
    for text, flags, reason in [
        (bar, ["--gauge", -5, 5, 0], "a positive section"),
        ("*NODE\n1, 0, 0, 0\n", gauge, "no solid elements"),
        (bar, ["--gauge", 6, 7, 1], "holds no element"),
        (bar, [*gauge, "--library", tmp_path / "gone.so"], "gone.so"),
        (bar.replace("C3D8", "C3D8R"), gauge, "has C3D8R elements"),
        (bar.replace("=PULLED", "=OTHER"), gauge, "no node set PULLED"),
        (
            bar.replace("1, 9, 26, 4, 5, 27, 44, 8", "5, 27, 44, 8, 1, 9, 26, 4"),
            gauge,
            "inside out",
        ),
    ]:
        mesh.write_text(text)
        assert_refused(kratos("bar", "--mesh", mesh, "--out", tmp_path / "out", *flags), reason)
    assert not (tmp_path / "out").exists()


def test_a_mesh_without_sets_gets_the_grips_and_the_gauge_that_tdp_finds(tmp_path):
    (tmp_path / "bare.inp").write_text(hosts.BAR.read_text().partition("*NSET")[0])
    arguments = edited(tmp_path, "bar", problem={"end_time": 2.0})
    # The second gauge reaches past the bar's ends.
    for flags in [], ["--gauge", -6, 6, 1]:
        result = kratos(*arguments, "--mesh", tmp_path / "bare.inp", "--overwrite", *flags)
        assert_refused(result, "no drop")
        assert ("gauge x from -5 to 5, section 1" in result.stdout) == (not flags)
        curve = read_curve(tmp_path / "out")
        assert curve["strain"] == pytest.approx([4e-7, 8e-7])
        assert curve["stress"] == pytest.approx([0.08, 0.16])


def test_files_are_replaced_only_on_request(tmp_path):
    arguments, out = edited(tmp_path, "dogbone", problem={"end_time": 2.0}), tmp_path / "out"
    out.mkdir()
    for name in "curve.csv", "notes.txt":
        (out / name).write_text("mine")
    assert_refused(kratos(*arguments), "is not empty")
    assert_refused(kratos(*arguments, "--overwrite"), "curve.csv, which no example wrote")
    assert (out / "curve.csv").read_text() == "mine"
    (out / "curve.csv").unlink()
    for _ in range(2):
        assert kratos(*arguments, "--overwrite").returncode == 0
    assert len(read_curve(out)) == 2 and (out / "notes.txt").read_text() == "mine"
