"""The compiled laboratory's numbers as NumPy arrays."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

Floats = NDArray[np.float64]
Records: TypeAlias = "np.recarray[Any, Any]"
Table = Sequence[tuple[str, bytes]]
COUNTS = {"row", "rows", "increment", "element", "large_drops", "serrations", "bands"}


def floats(data: bytes) -> Floats:
    """They are read-only, since the laboratory keeps its own copy."""
    return np.frombuffer(data, dtype=np.float64)


def records(table: Table) -> Records:
    kinds = [(name.replace("-", "_"), np.int64 if name in COUNTS else float) for name, _ in table]
    return np.rec.fromarrays([floats(data) for _, data in table], dtype=kinds)


def column(name: str, values: ArrayLike) -> bytes:
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        raise InputError(f"the {name} has masked values; leave those rows out")
    array = np.asarray(values)
    if array.ndim != 1 or array.dtype.kind not in "fiu":
        raise InputError(
            f"the {name} must be one row of real numbers, and is {array.dtype} of shape {array.shape}"
        )
    # The digits that single precision gains on its way to double would hide its rounding.
    if array.dtype.kind == "f" and array.itemsize < 8:
        array = array.astype(str)
    return array.astype(np.float64).tobytes()
