"""Figures, and how results show in a notebook."""

import html
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from .errors import InputError


@dataclass(frozen=True)
class Figure:
    """A figure as the reports draw it. It shows in a notebook.

    Attributes:
        name: Its key among a result's `figures`.
        caption: The sentence that explains it.
        svg: Its drawing, as the text of an SVG file.
    """

    name: str
    caption: str
    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Writes it to a file whose name ends in `.svg`, and returns that path."""
        path = Path(path).expanduser()
        if path.suffix.lower() != ".svg":
            raise InputError(f"a figure is saved as SVG, so {path} must end in .svg")
        path.write_text(self.svg, encoding="utf-8")
        return path

    def _repr_svg_(self) -> str:
        return self.svg


def by_name(drawings: Iterable[tuple[str, str, str]]) -> dict[str, Figure]:
    return {drawing[0]: Figure(*drawing) for drawing in drawings}


def page(summary: str, figures: Iterable[Figure]) -> str:
    """The HTML of a result in a notebook."""
    shown = (
        f"<figure>{figure.svg}<figcaption>{html.escape(figure.caption)}</figcaption></figure>"
        for figure in figures
    )
    return f"<pre>{html.escape(summary)}</pre>{''.join(shown)}"
