"""Runs seeded random crystals and polycrystals in both solvers, and fails unless all finish."""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

TDP = Path(__file__).parents[1] / "target/release/tdp"
WAYS = ["--solver=fenicsx"], ["--solver=fenicsx", "--events"], ["--solver=fenicsx"], ["--threads=1"]


def specimen(draw: random.Random, case: int) -> list[str]:
    angles = ",".join(f"{draw.uniform(0, most):.1f}" for most in (360, 180, 360))
    grains = [f"--grains={draw.choice([2, 10, 40, 100])}", f"--seed={case}"]
    pillar = ["pillar", "--size=0.1", f"--angles={angles}"]
    dogbone = [["crystal", f"--angles={angles}"], ["polycrystal", *grains]][case % 3 % 2]
    return [
        *(pillar if case % 3 == 2 else [*dogbone, "--size=0.035"]),
        f"--lattice={draw.choice(['fcc', 'fcc', 'bcc', 'bcc112'])}",
        f"--latent={draw.choice([1, 1.4])}",
        f"--hardening={draw.choice([200, 2000])}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--tdp", type=Path, default=TDP)
    options, draw, failed = parser.parse_args(), random.Random(14), 0
    for case in range(options.runs):
        flags, way = specimen(draw, case), WAYS[case % len(WAYS)]
        loading = ["--increment=1e-5", "--final-strain=2.5e-3"]
        with tempfile.TemporaryDirectory() as scratch:
            for words in (
                ["deck", *flags, *loading, "--out=deck"],
                ["run", "deck", *way, "--out=run"],
            ):
                command = [options.tdp.resolve(), *words]
                result = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
            outcome, failed = result.stderr, failed + bool(result.returncode)
            if not result.returncode:
                about = json.loads(Path(scratch, "run/run.json").read_text())
                outcome = f"{about['increments']} increments, {about['iterations']} iterations"
        print(*flags, *way, "->", outcome, flush=True)
    sys.exit(f"{failed} runs have failed" if failed else 0)


if __name__ == "__main__":
    main()
