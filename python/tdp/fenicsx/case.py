"""What a run is to do. Every rank has it, and it holds nothing that is as large as the mesh."""

from dataclasses import dataclass
from pathlib import Path

from .._material import Material
from .fem.loads import Loads
from .io.messages import MeshArrays, Weights
from .newton.stepping import Step


@dataclass(frozen=True)
class Settings:
    events: bool
    iterative: bool
    fields_every: int
    baseline: bool = False
    checkpoint_seconds: float = 20.0
    shows_progress: bool = False


@dataclass(frozen=True)
class Case:
    material: Material
    mesh: MeshArrays
    loads: Loads
    steps: list[Step]
    folder: Path
    # Whether the folder holds this run, with a checkpoint.
    resumes: bool
    settings: Settings
    # Of the instruments, if the test is known before the elastic solution is.
    weights: Weights | None = None
