"""The decks of `tdp deck`."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .console import Console
from .keywords import DeckKeywords, Shape, Unpack
from .native import native


@dataclass(frozen=True)
class Deck:
    """A deck on the disk. It serves wherever a path does.

    Attributes:
        path: Its main file, beside which is its mesh.
        elements: The number of its elements.
        increments: The number of its increments.
        setup: Its axis, gauge and section, as `run.json` has them.
    """

    path: Path
    elements: int
    increments: int
    setup: dict[str, Any] = field(repr=False, hash=False)

    def __fspath__(self) -> str:
        return str(self.path)


def deck(kind: Shape = "dogbone", **keywords: Unpack[DeckKeywords]) -> Deck:
    """Writes the deck of a tensile test, as `tdp deck` does.

    Without `out`, it takes a new folder with the specimen's name.
    """
    path, elements, increments, setup = native().deck(Console(), {"kind": kind, **keywords})
    return Deck(Path(path).absolute(), elements, increments, json.loads(setup))
