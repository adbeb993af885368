"""Reads the manual's pages, and runs their commands."""

import os
import subprocess
from pathlib import Path

from hosts import ROOT, TDP


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def shell(recipe, home):
    """Runs commands in the checkout, with a home folder of their own."""
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    kept = {
        "CARGO_HOME": Path.home() / ".cargo",
        "RUSTUP_HOME": Path.home() / ".rustup",
        "TDP_CACHE": cache / "tdp",
    }
    environment = {name: str(path) for name, path in kept.items()} | os.environ
    environment |= {"HOME": str(home), "DESTDIR": "", "MAKEFLAGS": ""}
    environment["PATH"] = f"{TDP.parent}{os.pathsep}{environment['PATH']}"
    result = subprocess.run(
        ["bash", "-e", "-c", recipe], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return result
