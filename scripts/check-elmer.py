#!/usr/bin/env python3
"""Runs examples/elmer in your ElmerSolver, and fails on a wrong number or a missing refusal."""

import argparse
import csv
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "examples/elmer"
REFERENCE = ROOT / "tests/data/coarse_dogbone_curve.csv"
SHORT = {"Intervals = 3200": "Intervals = 3"}


def column(path: Path, name: str) -> list[float]:
    with path.open() as file:
        return [float(row[name]) for row in csv.DictReader(file)]


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"check-elmer: failed: {failure}")


class Checks:
    def __init__(self, flags: list[str], folder: Path) -> None:
        self.flags, self.sif, self.out = flags, folder / "edited.sif", folder / "out"
        self.curve = self.out / "curve.csv"

    def run(self, specimen: str, edits: dict[str, str], refusal: str = "") -> None:
        """Runs an edited copy of an example, which must succeed or else give `refusal`."""
        text = (EXAMPLE / f"{specimen}.sif").read_text()
        for old, new in edits.items():
            require(old in text, f"{specimen}.sif has no `{old}`")
            text = text.replace(old, new)
        self.sif.write_text(text)
        command: list[str | Path] = [sys.executable, EXAMPLE / "run_elmer.py", specimen]
        command += [*self.flags, "--input", self.sif, "--out", self.out, "--overwrite"]
        result = subprocess.run(command, capture_output=True, text=True)
        require(
            result.returncode == bool(refusal) and refusal in result.stderr,
            f"the {specimen} should {f'be refused for `{refusal}`' if refusal else 'run'}, "
            f"but ended with status {result.returncode}\n{result.stderr}",
        )

    def bar(self) -> str:
        self.run("bar", {})
        strain, stress = column(self.curve, "strain"), column(self.curve, "stress")
        steps = pairwise(zip(strain, stress, strict=True))
        bursts = [(a, 200e3 * (f - e) - (b - a)) for (e, a), (f, b) in steps if b < a]
        # An increment is worth 0.08 MPa.
        require(len(bursts) == 3 and 148.074 < bursts[0][0] < 148.154, f"the bursts are {bursts}")
        require(all(45.860 < drop < 45.941 for _, drop in bursts), f"the bursts are {bursts}")
        return f"the bar drops by {bursts[0][1]:.3f} MPa from {bursts[0][0]:.3f} MPa"

    def sheared_cube(self) -> str:
        self.run("shear", {})
        return f"the sheared cube ends at a strain of {column(self.curve, 'strain')[-1]:.5f}"

    def load_at_time_zero(self) -> str:
        self.run("bar", SHORT | {"4e-6 * tx": "1e-3 + 4e-6 * tx"}, "no drop")
        stress = column(self.curve, "stress")[0]
        require(abs(stress - 20.08) < 1e-6, f"a strain of 1.004e-4 gives {stress} MPa")
        return "a load at time 0 is applied elastically"

    def iteration_limit(self) -> str:
        # Increments of 8 MPa: the 19th bursts, and needs a second solve.
        abort = "Max Iterations = 2\n  Nonlinear System Abort Not Converged = True"
        edits = {"4e-6 * tx": "4e-4 * tx", "Intervals = 3200": "Intervals = 20"}
        self.run("bar", edits | {"Max Iterations = 500": "Max Iterations = 2"}, "19 did not conv")
        require(len(column(self.curve, "stress")) == 18, "the curve should end at increment 18")
        self.run("bar", edits | {"Max Iterations = 500": abort}, "tdp: error")
        require(len(column(self.curve, "stress")) == 18, "the curve should end at increment 18")
        return "an unconverged increment is an error, and is not in the curve"

    def refusals(self) -> str:
        constants = "(5) = Real 200000 0.3 100 10000 2e-4"
        field = {constants: constants.replace("5", "9") + " 11 0.5 1 7", "Integer 5": "Integer 9"}
        cases = [
            ({"200000 0.3": "200000 0.7"}, "Poisson's ratio"),
            (field, "threshold field"),
            ({"Integer 5": "Integer 4"}, "5 are given"),
            ({"200000 0.3": "$young 0.3"}, "plain numbers"),
            ({"Integer 16": "Integer 5"}, "declare 16"),
            ({"Large Deflection": "! Large Deflection"}, "Large Deflection = False"),
            ({"Conditions = False": "Conditions = True"}, "Dirichlet Conditions = False"),
            ({"Header": 'Include "more.sif"\nHeader'}, "without `Include`"),
            ({"Nonlinear System Max Iterations = 500": ""}, "1 did not converge"),
            ({"Output Level = 5": "Output Level = 4"}, "Max Output Level"),
            ({"Calculate Loads = True": ""}, "Displacement Loads 1"),
            ({'"4e-6 * tx"': '"4e-6 * unknown"'}, "did not report its end"),
            (
                {'"gauge"\n  Target Boundaries(1) = 3': '"gauge"\n  Target Boundaries(1) = 9'},
                "Save",
            ),
            ({}, "self-test failed: no drop"),
        ]
        for edits, refusal in cases:
            self.run("bar", SHORT | edits, refusal)
        return f"{len(cases)} wrong inputs are refused"

    def dogbone(self, increments: int) -> str:
        self.run("dogbone", {"Intervals = 1500": f"Intervals = {increments}"})
        ours, theirs = column(self.curve, "stress"), column(REFERENCE, "stress")[:increments]
        require(len(ours) == increments, f"the dogbone has {len(ours)} increments")
        differences = [abs(a - b) for a, b in zip(ours, theirs, strict=True)]
        largest = max(differences)
        require(all(d < 1e-3 for d in differences), f"the dogbone is off by {largest:.2g} MPa")
        slope = ours[0] / column(self.curve, "strain")[0]
        require(math.isclose(slope, 200e3, rel_tol=0.01), f"the dogbone's slope is {slope}")
        return f"the dogbone is within {largest:.2g} MPa of the reference to increment {increments}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", metavar="ELMERSOLVER")
    parser.add_argument("--library", metavar="FILE", help="libtdp.so (default: the one installed)")
    parser.add_argument("--increments", type=int, default=824, help="of the dogbone, up to 824")
    options = parser.parse_args()
    if not 1 <= options.increments <= 824:
        parser.error("--increments must be from 1 to 824")
    flags = [f"--solver={options.solver}"]
    flags += [f"--library={options.library}"] if options.library else []
    with tempfile.TemporaryDirectory() as folder:
        checks = Checks(flags, Path(folder))
        steps: list[Callable[[], str]] = [
            checks.bar,
            checks.sheared_cube,
            checks.load_at_time_zero,
            checks.iteration_limit,
            checks.refusals,
            lambda: checks.dogbone(options.increments),
        ]
        for step in steps:
            print(f"ok: {step()}", flush=True)


if __name__ == "__main__":
    main()
