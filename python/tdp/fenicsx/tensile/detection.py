"""Test detection: `tdp` finds a deck's tensile test in the model's elastic response."""

from pathlib import Path

import numpy as np

from ..compat import Floats
from ..fem.blocks import Array, one_at_a_time
from ..io.laboratory import Laboratory
from ..io.messages import Weights
from ..newton.model import LoadedModel
from ..parallel import on_root, together


def detect_test(model: LoadedModel, path: Path, laboratory: Laboratory) -> Weights | None:
    """The response passes through a new file at `path`."""
    for table in _response(model):
        failure = None
        for block in one_at_a_time(model.comm, table):
            failure = failure or _append(path, block)
        together(model.comm, lambda: _raise(failure))  # noqa: B023
    return on_root(model.comm, lambda: laboratory.detect(path))


def _response(model: LoadedModel) -> list[Floats]:
    """Blocks of each node's displacement and force, and each cell's mean stress and mean q²."""
    solver, (nodes, cells) = model.solver, model.shuffles
    displacement, stress = solver.elastic_response()
    force = solver.in_mesh_axes(solver.model.internal_force(stress))
    deviator = stress[:, :3] - stress[:, :3].mean(axis=1, keepdims=True)
    squared = 1.5 * np.sum(deviator**2, axis=1) + 3 * np.sum(stress[:, 3:] ** 2, axis=1)
    volumes = model.by_cell(solver.model.volumes)[..., None]
    means = np.sum(model.by_cell(np.c_[stress, squared]) * volumes, axis=1) / volumes.sum(axis=1)
    return [nodes.to_block(np.c_[displacement[: len(force)], force]), cells.to_block(means)]


def _append(path: Path, block: Array) -> OSError | None:
    """It does not raise, since other ranks are waiting to send their blocks."""
    try:
        with path.open("ab") as file:
            file.write(block.astype("<f8").tobytes())
    except OSError as error:
        return error
    return None


def _raise(failure: OSError | None) -> None:
    if failure:
        raise failure
