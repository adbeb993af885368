"""Runs examples/code_aster in the real code_aster, whose run_aster RUN_ASTER names."""

import os
import sys

import hosts
import numpy as np
import pytest
from hosts import ANGLES, COPPER, PAPER, ROOT, RUN_UP, assert_refused, read_curve

EXAMPLE = ROOT / "examples/code_aster"
RUN_ASTER = os.environ.get("RUN_ASTER", ROOT / "target/code-aster/bin/run_aster")
CONSTANTS, STEPS = "(200000, 0.3, 100, 10000, 2e-4, 21)", "_F(JUSQU_A=1500, PAS=1)"
CLAMPED = {"1500": str(hosts.CLAMPED_INCREMENTS)}


def code_aster(folder, specimen, edits=None, *flags):
    """Runs a user's changed copy of the input, into `folder / "out"`."""
    text = (EXAMPLE / f"{specimen}.comm").read_text()
    for old, new in (edits or {}).items():
        assert old in text
        text = text.replace(old, new)
    (folder / "input.comm").write_text(text)
    runner = sys.executable, EXAMPLE / "run_code_aster.py", "--solver", RUN_ASTER
    files = "--input", folder / "input.comm", "--out", folder / "out"
    return hosts.run_example(*runner, specimen, *files, *flags)


def until(increment):
    return {STEPS: f"(_F(JUSQU_A={RUN_UP}, NOMBRE=1), _F(JUSQU_A={increment}, PAS=1))"}


def with_setting(setting):
    return {"INCREMENT=": f"{setting}, INCREMENT="}


def with_frame(massif):
    frame = f'frame = AFFE_CARA_ELEM(MODELE=model, MASSIF=_F(GROUP_MA="EALL", {massif}))\n'
    return {"try:": frame + "try:"}


def bunge_frame(angles):
    """As rows, the first two axes after turns about z, the new x and the new z."""
    turn = np.eye(3)
    for (i, j), angle in zip([(0, 1), (1, 2), (0, 1)], np.radians(angles), strict=True):
        step = np.eye(3)
        step[[i, j], [i, j]], step[j, i], step[i, j] = np.cos(angle), np.sin(angle), -np.sin(angle)
        turn = turn @ step
    return turn.T[:2]


def test_the_bar_gives_the_closed_form(tmp_path):
    hosts.assert_bar(code_aster(tmp_path, "bar"), tmp_path / "out")


def test_the_sheared_cube_gives_the_closed_form_in_a_folder_of_any_name(tmp_path):
    folder = tmp_path / "a \"b\" 'c' $d"
    folder.mkdir()
    hosts.assert_sheared_cube(code_aster(folder, "shear"), folder / "out")
    assert (folder / "out/fields.rmed").stat().st_size > 0


def test_the_sheared_cube_fails_without_21(tmp_path):
    # The plastic tangent is 24 times too soft, so the prediction bursts 24 increments early.
    result = code_aster(tmp_path, "shear", {", 21)": ")"})
    assert_refused(result, "self-test failed: at 74 MPa")


def test_the_sheared_crystal_gives_the_closed_form(tmp_path):
    hosts.assert_sheared_crystal(code_aster(tmp_path, "crystal"), tmp_path / "out")


def test_the_sheared_crystal_fails_without_21(tmp_path):
    result = code_aster(tmp_path, "crystal", {", 21)": ")", "JUSQU_A=1000": "JUSQU_A=2"})
    # The frame passes for a rotation increment, so only the first increment is right.
    assert_refused(result, "self-test failed: at a shear strain of 4e-06")


def test_the_dogbone_follows_the_authors_program_through_its_first_band(tmp_path):
    result = code_aster(tmp_path, "dogbone", until(330))
    assert result.returncode == 0, result.stderr
    expected = np.genfromtxt(hosts.REFERENCE, delimiter=",", names=True)["stress"][RUN_UP - 1 : 330]
    assert np.diff(expected).min() < -10
    assert read_curve(tmp_path / "out")["stress"] == pytest.approx(expected, abs=1e-4)


def test_the_dogbone_gets_through_a_newton_cycle(tmp_path):
    edits = until(hosts.FIRST_BAND) | {CONSTANTS: str([*hosts.SOFT, 21])}
    hosts.assert_first_band_passed(code_aster(tmp_path, "dogbone", edits), tmp_path / "out")


