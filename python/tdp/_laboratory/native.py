"""Loads the compiled laboratory when it is first needed. The material works without it."""

import functools
import importlib.machinery
import importlib.util
import sys
import sysconfig
from typing import Any

from .._library import PACKAGE, RELEASE_BUILD, file_name, version

MODULE = "tdp_python"
FILE = file_name(MODULE)
ADVICE = "run `make build`, or install tdp again"


@functools.cache
def native() -> Any:
    if sys.implementation.name != "cpython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise ImportError("tdp's laboratory needs CPython, in its usual build with the GIL")
    places = [folder / FILE for folder in (PACKAGE, RELEASE_BUILD)]
    path = next((str(place) for place in places if place.is_file()), None)
    if path is None:
        raise ImportError(f"tdp's laboratory is not at {' or '.join(map(str, places))}; {ADVICE}")
    loader = importlib.machinery.ExtensionFileLoader(MODULE, path)
    spec = importlib.machinery.ModuleSpec(MODULE, loader, origin=path)
    module = importlib.util.module_from_spec(spec)
    loader.exec_module(module)
    if version() != module.VERSION:
        raise ImportError(f"{path} is of tdp {module.VERSION}, and not {version()}; {ADVICE}")
    return module
