"""The case of `tdp run DECK --solver fenicsx`, which reads the deck and finds its test."""

from pathlib import Path

import numpy as np

from .._crystal import Crystal
from .._material import Material
from .case import Case, MeshArrays
from .compat import Floats
from .fem.blocks import Array, one_at_a_time
from .fem.loads import Loads, Nodal
from .io.program import path_from_json
from .io.recorder import Recorder
from .newton.model import LoadedModel
from .newton.stepping import Step
from .parallel import on_root, together
from .tensile.instruments import Placement


def prepare(recorder: Recorder) -> Case:
    """On rank 0."""
    told = recorder.ask("problem")
    frame = None if told["frame"] is None else np.array(told["frame"])
    moves, forces = Nodal.of(told["moves"]), Nodal.of(told["forces"])
    loads = Loads(moves, forces, told["pressures"], frame, told.get("machine_stiffness"))
    steps, mesh = [Step(**step) for step in told["steps"]], MeshArrays.of(told["arrays"])
    folder = path_from_json(told["folder"])
    law = Crystal if told.get("law") == "crystal" else Material
    return Case(law(told["constants"]), mesh, loads, steps, folder, told["resumes"])


def place_instruments(model: LoadedModel, mesh: MeshArrays, recorder: Recorder) -> Placement | None:
    """Shows `tdp` the elastic response, in which it finds the test, if there is one."""
    path = mesh.path.with_name("response")
    for table in _response(model):
        failure = None
        for block in one_at_a_time(model.comm, table):
            failure = failure or _append(path, block)
        together(model.comm, lambda: _raise(failure))  # noqa: B023
    test = on_root(model.comm, lambda: recorder.ask("respond"))
    if test is None:
        return None
    gauge, load_cell = Nodal.of(test["gauge"]), Nodal.of(test["load_cell"])
    instruments = ((each.dofs, each.values) for each in (gauge, load_cell))
    return Placement.along(np.array(test["axis"]), *instruments)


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
