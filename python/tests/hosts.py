"""What the tests of the Kratos and code_aster examples share."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
TDP = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/tdp"
REFERENCE = ROOT / "tests/data/coarse_dogbone_curve.csv"
PAPER = [200e3, 0.3, 100, 10e3, 2e-4]
# With a real metal's hardening, Newton's exact iteration cycles in the dogbone's first band.
SOFT, FIRST_BAND = [200e3, 0.3, 100, 300, 2e-4], 306
# The dogbone is elastic so far, so one step can stand for these increments.
RUN_UP = 250
COPPER, ANGLES = [168400, 121400, 75400, 40, 2000, 1, 4e-4, 1], [40, 60, 20]
BAR = ROOT / "decks/bar/mesh.inp"
# Clamped, so that a crystal bends and twists, and its points see every shear.
CLAMPED_BAR, CLAMPED_INCREMENTS = ("--mesh", BAR, "--gauge", -5, 5, 1), 400


def run_example(*command):
    return subprocess.run(
        list(map(str, command)),
        env=os.environ | {"OMP_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=900,
    )


def read_curve(out):
    return np.genfromtxt(out / "curve.csv", delimiter=",", names=True)


def drops(curve):
    sizes = 200e3 * np.diff(curve["strain"]) - np.diff(curve["stress"])
    return sizes[abs(sizes) > 1e-3]


def assert_passed(result, finding):
    assert result.returncode == 0 and "tdp: warning" not in result.stderr, result.stderr
    assert f"self-test passed: {finding}" in result.stdout


def assert_refused(result, reason):
    assert result.returncode == 1 and "Traceback" not in result.stderr, result.stderr
    assert result.stderr.count("tdp: error") == 1 and reason in result.stderr, result.stderr


def assert_bar(result, out):
    assert_passed(result, "drops of 45.9, 45.9, 45.9 MPa")
    curve = read_curve(out)
    assert curve.dtype.names == ("increment", "time", "strain", "stress", "iterations")
    assert curve["time"][-1] == 3200 and curve["strain"] == pytest.approx(4e-7 * curve["time"])
    # An increment is worth 0.08 MPa.
    assert drops(curve) == pytest.approx([45.861 + 0.04] * 3, abs=0.04)
    first = np.argmax(np.diff(curve["stress"]) < 0)
    assert 148.154 - 0.08 < curve["stress"][first] < 148.154


def assert_sheared_cube(result, out):
    assert_passed(result, "the strain jumps at 86, 114, 142 MPa")
    # τ/μ, and √3 (√3 τ − σy)/H at the last jump.
    assert read_curve(out)["strain"][[170, 171, -1]] == pytest.approx(
        [85.5 * 1.3e-5, 86 * 1.3e-5 + 8.47949e-3, 150 * 1.3e-5 + 2.527949e-2]
    )


def assert_sheared_crystal(result, out):
    assert_passed(result, "drops of 15.6, 15.5 MPa, the first at 62.1 MPa")
    stress = read_curve(out)["stress"][[736, 737, -1]]
    assert stress == pytest.approx([62.059, 46.582, 53.139], abs=1e-3)


def assert_first_band_passed(result, out):
    assert result.returncode == 0, result.stderr
    before, after = read_curve(out)[-2:]
    assert before["stress"] > 130 and before["stress"] - after["stress"] > 10


def assert_follows_calculix(result, folder, material, frame=None):
    """Runs the clamped bar in CalculiX's own entry. `frame` is its first two axes."""
    assert result.returncode == 0, result.stderr
    name = "@TDP_CRYSTAL" if len(material) == 11 else "@TDP_MISES"
    numbers = [",".join(map(str, material[at : at + 8])) for at in (0, 8)]
    orientation = ",".join(f"{x:.15f}" for x in np.ravel(np.eye(3)[:2] if frame is None else frame))
    (folder / "bar.inp").write_text(
        f"{BAR.read_text()}*ORIENTATION,NAME=FRAME\n{orientation}\n*MATERIAL,NAME={name}\n"
        f"*USER MATERIAL,CONSTANTS={len(material)}\n{numbers[0]}\n{numbers[1]}\n*DEPVAR\n56\n"
        f"*SOLID SECTION,ELSET=EALL,MATERIAL={name},ORIENTATION=FRAME\n"
        "*BOUNDARY\nHELD,1,3\nPULLED,2,3\n"
        f"*STEP,INC={CLAMPED_INCREMENTS}\n*STATIC,DIRECT\n1.,{CLAMPED_INCREMENTS}.\n"
        "*CONTROLS,PARAMETERS=TIME INCREMENTATION\n2000,2000,2000,2000,2000,2000\n"
        "0.25,0.5,0.75,0.85,,,1.5\n*CONTROLS,PARAMETERS=FIELD\n1e-6,1e-6,,,1e-6\n"
        f"*BOUNDARY\nPULLED,1,1,{4e-5 * CLAMPED_INCREMENTS:g}\n*END STEP\n"
    )
    flags = "--axis", "x", "--section", 1, "--no-fields", "--out", folder / "calculix"
    calculix = run_example(TDP, "run", folder / "bar.inp", *flags)
    assert calculix.returncode == 0, calculix.stderr
    expected = read_curve(folder / "calculix")["stress"]
    assert np.count_nonzero(np.diff(expected) < -1) >= 3
    assert read_curve(folder / "out")["stress"] == pytest.approx(expected, abs=1e-3)
