"""The case of `python3 -m tdp.fenicsx MESH`: the paper's test, with the flags' constants."""

import hashlib
from argparse import Namespace
from pathlib import Path

import numpy as np
from mpi4py import MPI

from .._material import Material
from .case import Case, Settings
from .io.laboratory import Laboratory
from .io.messages import GrippedMesh, MeshTest, Overrides
from .io.progress import say
from .newton.stepping import Step
from .parallel import RunError
from .tensile import grips


def mesh_case(options: Namespace, laboratory: Laboratory) -> Case:
    """It takes the folder, in which nothing changes yet."""
    laboratory.launch()
    o = options
    constants = [o.young, o.poisson, o.yield_stress, o.hardening, o.threshold, *o.extension]
    material = Material(constants)
    # Refuses the logarithmic strain now, before an earlier run is replaced.
    material.update(np.zeros((0, 6)), np.zeros((0, 6)), np.zeros((0, material.state_size)))
    if o.events and o.threshold == 0:
        raise RunError("with dp_min = 0 the flow is continuous, and has no events; drop --events")
    found = laboratory.grip(o.mesh, Overrides(o.axis, o.gauge, o.section))
    test = MeshTest(constants, o.events, o.displacement, o.sliding, _digest(found.mesh.path))
    resumes = laboratory.open(o.out, o.overwrite, test)
    _introduce(o, found)
    loads = grips.loads(found.gripped, o.displacement, o.sliding)
    steps = [Step(o.increments, 1, o.increments)]
    settings = Settings(
        o.events, o.iterative, o.fields_every, o.baseline, o.checkpoint_seconds, shows_progress=True
    )
    return Case(material, found.mesh, loads, steps, o.out, resumes, settings, found.gripped.weights)


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def _introduce(options: Namespace, found: GrippedMesh) -> None:
    step, warnings = abs(options.displacement) / found.gripped.length, list(found.warnings)
    if step > 0.05 * options.threshold > 0 and not options.events:
        warnings.append(
            f"a strain increment of {step:.2g} is over 5% of dp_min: too coarse to resolve bursts"
        )
    lines = [found.summary, *(f"tdp: warning: {text}" for text in warnings)]
    lines += [f"tdp: note: {text}" for text in found.notes]
    say(MPI.COMM_SELF, "\n".join(lines))
