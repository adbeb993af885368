"""Finds the `tdp` program, and asks it about a mesh."""

import importlib
import json
import os
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import Refusal
from .library import ROOT

ERROR_PREFIX = "tdp: error: "


def find_program(library: Path) -> Path:
    """That of this checkout or installation comes before any other."""
    if named := os.environ.get("TDP_COMMAND"):
        candidates = [named]
    else:
        target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).absolute()
        folders = target / "release", ROOT / "../../bin", library.parent, library.parent / "../bin"
        candidates = [str(folder / ("tdp.exe" if os.name == "nt" else "tdp")) for folder in folders]
        with suppress(ImportError, AttributeError, OSError):
            candidates.append(str(importlib.import_module("tdp").command_path()))
        candidates.append("tdp")
    for candidate in candidates:
        if found := shutil.which(candidate):
            return Path(found)
    raise Refusal(f"the tdp program is not {' or '.join(candidates)}; name it in TDP_COMMAND")


def describe_specimen(program: Path, mesh: Path, *flags: str) -> dict[str, Any]:
    """The JSON of `tdp specimen --arrays --sets`."""
    command = [str(program), "specimen", "--arrays", "--sets", *flags, "--", str(mesh)]
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    if result.returncode:
        text = result.stderr.decode(errors="replace").strip()
        other = f"{program} failed, and may be older than these examples:\n{text}"
        raise Refusal(text.partition(ERROR_PREFIX)[2] or other)
    return json.loads(result.stdout)
