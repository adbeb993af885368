"""Finds the shared library, and declares its C interface."""

import ctypes
import os
import sys
from ctypes import POINTER, c_char_p, c_int32, c_size_t, c_void_p
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
RELEASE_BUILD = Path(
    os.environ.get("CARGO_TARGET_DIR", PACKAGE.parent.parent / "target"), "release"
)


def file_name(crate: str) -> str:
    """That of the shared library which cargo makes of it."""
    return {"win32": "{}.dll", "darwin": "lib{}.dylib"}.get(sys.platform, "lib{}.so").format(crate)


def _find() -> Path:
    name, named = file_name("tdp"), os.environ.get("TDP_LIBRARY")
    candidates = [Path(named)] if named else [PACKAGE / name, RELEASE_BUILD / name]
    for candidate in candidates:
        if candidate.is_file():
            return candidate.resolve()
    raise ImportError(
        f"the tdp library is not at {' or '.join(map(str, candidates))}; "
        "run `cargo build --release`, or name the file in TDP_LIBRARY"
    )


_PATH = _find()
library = ctypes.CDLL(str(_PATH))

for _name, _result, _arguments in [
    ("tdp_version", c_char_p, []),
    ("tdp_vector_path", c_char_p, []),
    ("tdp_status_message", c_char_p, [c_int32]),
    ("tdp_material_new", c_int32, [c_void_p, c_size_t, POINTER(c_void_p), c_char_p, c_size_t]),
    ("tdp_crystal_new", c_int32, [c_void_p, c_size_t, POINTER(c_void_p), c_char_p, c_size_t]),
    ("tdp_material_free", None, [c_void_p]),
    ("tdp_material_state_size", c_size_t, [c_void_p]),
    ("tdp_deform_batch", c_int32, [c_void_p, *[c_int32] * 3, c_size_t, *[c_void_p] * 7, c_int32]),
    ("tdp_break_cycles", c_int32, [c_void_p, c_int32, c_int32, c_size_t, *[c_void_p] * 5]),
    ("tdp_state_init", c_int32, [c_void_p] * 3),
    ("tdp_elastic_stiffness", c_int32, [c_void_p, c_int32, c_void_p]),
    ("tdp_update_batch", c_int32, [c_void_p, c_int32, c_int32, c_size_t, *[c_void_p] * 7, c_int32]),
]:
    getattr(library, _name).restype = _result
    getattr(library, _name).argtypes = _arguments


def library_path() -> Path:
    """The shared library in use, for a solver that loads the UMAT from a file."""
    return _PATH


def version() -> str:
    return library.tdp_version().decode()


def vector_path() -> str:
    """The instructions in use on this processor: avx512, avx2, neon or scalar."""
    return library.tdp_vector_path().decode()


def status_message(status: int) -> str:
    return library.tdp_status_message(status).decode()
