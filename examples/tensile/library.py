"""Finds the tdp library, and asks it about a material's constants."""

import ctypes
import importlib
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from . import Refusal

# The checkout, or PREFIX/share/tdp.
ROOT = Path(__file__).resolve().parents[2]
STATE_VARIABLES = 16
# The first constant of a crystal.
CRYSTAL = -2


def find_library(named: Path | None) -> Path:
    if name := named or os.environ.get("TDP_LIBRARY"):
        candidates = [Path(name)]
    else:
        with suppress(ImportError, AttributeError):
            return Path(importlib.import_module("tdp").library_path())
        target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
        candidates = [target / "release/libtdp.so", ROOT.parent.parent / "lib/libtdp.so"]
    for candidate in candidates:
        if candidate.is_file():
            return candidate.resolve()
    places = " or ".join(map(str, candidates))
    raise Refusal(f"the tdp library is not at {places}; name it with --library")


def check_material(
    library: Path, constants: Sequence[float], state_variables: int, has_coordinates: bool = False
) -> None:
    """Kratos and Elmer do not stop for a material that the UMAT refuses."""
    needs = _needs(library, constants)
    if state_variables < needs.state_variables:
        raise Refusal(
            f"there are {state_variables} state variables; declare {needs.state_variables}"
        )
    if needs.coordinates and not has_coordinates:
        raise Refusal("a threshold field needs coordinates, which this solver does not pass")


def is_crystal(constants: Sequence[float]) -> bool:
    return len(constants) > 0 and constants[0] == CRYSTAL


def has_switch(library: Path, constants: Sequence[float], code: int) -> bool:
    """A number is a code, and not a seed or a modulus, if those before it are a whole material."""
    for at, constant in enumerate(constants):
        if constant == code:
            with suppress(Refusal):
                _needs(library, constants[:at])
                return True
    return False


class _Needs(NamedTuple):
    state_variables: int
    coordinates: bool


def _needs(library: Path, constants: Sequence[float]) -> _Needs:
    tdp = ctypes.CDLL(str(library))
    if not hasattr(tdp, "tdp_material_new"):
        raise Refusal(f"{library} is not the tdp library")
    new = tdp.tdp_material_new
    if is_crystal(constants):
        new, constants = tdp.tdp_crystal_new, constants[1:]
    material, message = ctypes.c_void_p(), ctypes.create_string_buffer(512)
    if new(
        (ctypes.c_double * len(constants))(*constants),
        ctypes.c_size_t(len(constants)),
        ctypes.byref(material),
        message,
        ctypes.c_size_t(len(message)),
    ):
        raise Refusal(message.value.decode())
    size = max(STATE_VARIABLES, tdp.tdp_material_state_size(material))
    needs_position = tdp.tdp_state_init(material, None, (ctypes.c_double * size)())
    tdp.tdp_material_free(material)
    return _Needs(size, bool(needs_position))
