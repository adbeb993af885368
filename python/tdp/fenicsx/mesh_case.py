"""The case of `python3 -m tdp.fenicsx MESH`: the paper's test, with the flags' constants."""

import hashlib
from argparse import Namespace
from pathlib import Path

import numpy as np
from mpi4py import MPI

from .._material import Material
from .case import Case, MeshArrays
from .io.program import path_to_json
from .io.progress import say
from .io.recorder import Recorder
from .newton.stepping import Step
from .parallel import RunError
from .tensile import grips
from .tensile.gripping import Mounting, Overrides


def prepare(options: Namespace, recorder: Recorder) -> Case:
    """On rank 0. It takes the folder, in which nothing changes yet."""
    o = options
    constants = [o.young, o.poisson, o.yield_stress, o.hardening, o.threshold, *o.extension]
    material = Material(constants)
    # Refuses the logarithmic strain now, before an earlier run is replaced.
    material.update(np.zeros((0, 6)), np.zeros((0, 6)), np.zeros((0, material.state_size)))
    if o.events and o.threshold == 0:
        raise RunError("with dp_min = 0 the flow is continuous, and has no events; drop --events")
    flags = Overrides(o.axis, o.gauge, o.section).flags()
    found = recorder.ask("mount", mesh=path_to_json(o.mesh), flags=flags)
    mounting, mesh = Mounting.of(found), MeshArrays.of(found["arrays"])
    # The start of `run.json`: whatever must be the same for a run to go on from a folder.
    about = {
        "solver": "FEniCSx",
        "constants": material.constants,
        **mounting.setup,
        "events": o.events,
        "displacement": o.displacement,
        "sliding": o.sliding,
        "mesh_sha256": _digest(mesh.path),
        **({} if o.section is None else {"given_section": o.section}),
    }
    resumes = recorder.ask(
        "open",
        folder=path_to_json(o.out),
        overwrite=o.overwrite,
        inputs=found["files"],
        about=about,
    )
    _introduce(o, mounting, found["warnings"])
    loads, steps = (
        grips.loads(mounting, o.displacement, o.sliding),
        [Step(o.increments, 1, o.increments)],
    )
    return Case(material, mesh, loads, steps, o.out, resumes, mounting.placement())


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def _introduce(options: Namespace, mounting: Mounting, warnings: list[str]) -> None:
    step = abs(options.displacement) / mounting.length
    if step > 0.05 * options.threshold > 0 and not options.events:
        warnings.append(
            f"a strain increment of {step:.2g} is over 5% of dp_min: too coarse to resolve bursts"
        )
    lines = [mounting.summary, *(f"tdp: warning: {text}" for text in warnings)]
    lines += [f"tdp: note: {text}" for text in mounting.setup["notes"]]
    say(MPI.COMM_SELF, "\n".join(lines))
