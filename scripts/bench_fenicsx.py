"""Races the FEniCSx solver against another checkout's, or against its own baseline.

The two take turns on one core, ten increments at a time, so that a busy machine slows both alike.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

# It uses only what every release has.
RUNNER = """
import logging, resource, sys, time
logging.disable(logging.INFO)
import tdp
from tdp.fenicsx import TensileTest, read_specimen
from tdp.fenicsx.parallel import one_thread_per_rank
one_thread_per_rank()
mesh, displacement, baseline = sys.argv[1:]
test, iterations = None, 0
for line in sys.stdin:
    start = time.perf_counter()
    if test is None:
        material = tdp.Material([200e3, 0.3, 100, 10e3, 1.95e-4])
        specimen = read_specimen(mesh)
        test = TensileTest(specimen, material, float(displacement), baseline=bool(baseline))
    iterations += sum(test.solver.step() for _ in range(int(line)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    print(time.perf_counter() - start, iterations, test.measure()[1], peak, flush=True)
"""
TURN = 10


class Runner:
    def __init__(self, checkout: Path, arguments: list[str]) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", RUNNER, *arguments],
            env=os.environ | {"PYTHONPATH": str(checkout.resolve() / "python")},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.seconds = self.iterations = self.stress = self.peak = 0.0

    def take_turn(self, increments: int) -> None:
        assert self._process.stdin and self._process.stdout
        print(increments, file=self._process.stdin, flush=True)
        answer = self._process.stdout.readline() or sys.exit("a solver has failed")
        seconds, self.iterations, self.stress, self.peak = map(float, answer.split())
        self.seconds += seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh")
    parser.add_argument("--increments", type=int, default=600)
    parser.add_argument("--displacement", default="4e-5")
    parser.add_argument("--against", type=Path, help="a checkout in which `make build` has run")
    options, here = parser.parse_args(), Path(__file__).parents[1]
    test = [options.mesh, options.displacement]
    ours = Runner(here, [*test, ""])
    other = Runner(options.against or here, [*test, "" if options.against else "baseline"])
    apart = 0.0
    for done in range(0, options.increments, TURN):
        for runner in ours, other:
            runner.take_turn(min(TURN, options.increments - done))
        apart = max(apart, abs(ours.stress - other.stress))
    for name, runner in ("ours", ours), ("other", other):
        print(
            f"{name}: {runner.seconds:.1f} s, {runner.iterations:.0f} iterations, {runner.peak:.2f} GB"
        )
    print(f"speed-up {other.seconds / ours.seconds:.2f}; the stresses differ by up to {apart:.1e}")


if __name__ == "__main__":
    main()
