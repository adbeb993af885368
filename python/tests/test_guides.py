"""The recipes in docs/calculix.md and docs/fenicsx.md, run as they are written."""

import re
import subprocess

import pytest
from guides import page, shell
from hosts import ROOT, TDP


def section(name, heading):
    return page(name).split(f"\n## {heading}\n")[1].split("\n## ")[0]


def follow(text, home):
    """Runs the last shell block of a text."""
    return shell(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)[-1], home)


def table(text, columns):
    """The rows of a text's tables that hold only numbers, and so many."""
    rows = re.findall(rf"^\|((?: [-\d.]+ \|){{{columns}}})$", text.replace(",", ""), re.M)
    return [[float(cell) for cell in row.split("|")[:-1]] for row in rows]


def test_calculix_by_hand_gives_the_closed_forms(tmp_path):
    result = follow(section("calculix.md", "By hand"), tmp_path)
    assert "tdp: warning" not in result.stderr
    # 48.154 MPa between the surfaces, of which E / (E + H) is lost.
    assert re.findall(r"^drop of (.*)$", result.stdout, re.M) == ["45.9 MPa"] * 3
    jumps = re.findall(r"^jump at (.*)$", result.stdout, re.M)
    assert jumps == ["86 MPa to 0.00960", "114 MPa to 0.01836", "142 MPa to 0.02713"]


def test_fenicsx_bursts_where_the_closed_forms_do(tmp_path):
    result = follow(section("fenicsx.md", "Self-tests"), tmp_path)
    assert re.findall(r"^(\d+),1,", result.stdout, re.M) == ["172", "228", "284", "738", "959"]


def test_calculix_gives_the_sheared_crystals_table_in_the_pages_frame(tmp_path):
    text = section("self-tests.md", "The sheared crystal").replace("−", "-")
    first, second, *forces = table(text, 4)
    frame = f"*ORIENTATION, NAME=FRAME\n{str(first[1:] + second[1:])[1:-1]}\n*SOLID SECTION"
    deck = (ROOT / "examples/calculix/crystal.inp").read_text().replace("40, 60, 20", "0, 0, 0")
    (tmp_path / "cube.inp").write_text(
        deck.replace("*SOLID SECTION", f"{frame}, ORIENTATION=FRAME")
    )
    subprocess.run(
        [TDP, "run", "cube.inp", "--no-fields", "--out", "out"], cwd=tmp_path, check=True
    )
    printed = re.findall(
        r"total force .* set PULLED .*\s+(.*)", (tmp_path / "out/job.dat").read_text()
    )
    assert len(printed) == 1000 and len(forces) == 4
    for increment, *expected in forces:
        found = list(map(float, printed[int(increment) - 1].split()))
        assert found == pytest.approx(expected, rel=1e-4)
