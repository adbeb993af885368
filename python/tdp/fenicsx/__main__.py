"""`python3 -m tdp.fenicsx MESH`."""

import contextlib
import io
import sys

from mpi4py import MPI

from .interrupt import StopRequest
from .mesh_case import mesh_case
from .options import parser
from .process import exit_status
from .run import run


def run_mesh(comm: MPI.Comm, stop: StopRequest) -> None:
    with contextlib.redirect_stdout(sys.stdout if comm.rank == 0 else io.StringIO()):
        options = parser().parse_args()
    run(lambda laboratory: mesh_case(options, laboratory), comm, stop)


def main() -> int:
    return exit_status(run_mesh)


if __name__ == "__main__":
    sys.exit(main())
