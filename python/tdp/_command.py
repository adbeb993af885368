"""Finds the `tdp` program, which reads meshes and owns result folders."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from ._library import PACKAGE, RELEASE_BUILD, library_path

NAME = "tdp.exe" if sys.platform == "win32" else "tdp"
ADVICE = "run `cargo build --release --workspace`, install tdp again, or name it in TDP_COMMAND"


def _folders() -> list[Path]:
    """Those that hold this package's own program come first."""
    folders = [RELEASE_BUILD, Path(sysconfig.get_path("scripts"))]
    if (PACKAGE / library_path().name).is_file():
        # pip's --target, then PREFIX/lib/pythonX.Y/site-packages, as with --user or --prefix.
        folders[:0] = [root / "bin" for root in (PACKAGE.parent, *PACKAGE.parents[3:4])]
    if os.environ.get("TDP_LIBRARY"):
        folders += [library_path().parent, library_path().parent.parent / "bin"]
    return folders


def _find() -> Path:
    if named := os.environ.get("TDP_COMMAND"):
        candidates, places = [named], f"at {named}, which TDP_COMMAND names"
    else:
        folders = _folders()
        candidates = [*(str(folder.absolute() / NAME) for folder in folders), NAME]
        places = f"in {', '.join(map(str, folders))} or on the PATH"
    for candidate in candidates:
        if found := shutil.which(candidate):
            return Path(found).absolute()
    raise FileNotFoundError(f"the tdp program is not {places}; {ADVICE}")


def command_path() -> Path:
    """The `tdp` program that goes with this package. Raises `OSError` if it is missing or too old."""
    program = _find()
    # The first release's has neither this command nor `specimen`.
    probe = subprocess.run(
        [program, "record", "--help"], stdin=subprocess.DEVNULL, capture_output=True
    )
    if probe.returncode:
        raise OSError(f"{program} is too old for this package: it has no `tdp record`; {ADVICE}")
    return program
