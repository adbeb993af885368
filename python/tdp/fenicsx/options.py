"""The command line of `python3 -m tdp.fenicsx`."""

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from .case import Settings
from .parallel import RunError


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        # Before Python 3.14, -4e-5 and -1,1,0 would be taken for flags.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise RunError(f"{message} (see --help)")


def number(
    kind: Callable[[str], float], valid: Callable[[float], bool], allowed: str
) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not (math.isfinite(value) and valid(value)):
            raise argparse.ArgumentTypeError(f"{text!r} must be {allowed}")
        return value

    return convert


def parser() -> Parser:
    result = Parser(
        prog="python3 -m tdp.fenicsx",
        description="Pulls a specimen along its axis, on any number of MPI ranks. "
        "The same command again resumes a run that was stopped, or extends a finished one.",
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    add = result.add_argument
    count = number(int, lambda n: n >= 1, "a whole number, 1 or more")
    not_negative = number(float, lambda x: x >= 0, "0 or more")
    add("mesh", type=Path, help="tetrahedra or linear hexahedra, in the format of Gmsh or Abaqus")
    add("--out", type=Path, default=Path("results/fenicsx"), help="the result folder")
    add("--overwrite", action="store_true", help="start again, replacing the run in the folder")
    add("--increments", type=count, default=6000, help="how many increments")
    moves = number(float, lambda x: x != 0, "a number other than 0")
    add("--displacement", type=moves, default=4e-5, help="of the pulled face, per increment")
    add("--young", type=float, default=200e3, help="Young's modulus E")
    add("--poisson", type=float, default=0.3, help="Poisson's ratio")
    add("--yield-stress", type=float, default=100.0, help="the initial yield stress")
    add("--hardening", type=float, default=10e3, help="the hardening modulus H")
    add("--threshold", type=float, default=2e-4, help="the least burst, dp_min")
    add("--extension", type=float, nargs="+", default=[], metavar="X", help="further constants")
    add("--axis", help="x, y, z, or a direction such as 1,1,0, if not the mesh's length")
    add(
        "--gauge",
        type=number(float, math.isfinite, "a number"),
        nargs=2,
        metavar=("FROM", "TO"),
        help="along the axis, if not the parallel length",
    )
    add(
        "--section",
        type=number(float, lambda x: x > 0, "more than 0"),
        metavar="AREA",
        help="what the force is divided by, if not the gauge's volume over its length",
    )
    add("--sliding", action="store_true", help="hold the end faces along the axis alone")
    add(
        "--fields-every",
        type=count,
        default=200,
        metavar="N",
        help="increments between ParaView frames",
    )
    add(
        "--checkpoint-seconds",
        type=not_negative,
        default=Settings.checkpoint_seconds,
        metavar="S",
        help="between checkpoints",
    )
    add(
        "--events",
        action="store_true",
        help="step from burst to burst, as far as the increments would go",
    )
    methods = result.add_mutually_exclusive_group().add_argument
    methods("--iterative", action="store_true", help="factorise nothing, for the least memory")
    methods("--baseline", action="store_true", help="factorise everything at every iteration")
    return result
