"""How paths and errors pass between this package and the `tdp` program."""

import os
from pathlib import Path

from ..parallel import RunError

ERROR_PREFIX = "tdp: error: "


def path_to_json(path: Path) -> str:
    """The path's own bytes, whatever the locale takes them for."""
    try:
        return os.fsencode(path).decode()
    except UnicodeDecodeError:
        raise RunError(f"the name {os.fsencode(path)!r} is not UTF-8; rename it") from None


def path_from_json(text: str) -> Path:
    return Path(os.fsdecode(text.encode()))


def failure(command: str, status: int, stderr: bytes) -> RunError:
    """In the program's own words, if it had any."""
    text = stderr.decode(errors="replace").strip()
    _, prefix, reason = text.partition(ERROR_PREFIX)
    if prefix:
        return RunError(reason)
    if text.startswith("error: "):  # A flag's value was refused; advice on --help follows.
        return RunError(text.removeprefix("error: ").splitlines()[0])
    return RunError(f"`tdp {command}` ended with status {status}. {text}".strip())
