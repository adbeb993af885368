"""What the laboratory raises and warns of, besides Python's own `OSError` and `TypeError`."""

from .._material import Error


class InputError(Error):
    """A keyword, a constant or the contents of a file cannot be used."""


class ProgramError(RuntimeError):
    """Gmsh, CalculiX or FEniCSx is missing, or cannot serve."""


class SolverError(RuntimeError):
    """A solver did not reach the end. What converged is in the folder, which `open_run` opens."""


class ResultWarning(UserWarning):
    """What the command prints as a warning: the results may not mean what you expect."""
