"""Starts MPI in the order that the dolfinx at hand needs, and refuses another MPI's launcher."""

import importlib
import os
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

# Where Open MPI's mpirun, MPICH's mpiexec and Slurm's srun say how many processes they started.
LAUNCHED = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS")


def start_mpi() -> None:
    """Must come before any import of dolfinx or PETSc."""
    if find_spec("dolfinx") is None:
        raise ModuleNotFoundError(name="dolfinx")
    if _dolfinx_is_the_wheel():
        # Its MPICH would abort while starting, with a message about PMIx.
        if "OMPI_COMM_WORLD_SIZE" in os.environ:
            _refuse("Open MPI's launcher started this run, but this dolfinx uses MPICH")
        importlib.import_module("dolfinx_solver")
    from mpi4py import MPI

    if not MPI.Is_initialized() or MPI.COMM_WORLD.size > 1:
        return
    # The first that is set is the nearest launcher: mpirun may itself run under srun.
    variable = next((name for name in LAUNCHED if name in os.environ), None)
    # `srun --pty` gives a shell, in which one process is what the user asks for.
    if variable is None or (variable.startswith("SLURM") and "SLURM_PTY_PORT" in os.environ):
        return
    count = os.environ[variable]
    if count.isdigit() and int(count) > 1:
        _refuse(
            f"the launcher started {count} processes, but {MPI.get_vendor()[0]} sees each as a "
            f"separate run of one rank (if you mean that, unset {variable})"
        )


def import_dolfinx() -> None:
    """It passes the command line to C++, and fails on names that the locale cannot decode."""
    arguments = sys.argv
    sys.argv = [os.fsencode(argument).decode(errors="replace") for argument in arguments]
    try:
        importlib.import_module("dolfinx")
    finally:
        sys.argv = arguments


def _dolfinx_is_the_wheel() -> bool:
    """Not if the user's own comes first on the path, even with the wheel installed too."""
    ours, wheel = (find_spec(name) for name in ("dolfinx", "dolfinx_solver"))
    if not (ours and ours.origin and wheel and wheel.origin):
        return False
    return Path(ours.origin).parents[1] == Path(wheel.origin).parents[1]


def _refuse(fault: str) -> NoReturn:
    """Every process speaks, since they cannot reach each other."""
    beside = Path(sys.executable).with_name("mpiexec")
    launcher = beside if _dolfinx_is_the_wheel() else "the one that mpi4py was built with"
    sys.exit(f"tdp: error: {fault}. Use the launcher of this Python's own MPI: {launcher}")
