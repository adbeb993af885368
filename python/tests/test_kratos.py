"""Runs examples/kratos in the real Kratos, whose interpreter KRATOS_PYTHON names."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/kratos"
KRATOS_PYTHON = os.environ.get("KRATOS_PYTHON", ROOT / "target/kratos/bin/python")
TDP = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/tdp"
REFERENCE = ROOT / "tests/data/coarse_dogbone_curve.csv"
PAPER = [200e3, 0.3, 100, 10e3, 2e-4]


def kratos(*arguments):
    return subprocess.run(
        [KRATOS_PYTHON, EXAMPLE / "run_kratos.py", *map(str, arguments)],
        env=os.environ | {"OMP_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=900,
    )


def edited(folder, specimen, *, problem=None, solver=None, material=None, moves=None):
    """The arguments that run a user's changed copy of the input, into `folder / "out"`."""
    parameters = json.loads((EXAMPLE / f"{specimen}.json").read_text())
    parameters["problem_data"] |= problem or {}
    parameters["solver_settings"] |= solver or {}
    if moves:
        for process in parameters["processes"]["constraints_process_list"]:
            process["Parameters"] |= {"constrained": [True] * 3, "value": moves}
    materials = json.loads((EXAMPLE / "materials.json").read_text())
    materials["properties"][0]["Material"]["Variables"] |= material or {}
    (folder / "input.json").write_text(json.dumps(parameters))
    (folder / "materials.json").write_text(json.dumps(materials))
    return specimen, "--input", folder / "input.json", "--out", folder / "out"


def read_curve(out):
    return np.genfromtxt(out / "curve.csv", delimiter=",", names=True)


def drops(curve):
    sizes = 200e3 * np.diff(curve["strain"]) - np.diff(curve["stress"])
    return sizes[abs(sizes) > 1e-3]


def assert_refused(result, reason):
    assert result.returncode == 1 and "Traceback" not in result.stderr, result.stderr
    assert result.stderr.count("tdp: error") == 1 and reason in result.stderr, result.stderr


def test_the_bar_gives_the_closed_form(tmp_path):
    result = kratos("bar", "--out", tmp_path)
    assert result.returncode == 0, result.stderr
    assert "self-test passed: drops of 45.9, 45.9, 45.9 MPa" in result.stdout
    curve = read_curve(tmp_path)
    assert curve.dtype.names == ("increment", "time", "strain", "stress", "iterations")
    assert curve["strain"] == pytest.approx(4e-7 * np.arange(1, 3201))
    # An increment is worth 0.08 MPa.
    assert drops(curve) == pytest.approx([45.861 + 0.04] * 3, abs=0.04)
    first = np.argmax(np.diff(curve["stress"]) < 0)
    assert 148.154 - 0.08 < curve["stress"][first] < 148.154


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
    bar, mesh = (ROOT / "decks/bar/mesh.inp").read_text(), tmp_path / "mesh.inp"
    gauge = "--gauge", -5, 5, 1
    for text, flags, reason in [
        (bar, [], "needs --gauge"),
        (bar, ["--gauge", 6, 7, 1], "holds no element"),
        (bar, [*gauge, "--library", tmp_path / "gone.so"], "gone.so"),
        (bar.replace("C3D8", "C3D8R"), gauge, "line 47"),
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
