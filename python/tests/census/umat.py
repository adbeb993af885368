"""A library's `umat_`, for all the points of a mesh at once."""

import ctypes
import functools
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[3]
BUILT = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"


@functools.cache
def _loop():
    with tempfile.TemporaryDirectory() as folder:
        source, built = Path(__file__).with_name("points.c"), f"{folder}/points.so"
        flags = "-O2", "-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/include"
        subprocess.run(["cc", *flags, source, "-o", built], check=True)
        loop = ctypes.CDLL(built).call_each
    loop.restype = ctypes.c_double
    loop.argtypes = [ctypes.c_void_p, ctypes.c_int32, *[ctypes.c_void_p] * 8]
    return loop


class Umat:
    """`shape` is NDI and NSHR."""

    def __init__(self, constants, shape=(3, 3), variables=16, library=None):
        self.constants, self.variables = np.array(constants, dtype=float), variables
        self._sizes = np.array([*shape, sum(shape), variables, len(constants)], dtype=np.int32)
        path = library or os.environ.get("TDP_LIBRARY", BUILT / "libtdp.so")
        self._entry = ctypes.cast(ctypes.CDLL(str(path)).umat_, ctypes.c_void_p)

    def __call__(self, strain, stress, state, gradients=(None, None)):
        """The new stress and state, and ∂σᵢ/∂εⱼ at [point, i, j]; or nothing, if it is refused."""
        stress, state = stress.copy(), state.copy()
        tangent = np.empty((*stress.shape, stress.shape[1]))
        by_columns = [None if f is None else f.swapaxes(1, 2).copy() for f in gradients]
        arrays = self._sizes, self.constants, strain, *by_columns, stress, state, tangent
        addresses = [None if array is None else array.ctypes.data for array in arrays]
        if _loop()(self._entry, len(stress), *addresses) == 1:
            return stress, state, tangent.swapaxes(1, 2)
