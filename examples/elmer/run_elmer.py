"""Runs a specimen in Elmer, from the .sif of its name, and writes its curve."""

import re
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import elmer_mesh
from elmer_process import converged_steps, run_solver
from elmer_sif import check_sif
from tensile import Refusal, command
from tensile.curve import Increment
from tensile.gripped import Gauge

WRITTEN = ["case.sif", "libtdp.so", "elmer.log", "gauge.dat", "gauge.dat.names"]
WRITTEN += [f"mesh/{name}" for name in elmer_mesh.FILES]


def prepare(solver: str, job: command.Job) -> Iterator[Increment]:
    program = shutil.which(solver)
    if not program:
        raise Refusal(f"{solver} is not a program; name your ElmerSolver with --solver")
    sif = job.input.read_bytes()
    check_sif(sif.decode(errors="replace"), job.library)
    return increments(Path(program).absolute(), sif, job.library.read_bytes(), job)


def increments(program: Path, sif: bytes, library: bytes, job: command.Job) -> Iterator[Increment]:
    (job.out / "case.sif").write_bytes(sif)
    # A copy, because a .sif file cannot hold every path.
    (job.out / "libtdp.so").write_bytes(library)
    sets = job.mesh.sets
    ends = set(job.gauge.weights) - sets["PULLED"]
    boundaries = [sets["HELD"], sets["PULLED"], ends, sets.get("PIN"), sets.get("GUIDE")]
    elmer_mesh.write_mesh(job.out / "mesh", job.mesh, [nodes or set() for nodes in boundaries])
    (job.out / "gauge.dat").touch()
    with (job.out / "gauge.dat").open() as table, closing(run_solver(program, job.out)) as log:
        for number, iterations in enumerate(converged_steps(log), 1):
            if number == 1:
                check_columns(job.out / "gauge.dat.names")
            yield Increment(number, *measure(job.gauge, table, number), iterations)


def check_columns(names: Path) -> None:
    columns = r"7: displacement 1\s+8: displacement loads 1\s"
    if not names.exists() or not re.search(columns, names.read_text(errors="replace")):
        raise Refusal("gauge.dat must hold `Displacement 1`, then `Displacement Loads 1`")


def measure(gauge: Gauge, table: Iterable[str], step: int) -> tuple[float, float]:
    """Reads a step's rows: step, boundary, node, x, y, z, displacement and force."""
    nodes = {*gauge.weights, *gauge.grip}
    cells = [line.split() for line in islice(table, len(nodes))]
    rows = {int(row[2]): row for row in cells if int(row[0]) == step}
    if rows.keys() != nodes:
        raise Refusal("`Save Line` must be set on boundaries 2 and 3, and on no other")
    return (
        gauge.strain(lambda node: float(rows[node][6])),
        gauge.stress(lambda node: float(rows[node][7])),
    )


if __name__ == "__main__":
    parser = command.parser(__doc__, ["bar", "shear", "dogbone"])
    parser.add_argument("--solver", default="ElmerSolver", metavar="PROGRAM")
    options = parser.parse_args()
    sif = Path(__file__).resolve().with_name(f"{options.specimen}.sif")
    command.run(options, sif, partial(prepare, options.solver), WRITTEN)