@pytest.mark.parametrize(
    "angles, massif", [(ANGLES, None), ([0, 0, 0], ANGLES), ([10, 20, 30], [70, 25, 130])]
)
def test_a_crystal_follows_calculix(angles, massif, tmp_path):
    edits = CLAMPED | {CONSTANTS: str([-2, *COPPER, *angles, 21]), "NB_VARI=16": "NB_VARI=56"}
    if massif:
        edits |= with_frame(f"ANGL_EULER={massif}") | with_setting("CARA_ELEM=frame")
    result = code_aster(tmp_path, "dogbone", edits, *hosts.CLAMPED_BAR)
    frame = bunge_frame(massif) if massif else None
    hosts.assert_follows_calculix(result, tmp_path, [*COPPER, *angles], frame)


def test_a_threshold_field_follows_calculix(tmp_path):
    material = [*PAPER, 11, 0.5, 1, 7]
    edits = CLAMPED | {CONSTANTS: str([*material, 21])}
    result = code_aster(tmp_path, "dogbone", edits, *hosts.CLAMPED_BAR)
    hosts.assert_follows_calculix(result, tmp_path, material)


def test_an_unconverged_increment_is_an_error_and_not_in_the_curve(tmp_path):
    # The first jump is in increment 172 = ceil(85.54 / 0.5), and needs a second iteration.
    result = code_aster(tmp_path, "shear", {"MAXI=500": "MAXI=0"})
    assert_refused(result, "increment 172 did not converge")
    assert len(read_curve(tmp_path / "out")) == 171


@pytest.mark.parametrize(
    "edits, reason",
    [
        ({"2e-4, 21": "2e-4, 21, 31"}, "gradient"),
        ({'GROUP_NO="GAUGE"': 'GROUP_NO="GAUGE", PAS_OBSE=2'}, "at every step"),
        ({'"HELD", DX=0': '"GONE", DX=0'}, "code_aster ended with"),
    ],
)
def test_a_run_that_fails_or_skips_increments_is_refused(edits, reason, tmp_path):
    assert_refused(code_aster(tmp_path, "shear", edits | {"=300": "=4"}), reason)


@pytest.mark.parametrize(
    "edits, reason",
    [
        ({", 21)": ")"}, "needs the constant 21"),
        ({", 21)": ", 11, 0.5, 1, 21)"}, "needs the constant 21"),
        ({"0.3": "0.7"}, "Poisson's ratio"),
        ({"0.3": "nu"}, "plain numbers"),
        ({"NB_VARI=16": "NB_VARI=12"}, "declare 16"),
        ({CONSTANTS: str([-2, *COPPER, *ANGLES, 21])}, "declare 56"),
        ({"./libtdp.so": "other.so"}, "LIBRAIRIE"),
        ({"NB_VARI=16": "NB_VARI=16, ITER_INTE_PAS=2"}, "ITER_INTE_PAS"),
        ({"MAXI=500": 'MAXI=500, ARRET="NON"'}, "ARRET"),
        ({"RELA=1e-9": "RELA=1e-3"}, "RESI_GLOB_RELA"),
        ({"RELA=1e-9": "MAXI=1.0"}, "RESI_GLOB_RELA"),
        (with_setting('NEWTON=_F(PREDICTION="EXTRAPOLE")'), "PREDICTION"),
        (with_setting('NEWTON=_F(MATRICE="ELASTIQUE")'), "MATRICE"),
        (with_setting("NEWTON=_F(REAC_ITER=3)"), "REAC_ITER"),
        (with_setting("NEWTON=settings"), "write out"),
        (with_setting("**settings"), "write out"),
        (with_setting("RECH_LINEAIRE=_F()"), "RECH_LINEAIRE"),
        (with_frame("ANGL_REP=(45, 0, 0)"), "needs CARA_ELEM"),
        ({"DEFI_LIST_REEL": "DEFI_LIST_INST"}, "fixed increments"),
        ({"STAT_NON_LINE": "MECA_NON_LINE"}, "needs one STAT_NON_LINE"),
        ({"UNITE=80": "UNITE=81"}, "UNITE=81 has no file"),
        ({"FIN()": "FIN("}, "not Python"),
    ],
)
def test_input_that_code_aster_would_run_to_a_wrong_curve_is_refused(edits, reason, tmp_path):
    assert_refused(code_aster(tmp_path, "dogbone", edits), reason)
    assert not (tmp_path / "out").exists()
