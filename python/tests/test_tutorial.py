"""docs/tutorial.md, followed from its first command to its last."""

import json
import re
import shlex
import sys

import pytest
from guides import page, shell

NUMBER = r"(-?\d+(?:\.\d+)?(?:e-?\d+)?)"
TUTORIAL = page("tutorial.md")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", TUTORIAL, re.DOTALL | re.MULTILINE)


def words_and_numbers(line):
    parts = re.split(NUMBER, " ".join(line.split()))
    return parts[::2], list(map(float, parts[1::2]))


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    """The reader's folder, and what the commands printed."""
    home = tmp_path_factory.mktemp("home")
    (study,) = blocks("python")
    commands = "".join(blocks("sh"))
    saved = f"cat >study.py <<'END'\n{study}END\n{shlex.quote(sys.executable)} study.py"
    result = shell(commands.replace("python3 study.py", saved), home)
    return home / "tdp-tutorial", result.stdout + result.stderr


def test_the_commands_print_what_the_page_quotes(followed):
    printed = list(map(words_and_numbers, followed[1].splitlines()))
    quoted = "".join(blocks("text")).splitlines()
    assert len(quoted) >= 6
    for line in quoted:
        words, numbers = words_and_numbers(line)
        # Another Gmsh makes another mesh, whose elastic slope differs a little.
        assert (words, pytest.approx(numbers, rel=2e-3)) in printed, line


def test_the_files_that_the_reader_opens_are_there(followed):
    names = re.findall(r"[Oo]pen\s+`(.*?)`", TUTORIAL)
    assert len(names) >= 3
    assert [name for name in names if not (followed[0] / name).is_file()] == []


def test_the_fit_is_close_to_the_constants_that_made_the_curve(followed):
    fit = json.loads((followed[0] / "fit/fit.json").read_text())
    young, _, yield_stress, hardening, threshold = fit["constants"]
    assert young == pytest.approx(70000, rel=0.01)
    # Three of the standard errors that the page gives.
    assert yield_stress == pytest.approx(120, abs=12)
    assert hardening == pytest.approx(2000, abs=600)
    assert threshold == pytest.approx(6e-4, abs=3e-4)


def test_the_study_is_short_and_its_drops_grow_with_the_threshold(followed):
    assert len(blocks("python")[0].splitlines()) < 20
    rows = re.findall(r"^threshold (\S+): \d+ large drops, mean (\S+) MPa$", followed[1], re.M)
    assert len(rows) == 5
    # The paper finds a mean of 10.5 MPa at 2e-4, and in proportion. This mesh is far coarser.
    assert [float(mean) / float(threshold) for threshold, mean in rows] == pytest.approx(
        [10.5 / 2e-4] * 5, rel=0.4
    )
    assert (followed[0] / "drops.svg").read_text("utf-8").count("Δp_min = ") == 5
