"""Runs code_aster on the files of a folder."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# By their unit, and with their type in an .export file.
INPUTS = {1: ("comm", "case.comm"), 20: ("mail", "mesh.mail"), 0: ("nom", "libtdp.so")}
RESULTS = {
    8: ("resu", "case.resu"),
    38: ("libr", "gauge.txt"),
    39: ("libr", "steps.txt"),
    80: ("rmed", "fields.rmed"),
}
# Unit 6 is the log.
UNITS = [6, 20, *RESULTS]
EXPORT, LOG = "case.export", "code_aster.log"
FILES = [EXPORT, LOG, *(name for _, name in (INPUTS | RESULTS).values())]


def run_solver(program: Path, folder: Path, megabytes: int) -> str | None:
    """Why code_aster failed, if it did: the library's message, or else its own diagnosis."""
    lines = ["P time_limit 2592000", f"P memory_limit {megabytes}", "P ncpus 1"]
    for files, direction in (INPUTS, "D"), (RESULTS, "R"):
        lines += [f"F {kind} {name} {direction} {unit}" for unit, (kind, name) in files.items()]
    (folder / EXPORT).write_text("\n".join(lines) + "\n")
    # run_aster writes its paths into a shell command, so it gets none of the user's.
    with tempfile.TemporaryDirectory() as scratch, (folder / LOG).open("w") as log:
        for name in EXPORT, *(name for _, name in INPUTS.values()):
            shutil.copy(folder / name, scratch)
        status = subprocess.call(
            [program, EXPORT],
            cwd=scratch,
            env=os.environ | {"ASTER_WORKDIR": scratch},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
        )
        for _, name in RESULTS.values():
            if Path(scratch, name).exists():
                shutil.copy(Path(scratch, name), folder)
    text = (folder / LOG).read_text(errors="replace")
    for warning in re.findall(r"tdp: warning: .*", text):
        print(warning, file=sys.stderr)
    if refusal := re.search(r"tdp: error: (.*)", text):
        return refusal[1]
    diagnoses = re.findall(r"DIAGNOSTIC JOB : (\S+)", text) or [f"status {status}"]
    return f"code_aster ended with {diagnoses[-1]}; see {folder / LOG}" if status else None
