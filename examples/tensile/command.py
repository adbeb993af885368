"""The command line of both examples, and the steps around a solver's run."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import Refusal
from .curve import Increment, write_curve
from .folder import make_room
from .gauge import Gauge
from .library import ROOT, find_library
from .mesh import Mesh, read_mesh
from .self_test import check_bar

GAUGES = {"bar": (-5.0, 5.0, 1.0), "dogbone": (-7.0, 7.0, 0.5)}


@dataclass(frozen=True)
class Job:
    input: Path
    mesh: Mesh
    gauge: Gauge
    library: Path
    out: Path
    is_self_test: bool


def parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("specimen", choices=GAUGES, help="the bar is the self-test")
    add("--input", type=Path, metavar="FILE", help="your copy of the specimen's input file")
    add("--mesh", type=Path, metavar="FILE", help="an .inp with the node sets HELD and PULLED")
    add("--gauge", type=float, nargs=3, metavar=("X0", "X1", "SECTION"), help="needed with --mesh")
    add("--library", type=Path, metavar="FILE", help="libtdp.so (default: the one installed)")
    add("--out", type=Path, metavar="FOLDER", help="default: results/SOLVER-SPECIMEN")
    add("--overwrite", action="store_true", help="replace the files of an earlier run")
    return parser


def run(
    options: argparse.Namespace,
    default_input: Path,
    prepare: Callable[[Job], Iterable[Increment]],
    written: Sequence[str] = (),
) -> None:
    """`prepare` checks the job at once, but touches the files `written` only when iterated."""
    try:
        job = _job(options, default_input)
        increments = prepare(job)
        inputs = [job.input, job.library, *filter(None, [options.mesh])]
        make_room(job.out, ["curve.csv", *written], inputs, options.overwrite)
        curve = write_curve(job.out / "curve.csv", increments)
        print(f"{len(curve)} increments are in {job.out / 'curve.csv'}")
        if job.is_self_test:
            print(check_bar(curve))
    except (Refusal, OSError) as error:
        sys.exit(f"tdp: error: {error}")


def _job(options: argparse.Namespace, default_input: Path) -> Job:
    if options.mesh and not options.gauge:
        raise Refusal("--mesh needs --gauge X0 X1 SECTION")
    mesh = read_mesh(options.mesh or ROOT / "decks" / options.specimen / "mesh.inp")
    return Job(
        input=options.input or default_input,
        mesh=mesh,
        gauge=Gauge(mesh, *(options.gauge or GAUGES[options.specimen])),
        library=find_library(options.library),
        out=options.out or Path("results", f"{default_input.parent.name}-{options.specimen}"),
        is_self_test=options.specimen == "bar",
    )
