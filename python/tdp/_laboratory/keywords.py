"""Each call's keywords. They are the command's flags with `_` for `-`, and `--help` explains them."""

import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal, TypedDict

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
else:

    class Unpack:
        """Python 3.10 has none, and takes the keywords as untyped."""

        def __class_getitem__(cls, keywords: object) -> object:
            return object


PathLike = str | os.PathLike[str]
Numbers = Sequence[float]
Shape = Literal["bar", "dogbone", "plate", "crystal", "polycrystal", "pillar"]
Parameter = Literal["threshold", "hardening", "poisson", "size", "increment", "gauge_length"]
CurveKind = Literal["simulated", "measured"]
SolverName = Literal["calculix", "fenicsx"]


def located(path: PathLike) -> Path:
    """With `~` replaced, as a shell does for the command, and for any later working folder."""
    return Path(path).expanduser().absolute()


class FolderKeywords(TypedDict, total=False):
    out: PathLike
    overwrite: bool


class ColumnKeywords(TypedDict, total=False):
    strain: str | int
    stress: str | int
    percent: bool
    area: float | str
    gauge_length: float | str
    sheet: str | int


class StatsKeywords(TypedDict, total=False):
    young: float
    xmin: float
    cut: float
    plateau_end: float
    kind: CurveKind


class BandKeywords(TypedDict, total=False):
    least_strain: float
    line: float


class MaterialKeywords(TypedDict, total=False):
    young: float
    poisson: float
    yield_stress: float
    hardening: float
    threshold: float
    extension: Numbers
    back_stress: Numbers | Sequence[Numbers]
    large_strain: bool
    lattice: Literal["fcc", "bcc", "bcc112"]
    cubic: Numbers
    critical_stress: float
    latent: float
    direction: Numbers
    angles: Numbers


class LoadingKeywords(TypedDict, total=False):
    increment: float
    final_strain: float
    final_stress: float
    cycles: int


class SpecimenKeywords(TypedDict, total=False):
    mesh: PathLike
    length: float
    width: float
    thickness: float
    head_width: float
    fillet: float
    size: float
    machine_stiffness: float


class SolverKeywords(TypedDict, total=False):
    solver: SolverName
    ccx: PathLike
    threads: int
    python: PathLike


class EngineKeywords(SolverKeywords, total=False):
    ranks: int
    events: bool
    iterative: bool
    fields_every: int


class PointKeywords(FolderKeywords, MaterialKeywords, LoadingKeywords, total=False):
    triaxiality: float
    path: PathLike


class DeckKeywords(
    FolderKeywords, MaterialKeywords, LoadingKeywords, SpecimenKeywords, total=False
):
    axis: str | Numbers
    gauge_length: float
    hole: float
    elements: Literal["tet", "hex"]
    angle: float
    grains: int
    seed: int
    control: Literal["displacement", "force"]
    compression: bool
    run_up: int


class RunKeywords(FolderKeywords, EngineKeywords, total=False):
    no_fields: bool
    keep_frequency: bool
    restart: PathLike
    axis: str | Numbers
    gauge: Numbers
    section: float


class ReportKeywords(FolderKeywords, ColumnKeywords, StatsKeywords, BandKeywords, total=False):
    compare: PathLike | Iterable[PathLike]
    frames: int


class SweepKeywords(DeckKeywords, BandKeywords, EngineKeywords, total=False):
    jobs: int
    xmin: float
    cut: float


class FitKeywords(FolderKeywords, ColumnKeywords, SpecimenKeywords, SolverKeywords, total=False):
    young: float
    poisson: float
    law: Literal["linear", "voce", "ludwik"]
    kind: CurveKind
    bands: int
    parallel_length: float
