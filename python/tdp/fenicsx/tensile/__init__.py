"""The tensile test: a specimen, its grips, its extensometer and its load cell."""

from .specimen import Specimen, read_specimen
from .test import TensileTest

__all__ = ["Specimen", "TensileTest", "read_specimen"]
