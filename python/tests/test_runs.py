"""The laboratory's calls that run a solver: runs, bands, sweeps and fits, with progress and Ctrl-C."""

import json
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from test_curves import HARDENING, THREE_MU, THRESHOLD, YOUNG, command

import tdp

pytestmark = pytest.mark.filterwarnings("ignore::tdp.ResultWarning")
ROOT = Path(__file__).resolve().parents[2]
SOLVERS = ["calculix", "fenicsx"]


def drop_of_a_bar(threshold):
    return YOUNG * (THREE_MU + HARDENING) * threshold / (YOUNG + HARDENING)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def ctrl_c():
    """A Python that is started in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_bar_drops_as_the_closed_form_says(solver):
    shares = []
    deck = tdp.deck("bar", final_strain=1.2e-3)
    run = tdp.run(deck, solver=solver, report=True, progress=lambda _, share: shares.append(share))
    stats = run.curve.stats()
    assert stats.drops["size"] == pytest.approx([drop_of_a_bar(THRESHOLD)] * 2, rel=0.01)
    assert stats.to_dict() == json.loads(command("stats", run.folder, "--json"))
    assert (run.status, run.curve.time[-1]) == ("complete", deck.increments)
    assert pickle.loads(pickle.dumps(run)).curve.stats().to_dict() == stats.to_dict()
    assert len(run.bursts) == 2 * deck.elements
    assert shares == sorted(shares) and shares[-1] > 0.9
    assert (run.folder / "report/index.html").is_file()


def test_a_program_that_has_started_mpi_can_run_on_two_ranks():
    study = "tdp.run(tdp.deck('bar', final_strain=8e-4), solver='fenicsx', ranks=2, out='run')"
    package = {**os.environ, "PYTHONPATH": str(ROOT / "python")}
    subprocess.run([sys.executable, "-c", f"import tdp.fenicsx; {study}"], check=True, env=package)
    drops = tdp.open_run("run").curve.stats().drops
    assert drops["size"] == pytest.approx([drop_of_a_bar(THRESHOLD)], rel=0.01)


def test_a_run_is_not_taken_for_the_next_one_in_its_folder():
    first, second = (
        tdp.run(tdp.deck("bar", threshold=own, final_strain=1e-3), out="run", overwrite=True)
        for own in (1e-4, 2e-4)
    )
    for run, threshold in [(first, 1e-4), (second, 2e-4)]:
        assert run.curve.stats().drops["size"] == pytest.approx(drop_of_a_bar(threshold), rel=0.02)
    for call in [first.bands, first.report, lambda: first.bursts]:
        with pytest.raises(tdp.InputError, match="has changed"):
            call()


def test_a_released_run_opens_with_its_bands():
    stored = shutil.copytree(ROOT / "python/tests/data/released-run", "stored")
    run = tdp.open_run(stored)
    assert run.curve.stress == pytest.approx(
        np.genfromtxt("stored/curve.csv", delimiter=",", names=True)["stress"]
    )
    bands = run.bands(least_strain=0.5)
    printed = json.loads(command("bands", stored, "--json", "--least-strain", 0.5))
    assert bands.to_dict() == printed
    assert bands.bands["width"].tolist() == [band["width"] for band in printed["bands"]] != []


def test_a_solver_that_fails_raises_and_leaves_what_converged():
    deck = tdp.deck("bar", final_strain=1e-3)
    deck.path.write_text(re.sub(r"INC=\d+", "INC=3", deck.path.read_text()))
    with pytest.raises(tdp.SolverError, match="CalculiX failed"):
        tdp.run(deck, out="run")
    with pytest.warns(tdp.ResultWarning, match="failed"):
        assert 0 < len(tdp.open_run("run").curve) < 10


@pytest.mark.parametrize("solver", SOLVERS)
def test_ctrl_c_stops_a_run_and_keeps_what_converged(solver):
    pressed = []

    def press(_, share):
        # The first increment takes 6.7%, and a row is written only once the next has begun.
        if share > 0.068 and not pressed:
            pressed.append(share)
            os.kill(os.getpid(), signal.SIGINT)

    deck = tdp.deck("bar", increment=2e-8, final_strain=1e-2)
    with pytest.raises(KeyboardInterrupt):
        tdp.run(deck, out="run", solver=solver, progress=press)
    stopped = tdp.open_run("run")
    assert stopped.status == "interrupted"
    assert stopped.curve.stress[0] == pytest.approx(YOUNG * stopped.curve.strain[0], rel=1e-4)
    # It does not stay pressed.
    assert tdp.run(tdp.deck("bar", final_strain=6e-4)).status == "complete"


def test_ctrl_c_stops_gmsh(monkeypatch):
    gmsh = Path("gmsh").absolute()
    gmsh.write_text(f"#!/bin/sh\necho $$ >{gmsh}.pid\nkill -INT {os.getpid()}\nexec sleep 600\n")
    gmsh.chmod(0o755)
    monkeypatch.setenv("GMSH", str(gmsh))
    with pytest.raises(KeyboardInterrupt):
        tdp.deck(out="deck")
    assert not Path("/proc", Path("gmsh.pid").read_text().strip()).exists()
    assert not Path("deck").exists()


def test_progress_goes_to_the_standard_error_unless_it_is_turned_off(capsys):
    deck = tdp.deck("bar", final_strain=1e-3)
    tdp.run(deck, progress=False)
    assert capsys.readouterr() == ("", "")
    tdp.run(deck)
    shown = capsys.readouterr()
    assert shown.out == "" and "Found: axis x" in shown.err and "%  increment" in shown.err


def test_a_sweep_gives_its_trends_and_resumes_from_the_command():
    sweep = tdp.sweep("threshold", np.array([2e-4, 1e-4]), "bar", out="sweep")
    assert sweep.table["threshold"].tolist() == list(sweep.runs) == [1e-4, 2e-4]
    assert sweep.table["mean_drop"] == pytest.approx(
        drop_of_a_bar(sweep.table["threshold"]), rel=0.02
    )
    assert sweep.runs[1e-4].about["constants"][4] == 1e-4
    assert "mean_drop" in sweep.figures
    again = command(
        "sweep", "bar", "--vary", "threshold", "--values", "1e-4,2e-4", "--out", "sweep"
    )
    assert "0 cases to run, 2 already complete" in again


def test_a_smooth_curve_gives_back_its_constants():
    strain = np.linspace(1e-5, 0.02, 2000)
    stress = np.minimum(70e3 * strain, (150 + 900 * strain) / (1 + 900 / 70e3))
    fit = tdp.fit(tdp.Curve(strain, stress), poisson=0.33)
    assert fit.constants == pytest.approx([70e3, 0.33, 150, 900, 0], rel=0.01)
    assert fit.to_dict() == json.loads((fit.folder / "fit.json").read_text())
    np.savetxt("test.txt", np.c_[stress, 100 * strain])
    from_a_file = tdp.fit("test.txt", poisson=0.33, strain=2, stress=1, percent=True)
    assert from_a_file.constants == pytest.approx(fit.constants, rel=1e-3)
