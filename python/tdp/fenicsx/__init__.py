"""The paper's finite-element solver (its Appendix A) on FEniCSx, with tdp as the material.

`Solver` takes your own function space and boundary conditions. `TensileTest` sets up the
paper's test on a mesh, and `python3 -m tdp.fenicsx` runs that with output and checkpoints.

Each subpackage imports only those before it: `fem`, `linear`, `newton`, `io` and `tensile`.
"""

from ._released import keep_released_modules
from .startup import import_dolfinx, start_mpi

try:
    start_mpi()
    import_dolfinx()
    from .compat import displacement_space
    from .newton.solver import Solver
    from .parallel import RunError
    from .tensile import Specimen, TensileTest, read_specimen
except ModuleNotFoundError as error:
    raise ImportError(
        f"tdp.fenicsx needs the module {error.name}. Get it in one of these ways:\n"
        "- On Debian: install python3-dolfinx, python3-scipy and libopenblas0,\n"
        "  and use /usr/bin/python3.\n"
        "- With conda-forge's fenics-dolfinx, or a dolfinx of your own: in tdp's checkout,\n"
        '  `pip install ".[fenicsx]"`.\n'
        "- With neither, in a new virtual environment of Python 3.12 or later: the same with\n"
        "  [dolfinx], which takes a community's wheel."
    ) from None

keep_released_modules()

__all__ = ["RunError", "Solver", "Specimen", "TensileTest", "displacement_space", "read_specimen"]
