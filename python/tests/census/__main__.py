"""Runs a longer census than the tests do, or follows the authors' curve. In python/tests:

python3 -m census solid crystal --seeds 0 28 --switches 26
python3 -m census --mesh MESH --curve CURVE --increments 600
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from .host import Host, Stall
from .linear import Sparse
from .mesh import Mesh
from .specimens import KINDS, specimen
from .umat import BUILT, Umat


def census(options):
    stalls = runs = 0
    for kind in options.kinds or KINDS:
        for seed in range(*options.seeds):
            runs, case = runs + 1, specimen(kind, seed, options.switches, options.sizes)
            try:
                counts = case.pull(options.increments)
                print(f"{case.name}: {sum(counts)} iterations, at most {max(counts)}", flush=True)
            except Stall as stall:
                stalls += 1
                print(f"STALL {stall}", flush=True)
    print(f"{stalls} of {runs} stall")
    return stalls > 0


def follow(options):
    with tempfile.TemporaryDirectory() as folder:
        deck = [BUILT / "tdp", "deck", "--mesh", options.mesh, "--out", folder]
        subprocess.run(deck, check=True, capture_output=True)
        mesh = Mesh.read(Path(folder, "mesh.inp"))
    host = Host(mesh, Umat([200e3, 0.3, 100, 10e3, 1.95e-4, *options.switches]), solver=Sparse)
    largest = 0.0
    for number, stress in enumerate(np.loadtxt(options.curve)[: options.increments, 4], 1):
        iterations = host.step(4e-5)
        largest = max(largest, abs(host.reaction / 0.5 - stress))
        print(f"increment {number}: {iterations} iterations, within {largest:.1e}", flush=True)
        if largest > 1e-3:
            return True
    return False


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"of {KINDS}")
parser.add_argument("--seeds", type=int, nargs=2, default=(0, 14), metavar=("FROM", "TO"))
parser.add_argument("--sizes", type=float, nargs="+", default=(0.02, 0.03, 0.04), metavar="H/L")
parser.add_argument("--switches", type=float, nargs="+", default=[], help="further constants")
parser.add_argument("--increments", type=int, default=400)
parser.add_argument("--mesh", help="the authors' mesh")
parser.add_argument("--curve", help="the authors' curve")
arguments = parser.parse_args()
if bool(arguments.mesh) != bool(arguments.curve) or set(arguments.kinds) - set(KINDS):
    parser.error(f"give --mesh with --curve, or any of {KINDS}")
sys.exit(follow(arguments) if arguments.mesh else census(arguments))
