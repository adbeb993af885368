"""The laboratory's calls that need no solver: curves, statistics, decks, and their keywords."""

import json
import pickle
import re
import subprocess
import typing
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest

import tdp
from tdp._laboratory import keywords

pytestmark = pytest.mark.filterwarnings("ignore::tdp.ResultWarning")
YOUNG, THREE_MU, HARDENING, THRESHOLD = 200e3, 1.5 * 200e3 / 1.3, 10e3, 2e-4


def command(*words):
    words = [tdp.command_path(), *map(str, words)]
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


def serrated(seed):
    """A curve that is elastic but for drops of known sizes, at known rows."""
    random = np.random.default_rng(seed)
    rows = 300 + np.cumsum(random.integers(20, 40, 30))
    sizes = random.uniform(8, 12, len(rows))
    strain, released = 2e-6 * np.arange(1, rows[-1] + 20), np.zeros(rows[-1] + 19)
    released[rows] = sizes
    return strain, YOUNG * strain - np.cumsum(released), rows, sizes


@pytest.mark.parametrize("seed", range(10))
def test_the_drops_that_were_put_in_come_out(seed):
    strain, stress, rows, sizes = serrated(seed)
    stats = tdp.Curve(strain, stress).stats()
    drops = stats.drops
    assert [stats.young, stats.yield_stress] == pytest.approx([YOUNG, stress[rows[0] - 1]])
    assert isinstance(drops, np.recarray)
    assert drops["size"] == pytest.approx(sizes, abs=1e-6)
    assert drops["row"].tolist() == rows.tolist()
    assert drops.stress == pytest.approx(stress[rows - 1])


def test_a_file_its_arrays_and_the_command_give_the_same(tmp_path):
    strain, stress, *_ = serrated(0)
    file = tmp_path / "test.csv"
    np.savetxt(file, np.c_[strain, stress], "%.6g", ",", header="strain,stress", comments="")
    printed = json.loads(command("stats", file, "--json", "--cut", 3))
    assert printed["large"]["count"] == 30
    assert tdp.read_curve(file).stats(cut=3).to_dict() == printed
    arrays = np.loadtxt(file, delimiter=",", skiprows=1).T
    assert tdp.Curve(*arrays).stats(cut=3).to_dict() == printed
    assert tdp.Curve(*arrays.astype(np.float32)).stats(cut=3).to_dict() == printed
    assert str(tdp.read_curve(file).stats()) == command("stats", file).rstrip()


def test_a_force_and_a_travel_take_their_sizes_with_units(tmp_path):
    strain, stress, _, sizes = serrated(1)
    file, columns = tmp_path / "test.csv", np.c_[25.4 * strain, 4 * stress]
    np.savetxt(file, columns, "%.12g", ",", header="Extension (mm),Load (N)", comments="")
    with pytest.raises(tdp.InputError, match="--area"):
        tdp.read_curve(file)
    curve = tdp.read_curve(file, area=4, gauge_length="1in", stress=2)
    assert curve.strain == pytest.approx(strain)
    assert curve.stats().drops["size"] == pytest.approx(sizes, abs=1e-6)


def test_results_can_be_sent_to_another_process(tmp_path, monkeypatch):
    strain, stress, *_ = serrated(3)
    monkeypatch.setenv("HOME", str(tmp_path))
    np.savetxt(tmp_path / "test.txt", np.c_[100 * strain, stress])
    for curve in [tdp.Curve(strain, stress), tdp.read_curve("~/test.txt", percent=True)]:
        stats = curve.stats(cut=3)
        sent = pickle.dumps(stats)
        assert pickle.loads(sent).to_dict() == stats.to_dict()
    np.savetxt(tmp_path / "test.txt", np.c_[100 * strain, 2 * stress])
    with pytest.raises(tdp.InputError, match="has changed"):
        pickle.loads(sent)


def test_a_long_legend_stays_in_its_figure():
    curve = tdp.Curve(*serrated(0)[:2])
    figure = tdp.plot_curves({f"the specimen of number {n}": curve for n in range(6)})
    labels = [own for own in ElementTree.fromstring(figure.svg) if "specimen" in (own.text or "")]
    assert len({(own.get("x"), own.get("y")) for own in labels}) == 6
    assert max(int(own.get("x")) for own in labels) < 1800 - 15 * 24


def test_a_curve_keeps_its_own_numbers():
    strain, stress, *_ = serrated(2)
    curve = tdp.Curve(strain, stress, time=np.arange(len(strain)))
    before = curve.stats().to_dict()
    stress[:] = 0
    with pytest.raises(ValueError, match="read-only"):
        curve.stress[0] = 0
    assert curve.stats().to_dict() == before
    assert curve.time[-1] == len(curve) - 1


@pytest.mark.parametrize(
    ("arrays", "said"),
    [
        (([1, 2], [1, 2, 3]), "2 strains, and 3 stresses"),
        (([1, 2], [1, np.nan]), "stress at index 1 is NaN"),
        (([[1, 2]], [1, 2]), "one row of real numbers"),
        ((["1", "2"], [1, 2]), "one row of real numbers"),
        (([1, 2j], [1, 2]), "one row of real numbers"),
        ((np.ma.array([1, 2], mask=[0, 1]), [1, 2]), "masked"),
        (([1, 2], [1, 2], [1]), "time must be 2 finite numbers"),
    ],
)
def test_bad_arrays_are_refused(arrays, said):
    with pytest.raises(tdp.InputError, match=said):
        tdp.Curve(*arrays)


