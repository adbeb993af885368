"""Time-discontinuous plasticity on NumPy arrays.

`Material` and `Crystal` update material points. `read_curve`, `deck`, `run`, `open_run`, `sweep` and
`fit` do what the `tdp` command does, and return arrays and figures.

>>> import numpy as np, tdp
>>> material = tdp.Material([200e3, 0.3, 100, 10e3, 2e-4])
>>> strain = np.array([[5e-4], [1e-3]])
>>> stress, state = np.zeros((2, 1)), material.initial_state(2)
>>> material.update(strain, stress, state, stress_state=tdp.StressState.TRUSS)
>>> stress.round(2).ravel().tolist()
[100.0, 104.76]
"""

from ._command import command_path
from ._crystal import Crystal
from ._laboratory.curves import Curve, Stats, read_curve
from ._laboratory.decks import Deck, deck
from ._laboratory.errors import InputError, ProgramError, ResultWarning, SolverError
from ._laboratory.figures import Figure
from ._laboratory.plots import plot_curves, plot_drops
from ._laboratory.runs import Bands, Run, open_run, report, run
from ._laboratory.studies import Fit, Sweep, fit, point, sweep
from ._library import library_path, vector_path, version
from ._material import STATE_SIZE, Error, Material, Measure, PointError, State, StressState

__version__ = version()
__all__ = [
    "STATE_SIZE",
    "Bands",
    "Crystal",
    "Curve",
    "Deck",
    "Error",
    "Figure",
    "Fit",
    "InputError",
    "Material",
    "Measure",
    "PointError",
    "ProgramError",
    "ResultWarning",
    "Run",
    "SolverError",
    "State",
    "Stats",
    "StressState",
    "Sweep",
    "command_path",
    "deck",
    "fit",
    "library_path",
    "open_run",
    "plot_curves",
    "plot_drops",
    "point",
    "read_curve",
    "report",
    "run",
    "sweep",
    "vector_path",
]
