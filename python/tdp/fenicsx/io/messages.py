"""What passes between the solver and `tdp`. Each class has its twin in Rust's `fenicsx::protocol`.

Nodes and cells are places in the mesh, counted from 0. A dof is 3 × node + component.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..newton.stepping import Step

# Both sides change it whenever a message changes.
VERSION = 2

Axis = str | Sequence[float]
Vector = tuple[float, float, float]
# Each node or dof, with its value.
Values = list[tuple[int, float]]
Status = Literal["running", "complete", "failed", "interrupted"]


@dataclass(frozen=True)
class Overrides:
    """What the user gives, in place of what would be found."""

    axis: Axis | None = None
    gauge: Sequence[float] | None = None
    section: float | None = None


@dataclass(frozen=True)
class MeshTest:
    """Whatever must be the same for the run of a bare mesh to go on from a folder."""

    constants: Sequence[float]
    events: bool
    displacement: float
    sliding: bool
    mesh_sha256: str


@dataclass(frozen=True)
class Increment:
    """One that has converged. Only a tensile test has a strain and a stress."""

    number: int
    time: float
    iterations: int
    strain: float | None
    stress: float | None


@dataclass
class Totals:
    increments: int = 0
    iterations: int = 0
    seconds: float = 0.0


@dataclass(frozen=True)
class MeshArrays:
    """A file on rank 0's machine: the points as float64, the cells' nodes as int64, and
    then, if it `is_oriented`, three Bunge angles for each cell as float64."""

    path: Path
    kind: str
    nodes: int
    cells: int
    is_oriented: bool


@dataclass(frozen=True)
class Weights:
    """Along the axis, the strain is the sum of weight × displacement over the `gauge`, and the
    stress is that of weight × force over the `load_cell`."""

    axis: Vector
    gauge: Values
    load_cell: Values


@dataclass(frozen=True)
class Gripped:
    """A specimen in the testing machine."""

    length: float
    gauge: tuple[float, float]
    section: float
    # The first two of the axes in which the grips act.
    axis: Vector
    across: Vector
    held: list[int]
    pulled: list[int]
    # Two held nodes, apart along `across`.
    pin: int
    guide: int
    weights: Weights


@dataclass(frozen=True)
class GrippedMesh:
    mesh: MeshArrays
    gripped: Gripped
    # For the user: what was found, what is wrong with the file, and how to read the curve.
    summary: str
    warnings: list[str]
    notes: list[str]


@dataclass(frozen=True)
class DeckLoads:
    """As `Loads`."""

    moves: Values
    forces: Values
    pressures: list[tuple[float, list[list[int]]]]
    frame: tuple[Vector, Vector, Vector] | None
    machine_stiffness: float | None


@dataclass(frozen=True)
class Deck:
    """The deck of `tdp run`, with its options and its folder, which is already open."""

    law: Literal["mises", "crystal"]
    constants: list[float]
    mesh: MeshArrays
    loads: DeckLoads
    steps: list[Step]
    folder: Path
    resumes: bool
    events: bool
    iterative: bool
    fields_every: int
