"""Asks `tdp specimen` for a mesh, and for where to grip and measure it."""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..._command import command_path
from ..compat import Floats, Indices
from ..io.program import failure, path_to_json
from ..parallel import RunError
from .instruments import Placement

FORMAT = 1
Axis = str | Sequence[float]


@dataclass(frozen=True)
class Overrides:
    """What the user gives, in place of what would be found."""

    axis: Axis | None = None
    gauge: Sequence[float] | None = None
    section: float | None = None

    def flags(self) -> list[str]:
        flags = []
        if self.axis is not None:
            axis = self.axis if isinstance(self.axis, str) else ",".join(_exact(self.axis))
            flags += [f"--axis={axis}"]
        if self.gauge is not None:
            flags += ["--gauge", *_exact(self.gauge)]
        if self.section is not None:
            flags += [f"--section={float(self.section)!r}"]
        return flags


def _exact(numbers: Sequence[float]) -> list[str]:
    return [repr(float(number)) for number in numbers]


def survey(path: Path, overrides: Overrides) -> dict[str, Any]:
    """The JSON of `tdp specimen --arrays`."""
    path_to_json(path)  # The answer names the file.
    try:
        command = [str(command_path()), "specimen", "--arrays", *overrides.flags(), "--", str(path)]
        result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise RunError(str(error)) from None
    if result.returncode:
        raise failure("specimen", result.returncode, result.stderr)
    found: dict[str, Any] = json.loads(result.stdout)
    if found["format"] != FORMAT:
        raise RunError(f"{command[0]} is of a later release than this package; update the package")
    if found["loose"]:
        raise RunError(f"{path}: {found['loose']}")
    return found


@dataclass(frozen=True)
class Mounting:
    """A specimen in the testing machine. Nodes are places among the specimen's points."""

    # The axis, gauge, section and notes, as `run.json` stores them.
    setup: dict[str, Any]
    summary: str
    length: float
    # The axes in which the grips act, as rows. The first is the specimen's.
    frame: Floats
    held: Indices
    pulled: Indices
    # Two held nodes, apart along the frame's second axis.
    pin: int
    guide: int
    # The gauge's mean strain is the sum of weight × axial displacement over its nodes.
    gauge_nodes: Indices
    weights: Floats

    @classmethod
    def of(cls, found: dict[str, Any], places: Indices | None = None) -> "Mounting":
        """`places` has the place of each node of the survey among the points, if they differ."""

        def placed(nodes: Any) -> Indices:
            return np.array(nodes) if places is None else places[np.array(nodes)]

        grips, (nodes, weights) = found["grips"], zip(*found["weights"], strict=True)
        axis, across = grips["axis"], grips["across"]
        return cls(
            setup=found["setup"],
            summary=found["summary"],
            length=found["sizes"][0],
            frame=np.array([axis, across, np.cross(axis, across)]),
            held=placed(grips["held"]),
            pulled=placed(grips["pulled"]),
            pin=int(placed(grips["pin"])),
            guide=int(placed(grips["guide"])),
            gauge_nodes=placed(nodes),
            weights=np.array(weights),
        )

    def placement(self) -> Placement:
        each = np.full(len(self.pulled), 1 / self.section)
        return Placement.along(self.axis, (self.gauge_nodes, self.weights), (self.pulled, each))

    @property
    def axis(self) -> Floats:
        return self.frame[0]

    @property
    def gauge(self) -> tuple[float, float]:
        start, end = self.setup["gauge"]
        return start, end

    @property
    def section(self) -> float:
        return self.setup["section"]
