"""The specimens that the examples run."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .curve import Increment
from .library import ROOT
from .self_test import check_bar, check_crystal, check_sheared_cube

X, Z = 0, 2
CUBE = Path(__file__).with_name("cube.inp")


class Specimen(NamedTuple):
    mesh: Path
    # Along which the gauge runs: x in tension, and across the layers in shear.
    axis: int
    # Whose reaction gives the stress. It must be HELD if a force acts on PULLED.
    grip: str
    # Its start and end along the axis, and its section, unless tdp is to find them.
    gauge: tuple[float, float, float] | None
    self_test: Callable[[list[Increment]], str] | None


SPECIMENS = {
    "bar": Specimen(ROOT / "decks/bar/mesh.inp", X, "PULLED", (-5, 5, 1), check_bar),
    "shear": Specimen(CUBE, Z, "HELD", (0, 1, 1), check_sheared_cube),
    "crystal": Specimen(CUBE, Z, "PULLED", (0, 1, 1), check_crystal),
    "dogbone": Specimen(ROOT / "decks/dogbone/mesh.inp", X, "PULLED", (-7, 7, 0.5), None),
}
