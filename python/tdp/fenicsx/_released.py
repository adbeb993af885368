"""The modules that releases have documented, or defined public names in, under their old paths."""

import importlib
import sys

MOVED = {
    "checkpoint": "io.checkpoint",
    "condensed": "linear.condensed",
    "discretisation": "fem.discretisation",
    "events": "newton.events",
    "frames": "io.frames",
    "machine": "newton.machine",
    "meshes": "tensile.specimen",
    "mounting": "io.messages",
    "solver": "newton.solver",
    "stepping": "newton.stepping",
    "whole_matrix": "linear.whole_matrix",
}


def keep_released_modules() -> None:
    package = sys.modules["tdp.fenicsx"]
    for old, new in MOVED.items():
        module = importlib.import_module(f"tdp.fenicsx.{new}")
        sys.modules[f"tdp.fenicsx.{old}"] = module
        setattr(package, old, module)
