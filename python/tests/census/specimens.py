"""Seeded dogbones. A seed's remainders choose the elements and the hardening, so that any 14 in a
row have them all."""

import functools
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .host import Host, Stall
from .mesh import Mesh
from .umat import BUILT, Umat

HARDENING = 0, 30, 100, 300, 1000, 3000, 10000
# Bunge's angles that lay these along x.
DIRECTIONS = {"<100>": [0, 0, 0], "<110>": [45, 0, 0], "<111>": [90, 125.2643896828, 45]}
# What each kind adds to the paper's five constants, and its NDI and NSHR.
VON_MISES = {
    "solid": ([], (3, 3)),
    "plane strain": ([], (3, 1)),
    "plane stress": ([], (2, 1)),
    "back stresses": ([5, 2, 2000, 100, 200, 0], (3, 3)),
    "large strain": ([31], (3, 3)),
}
KINDS = [*VON_MISES, "crystal"]
LEAST_ENERGY = 26


@functools.cache
def dogbone(elements, size):
    with tempfile.TemporaryDirectory() as folder:
        flags = "--elements", elements, "--size", str(size), "--out", folder
        subprocess.run([BUILT / "tdp", "deck", "dogbone", *flags], check=True, capture_output=True)
        return Mesh.read(Path(folder, "mesh.inp"))


def shaken(mesh, reach, random):
    """With the nodes inside the gauge moved in its plane."""
    nodes = mesh.nodes.copy()
    _, columns = np.unique(nodes[:, :2].round(6), axis=0, return_inverse=True)
    inside = (abs(nodes[:, 0]) < 7) & (abs(nodes[:, 1]) < 0.999)
    moves = random.uniform(-reach, reach, (len(nodes), 2))[columns.ravel()]
    nodes[:, :2] += moves * inside[:, None]
    return Mesh(nodes, mesh.cells)


@dataclass
class Specimen:
    name: str
    host: Host
    # 2.5% of the threshold, over the length of 20.
    move: float

    def pull(self, increments):
        """The iterations of each increment."""
        counts = []
        for number in range(1, increments + 1):
            try:
                counts.append(self.host.step(self.move))
            except Stall as stall:
                raise Stall(f"{self.name}, increment {number}: {stall}") from None
        return counts


def specimen(kind, seed, switches=(), sizes=(0.03, 0.04)):
    random = np.random.default_rng([seed, KINDS.index(kind)])
    elements, hardening = ["tet", "hex"][seed % 2], HARDENING[seed % 7]
    blocks, shape = VON_MISES.get(kind, ([], (3, 3)))
    # A plane mesh costs so little that it can be finer.
    size = random.choice(sizes) / (1 if shape == (3, 3) else 2)
    mesh = shaken(dogbone(elements, size), 2.4 * size, random)
    name = f"{kind} {seed}: {elements}, h/L {size:.1%}, H {hardening}"
    if kind == "crystal":
        return _crystal(name, mesh, hardening, switches, random)
    umat = Umat([200e3, 0.3, 100, hardening, 2e-4, *blocks, *switches], shape, variables=28)
    host = Host(mesh if shape == (3, 3) else mesh.face(), umat, shape, large=31 in blocks)
    return Specimen(name, host, 1e-4)


def _crystal(name, mesh, hardening, switches, random):
    texture = random.choice([*DIRECTIONS, "any", "grains"])
    latent, lattice = random.choice([1, 1.4]), random.choice([1, 1, 2, 3])
    angles = DIRECTIONS.get(texture, _orientations(1, random)[0])
    copper = 168400, 121400, 75400, 40, hardening, latent, 4e-4, lattice, *angles
    host = Host(mesh, Umat([-2, *copper, *switches], variables=92 if lattice == 3 else 56))
    if texture == "grains":
        seeds = random.uniform([-10, -1.5, 0], [10, 1.5, 0.25], (40, 3))
        centres = mesh.nodes[mesh.cells].mean(axis=1)
        grains = np.linalg.norm(centres[:, None] - seeds, axis=2).argmin(axis=1)
        own = _orientations(len(seeds), random)[grains]
        host.state[:, -4:-1] = np.repeat(own, len(host.state) // len(own), axis=0)
    return Specimen(f"{name}, {texture}, q {latent}, lattice {lattice}", host, 2e-4)


def _orientations(count, random):
    angles = random.uniform(0, 360, (count, 3))
    angles[:, 1] = np.degrees(np.arccos(random.uniform(-1, 1, count)))
    return angles
