"""Runs a deck in FEniCSx on several numbers of ranks, for its time and each process's memory."""

import argparse
import contextlib
import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TDP = Path(__file__).parents[1] / "target/release/tdp"


def note_peaks(process: int, peaks: dict[int, tuple[str, float]]) -> None:
    """Adds the name and the peak memory in GB of a process, and of all below it."""
    folder = Path(f"/proc/{process}")
    # It may end while it is read.
    with contextlib.suppress(OSError):
        status = dict(re.findall(r"(\w+):\s+(\S+)", (folder / "status").read_text()))
        if "VmHWM" in status:
            peaks[process] = status["Name"], int(status["VmHWM"]) * 1024 / 1e9
        for children in folder.glob("task/*/children"):
            for child in children.read_text().split():
                note_peaks(int(child), peaks)


def measure(deck: str, ranks: int, flags: list[str], out: Path) -> float:
    command = [str(TDP), "run", deck, "--solver=fenicsx", f"--ranks={ranks}", f"--out={out}"]
    peaks: dict[int, tuple[str, float]] = {}
    start, run = time.perf_counter(), subprocess.Popen([*command, *flags], stdout=sys.stderr)
    while run.poll() is None:
        note_peaks(run.pid, peaks)
        time.sleep(0.2)
    seconds = time.perf_counter() - start
    if run.returncode:
        sys.exit("the run has failed")
    solvers = sorted(peak for name, peak in peaks.values() if name.startswith("python"))[-ranks:]
    iterations = json.loads((out / "run.json").read_text())["iterations"]
    print(
        f"{ranks} ranks: {seconds:.0f} s, {iterations} iterations, "
        f"{solvers[0]:.2f} to {solvers[-1]:.2f} GB a rank, {peaks[run.pid][1]:.2f} GB in tdp",
        flush=True,
    )
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to `tdp run`.")
    parser.add_argument("deck")
    parser.add_argument("--ranks", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--keep", type=Path, help="a new folder in which the results stay")
    options, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        parent = options.keep or Path(scratch)
        times = [measure(options.deck, n, flags, parent / str(n)) for n in options.ranks]
    print("speed-ups:", ", ".join(f"{times[0] / seconds:.2f}" for seconds in times))


if __name__ == "__main__":
    main()
