"""Runs a specimen in code_aster, from the .comm of its name, and writes its curve."""

import argparse
import shutil
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from aster_comm import check_comm
from aster_mesh import mesh_text
from aster_process import FILES, run_solver
from aster_tables import read_increments
from tensile import Refusal, command
from tensile.curve import Increment


def prepare(options: argparse.Namespace, job: command.Job) -> Iterator[Increment]:
    program = shutil.which(options.solver)
    if not program:
        raise Refusal(f"{options.solver} is not a program; name your run_aster with --solver")
    if "GAUGE" in job.mesh.sets:
        raise Refusal("the gauge's ends become the group GAUGE, so rename that set of the mesh")
    comm = job.input.read_bytes()
    # The cubes are there to show what the constant 21 does.
    check_comm(comm, job.library, needs_switch=job.specimen not in ("shear", "crystal"))
    return increments(Path(program).absolute(), comm, options.memory, job)


def increments(program: Path, comm: bytes, megabytes: int, job: command.Job) -> Iterator[Increment]:
    (job.out / "case.comm").write_bytes(comm)
    # A copy, because LIBRAIRIE holds only 128 characters.
    shutil.copyfile(job.library, job.out / "libtdp.so")
    groups = job.mesh.sets | {"GAUGE": set(job.gauge.weights)}
    (job.out / "mesh.mail").write_text(mesh_text(job.mesh, groups))
    yield from read_increments(job.out, job.gauge, run_solver(program, job.out, megabytes))


if __name__ == "__main__":
    parser = command.parser(__doc__)
    parser.add_argument("--solver", default="run_aster", metavar="PROGRAM")
    parser.add_argument("--memory", type=int, default=4096, metavar="MB", help="default: 4096")
    options = parser.parse_args()
    comm = Path(__file__).resolve().with_name(f"{options.specimen}.comm")
    command.run(options, comm, partial(prepare, options), FILES)
