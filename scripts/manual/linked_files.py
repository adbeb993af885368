"""An mdBook preprocessor that makes a page of each file outside docs/ that the manual links to.

The same link then works in the repository and in the site, which needs no network.
"""

import json
import os
import re
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
FOLDER = "files"
LINK = re.compile(r"(?<=\]\()[^):#\s]+(?=[#)])")
LANGUAGES = {".rs": "rust", ".py": "python", ".h": "c", ".sh": "bash"}


def place_in_site(file: Path) -> str:
    if file.is_relative_to(DOCS):
        return file.relative_to(DOCS).as_posix()
    return f"{FOLDER}/{file.relative_to(ROOT).as_posix().replace('/', '-')}.md"


def relink(text: str, source: Path, linked: list[Path]) -> str:
    """Points the links of the file `source` into the site, and adds those that leave docs/."""

    def replace(link: re.Match[str]) -> str:
        file = (source.parent / link[0]).resolve()
        if not file.exists():
            sys.exit(f"{source.relative_to(ROOT)} links to {link[0]}, which does not exist")
        if not file.is_relative_to(DOCS) and file not in linked:
            linked.append(file)
        return os.path.relpath(place_in_site(file), Path(place_in_site(source)).parent)

    return LINK.sub(replace, text)


def page(file: Path, linked: list[Path]) -> str:
    if file.suffix == ".md":
        return relink(file.read_text("utf-8"), file, linked)
    title = f"# `{file.relative_to(ROOT)}`\n\n"
    if file.is_dir():
        names = sorted(entry.name for entry in file.iterdir() if entry.name[0] not in "._")
        return f"{title}This folder of the repository holds:\n\n" + "".join(
            f"- `{name}`\n" for name in names
        )
    return f"{title}````{LANGUAGES.get(file.suffix, 'text')}\n{file.read_text('utf-8')}````\n"


def chapter(name: str, content: str, path: str, children: list[Any]) -> dict[str, Any]:
    # The site shows no numbers, but mdBook takes a page's depth from the length of its own.
    number = [0] if children else [0, 0]
    fields = {"name": name, "content": content, "path": path, "sub_items": children}
    return {"Chapter": fields | {"number": number, "source_path": None, "parent_names": []}}


def main() -> None:
    _, book = json.load(sys.stdin)
    linked: list[Path] = []
    items = list(book["items"])
    for item in items:
        if "Chapter" in item:
            own = item["Chapter"]
            own["content"] = relink(own["content"], DOCS / own["path"], linked)
            items += own["sub_items"]
    # A Markdown file may add to the list while it is walked.
    pages = {file: page(file, linked) for file in linked}
    names = {file: str(file.relative_to(ROOT)) for file in sorted(pages)}
    index = "".join(f"- [`{names[file]}`]({place_in_site(file)})\n" for file in names)
    children = [chapter(names[file], pages[file], place_in_site(file), []) for file in names]
    title = "Files of the repository"
    book["items"].append(chapter(title, f"# {title}\n\n{index}", f"{FOLDER}.md", children))
    json.dump(book, sys.stdout)


# mdBook first asks, with arguments, whether a renderer is supported. All are.
if __name__ == "__main__" and len(sys.argv) == 1:
    main()