def test_a_point_drops_as_the_closed_form_says(tmp_path):
    drops = tdp.point(out=tmp_path, increment=2e-8).stats().drops
    closed_form = YOUNG * (THREE_MU + HARDENING) * THRESHOLD / (YOUNG + HARDENING)
    assert len(drops) == 6
    assert drops["size"] == pytest.approx(closed_form, rel=1e-3)


def test_a_deck_is_the_commands(tmp_path):
    given = {"width": 2, "back_stress": (2e4, 200), "extension": np.array([1, 80, 50])}
    deck = tdp.deck("bar", out=tmp_path / "a", compression=True, cycles=1, **given)
    flags = "--width 2 --back-stress 2e4,200 --extension 1,80,50 --compression --cycles 1"
    command("deck", "bar", "--out", tmp_path / "b", *flags.split())
    for name in ["bar.inp", "mesh.inp"]:
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()
    assert deck.path == tmp_path / "a/bar.inp"
    # The first loading takes 1,000 increments, and a cycle four times as many.
    assert (deck.elements, deck.increments, deck.setup["section"]) == (20, 5000, pytest.approx(2))
    with pytest.raises(FileExistsError, match="not empty"):
        tdp.deck("bar", out=tmp_path / "a")


@pytest.mark.parametrize(
    ("given", "error", "said"),
    [
        ({"treshold": 1e-4}, TypeError, "treshold.*takes.* threshold"),
        ({"threshold": "high"}, tdp.InputError, "threshold is 'high'; it must be a number"),
        ({"threshold": True}, tdp.InputError, "must be a number"),
        ({"threshold": -1}, tdp.InputError, "dp_min"),
        ({"young": np.nan}, tdp.InputError, "E"),
        ({"width": 0}, tdp.InputError, "--width is 0; it must be positive"),
        ({"increment": np.inf}, tdp.InputError, "--increment is inf"),
        ({"compression": "no"}, tdp.InputError, "True or False"),
        ({"cycles": 1.5}, tdp.InputError, "whole number"),
        ({"elements": "wedge"}, tdp.InputError, "one of tet, hex"),
        ({"direction": (1, 2)}, tdp.InputError, "3 numbers"),
        ({"direction": (1, np.nan, 0)}, tdp.InputError, "finite"),
        ({"direction": (1, 0, 0), "angles": (0, 0, 0)}, tdp.InputError, "cannot be used with"),
        ({"grains": 5, "angles": (0, 0, 0)}, tdp.InputError, "cannot be used with"),
        ({"grains": 0}, tdp.InputError, "positive"),
        ({"mesh": "mesh.msh", "width": 3}, tdp.InputError, "cannot be used with --width"),
        ({"axis": "y"}, tdp.InputError, "for a --mesh"),
        ({"mesh": "missing.msh"}, FileNotFoundError, "missing.msh"),
    ],
)
def test_bad_keywords_are_refused_and_nothing_is_written(tmp_path, given, error, said):
    with pytest.raises(error, match=said):
        tdp.deck("bar", out=tmp_path / "deck", **given)
    assert not list(tmp_path.iterdir())


def test_a_missing_program_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("GMSH", "no-such-gmsh")
    with pytest.raises(tdp.ProgramError, match="install Gmsh"):
        tdp.deck(out=tmp_path)


def test_a_warning_points_at_the_users_line(tmp_path):
    with pytest.warns(tdp.ResultWarning, match="too coarse") as caught:
        tdp.deck("bar", out=tmp_path, increment=1e-4)
    assert caught[0].filename == __file__


def test_figures_show_in_a_notebook_and_keep_labels_as_text(tmp_path):
    curves = {f"<b>{seed}&": tdp.Curve(*serrated(seed)[:2]) for seed in (0, 1)}
    for figure in [tdp.plot_curves(curves), tdp.plot_drops(curves)]:
        text = "".join(ElementTree.fromstring(figure._repr_svg_()).itertext())
        assert "<b>0&" in text and "<b>1&" in text
    assert figure.save(tmp_path / "drops.svg").read_text() == figure.svg
    with pytest.raises(tdp.InputError, match="svg"):
        figure.save(tmp_path / "drops.png")
    stats = curves["<b>0&"].stats()
    assert stats._repr_html_().count("<svg") == len(stats.figures) >= 4


CALLS = {
    "point": (lambda **given: tdp.point(**given), [keywords.PointKeywords]),
    "deck": (lambda **given: tdp.deck(**given), [keywords.DeckKeywords]),
    "run": (lambda **given: tdp.run("bar", **given), [keywords.RunKeywords]),
    "report": (lambda **given: tdp.report("none", **given), [keywords.ReportKeywords]),
    "sweep": (lambda **given: tdp.sweep("size", [1], **given), [keywords.SweepKeywords]),
    "fit": (lambda **given: tdp.fit(tdp.Curve([], []), **given), [keywords.FitKeywords]),
    "stats": (None, [keywords.ColumnKeywords, keywords.StatsKeywords]),
    "bands": (None, [keywords.BandKeywords]),
}


@pytest.mark.parametrize("name", CALLS)
def test_the_keywords_are_the_commands_flags(name):
    call, groups = CALLS[name]
    flags = set(re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(name, "--help"), re.MULTILINE))
    flags -= {"help", "json", "csv", "report", "vary", "values"}
    hinted = {keyword for group in groups for keyword in typing.get_type_hints(group)}
    assert hinted == {flag.replace("-", "_") for flag in flags}
    # The compiled side reads each one, since it refuses what is no value of any kind.
    if call is not None:
        for keyword in hinted - set(
            keywords.ColumnKeywords.__annotations__ if name == "fit" else ()
        ):
            with pytest.raises(tdp.InputError, match=f"^{keyword} is"):
                call(**{keyword: object()})
