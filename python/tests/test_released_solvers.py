"""Each release's runs, sweeps and FEniCSx programs, in today's CalculiX and FEniCSx."""

import shutil
import sys

import pytest
from released import RELEASES, assert_same_formats, assert_still_offered, run

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def test_its_fenicsx_program_runs(release, tmp_path):
    shutil.copy(release / "bar.inp", tmp_path)
    run(sys.executable, release / "fenicsx.py", cwd=tmp_path)


def test_its_fenicsx_flags_are_offered(release, tmp_path):
    todays = run(sys.executable, "-m", "tdp.fenicsx", "--help", cwd=tmp_path, COLUMNS=200)
    assert_still_offered(release / "help/fenicsx.txt", todays)


def test_its_runs_give_the_same_fields_and_columns(release, tmp_path):
    run(release / "solve.sh", cwd=tmp_path)
    assert_same_formats(release / "solved", tmp_path)


def test_the_work_that_it_began_is_carried_on(release, tmp_path):
    run(release / "resume.sh", cwd=shutil.copytree(release / "solved", tmp_path / "copy"))
