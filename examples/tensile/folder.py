"""Clears the way in a result folder, and replaces only what an example wrote there."""

from collections.abc import Sequence
from pathlib import Path

from . import Refusal

# Lists the names that an example has written in its folder.
OWN = ".tdp-example-files"


def make_room(out: Path, names: Sequence[str], inputs: Sequence[Path], overwrite: bool) -> None:
    out.mkdir(parents=True, exist_ok=True)
    if any(out.iterdir()) and not overwrite:
        raise Refusal(f"{out} is not empty; name another folder with --out, or pass --overwrite")
    own = (out / OWN).read_text().split() if (out / OWN).exists() else []
    for name in names:
        path = out / name
        if path.exists() and any(map(path.samefile, inputs)):
            raise Refusal(f"this would overwrite its own input, {path}; choose another --out")
        if path.exists() and name not in own:
            raise Refusal(f"this would overwrite {path}, which no example wrote; move it")
    (out / OWN).write_text("\n".join(sorted({*own, *names})) + "\n")
    for name in names:
        (out / name).unlink(missing_ok=True)
