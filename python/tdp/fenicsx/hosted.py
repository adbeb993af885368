"""The entry of `tdp run --solver fenicsx`, whose one argument is the socket at which it listens."""

import sys
from pathlib import Path

import numpy as np
from mpi4py import MPI

from .._crystal import Crystal
from .._material import Material
from .case import Case, Settings
from .fem.loads import Loads, Nodal
from .interrupt import StopRequest
from .io.laboratory import Laboratory
from .process import exit_status
from .run import run

LAWS = {"mises": Material, "crystal": Crystal}


def deck_case(address: Path, laboratory: Laboratory) -> Case:
    laboratory.connect(address)
    deck = laboratory.deck()
    given, material = deck.loads, LAWS[deck.law](deck.constants)
    frame = None if given.frame is None else np.array(given.frame)
    moves, forces = Nodal.of(given.moves), Nodal.of(given.forces)
    loads = Loads(moves, forces, given.pressures, frame, given.machine_stiffness)
    settings = Settings(deck.events, deck.iterative, deck.fields_every)
    return Case(material, deck.mesh, loads, deck.steps, deck.folder, deck.resumes, settings)


def run_deck(comm: MPI.Comm, stop: StopRequest) -> None:
    address = Path(sys.argv[1])
    stop.watch(address.with_name("stop"))
    run(lambda laboratory: deck_case(address, laboratory), comm, stop)


if __name__ == "__main__":
    sys.exit(exit_status(run_deck))
