"""The command line of the examples, and the steps around a solver's run."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import Refusal
from .curve import Increment, write_curve
from .folder import make_room
from .gripped import Gauge, Mesh, grip_specimen
from .library import find_library
from .program import find_program
from .specimens import SPECIMENS


@dataclass(frozen=True)
class Job:
    specimen: str
    input: Path
    mesh: Mesh
    gauge: Gauge
    library: Path
    out: Path


def parser(
    description: str | None, specimens: Iterable[str] = SPECIMENS
) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("specimen", choices=specimens, help="all but the dogbone are self-tests")
    add("--input", type=Path, metavar="FILE", help="your copy of the specimen's input file")
    add("--mesh", type=Path, metavar="FILE", help="yours, in the format of Abaqus or Gmsh")
    add(
        "--gauge", type=float, nargs=3, metavar=("X0", "X1", "SECTION"), help="if not the usual one"
    )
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
        if self_test := SPECIMENS[job.specimen].self_test:
            print(self_test(curve))
    except (Refusal, OSError) as error:
        sys.exit(f"tdp: error: {error}")


def _job(options: argparse.Namespace, default_input: Path) -> Job:
    specimen, library = SPECIMENS[options.specimen], find_library(options.library)
    if options.mesh or options.gauge:
        specimen = specimen._replace(mesh=options.mesh or specimen.mesh, gauge=options.gauge)
    mesh, gauge = grip_specimen(find_program(library), specimen)
    return Job(
        specimen=options.specimen,
        input=options.input or default_input,
        mesh=mesh,
        gauge=gauge,
        library=library,
        out=options.out or Path("results", f"{default_input.parent.name}-{options.specimen}"),
    )
