"""Time-discontinuous plasticity on NumPy arrays.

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
from ._library import library_path, vector_path, version
from ._material import STATE_SIZE, Error, Material, Measure, PointError, State, StressState

__version__ = version()
__all__ = [
    "STATE_SIZE",
    "Crystal",
    "Error",
    "Material",
    "Measure",
    "PointError",
    "State",
    "StressState",
    "command_path",
    "library_path",
    "vector_path",
]
