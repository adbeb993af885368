"""Writes the reference in docs/python.md from the package's signatures and docstrings.

It reads the source and imports nothing, so it needs no build. `--check` only compares.
"""

import argparse
import ast
import inspect
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TypeGuard

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "python/tdp"
KEYWORDS = PACKAGE / "_laboratory/keywords.py"
PAGE = ROOT / "docs/python.md"
MARK = "<!-- scripts/manual/python_reference.py writes the rest of this page. -->\n"
WIDTH = 76

# A definition, with its docstring.
Entry = tuple[ast.stmt, str]


def entries(body: list[ast.stmt]) -> dict[str, Entry]:
    """What a module or a class defines. A variable's docstring is the string that follows it."""
    found: dict[str, Entry] = {}
    for node, following in zip(body, [*body[1:], None], strict=True):
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                found[name] = node, ast.get_docstring(node) or ""
            case ast.AnnAssign(target=ast.Name(id=name)) | ast.Assign(targets=[ast.Name(id=name)]):
                match following:
                    case ast.Expr(value=ast.Constant(value=str(text))):
                        found[name] = node, inspect.cleandoc(text)
                    case _:
                        found[name] = node, ""
    return found


def definition(file: Path, name: str) -> Entry:
    """Follows the package's own imports to the place where a name is defined."""
    body = ast.parse(file.read_text("utf-8")).body
    for node in body:
        if isinstance(node, ast.ImportFrom) and name in [alias.name for alias in node.names]:
            module = str(node.module).replace(".", "/")
            return definition(file.parents[node.level - 1] / f"{module}.py", name)
    return entries(body)[name]


def signature(name: str, function: ast.FunctionDef) -> str:
    given = function.args

    def parameter(argument: ast.arg, default: ast.expr | None) -> str:
        return ast.unparse(argument) + (f" = {ast.unparse(default)}" if default else "")

    positional = given.posonlyargs + given.args
    defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults
    parts = [p for p in map(parameter, positional, defaults) if p not in ("self", "cls")]
    if given.vararg or given.kwonlyargs:
        parts.append("*" + (ast.unparse(given.vararg) if given.vararg else ""))
    parts += map(parameter, given.kwonlyargs, given.kw_defaults)
    if given.kwarg:
        parts.append(f"**{given.kwarg.arg}")
    returns = ast.unparse(function.returns) if function.returns else "None"
    end = ")" if returns == "None" else f") -> {returns}"
    line = f"{name}({', '.join(parts)}{end}"
    if len(line) > WIDTH:
        line = f"{name}(\n" + "".join(f"    {part},\n" for part in parts) + end
    return f"```python\n{line}\n```"


def prose(docstring: str) -> Iterator[str]:
    for paragraph in filter(None, docstring.split("\n\n")):
        yield f"```python\n{paragraph}\n```" if paragraph.startswith(">>>") else paragraph


def keywords(group: str) -> set[str]:
    """The keys of a `TypedDict`, with those that it inherits."""
    node, _ = definition(KEYWORDS, group)
    assert isinstance(node, ast.ClassDef)
    bases = {ast.unparse(base) for base in node.bases} - {"TypedDict"}
    return set(entries(node.body)).union(*map(keywords, bases))


def describe_function(name: str, function: ast.FunctionDef, docstring: str) -> Iterator[str]:
    yield signature(name, function)
    yield from prose(docstring)
    match function.args.kwarg:
        case ast.arg(annotation=ast.Subscript(slice=ast.Name(id=group))):
            names = ", ".join(f"`{keyword}`" for keyword in sorted(keywords(group)))
            yield f"Its keywords are {names}."


def is_method(node: ast.stmt) -> TypeGuard[ast.FunctionDef]:
    return isinstance(node, ast.FunctionDef) and not any(
        ast.unparse(decorator).endswith("property") for decorator in node.decorator_list
    )


def describe_class(name: str, node: ast.ClassDef, docstring: str) -> Iterator[str]:
    members = entries(node.body)
    # A class that is "what `f` finds" is made by that call, and not by its constructor.
    is_made_by_hand = "__init__" in members and not docstring.startswith("What `")
    if is_made_by_hand and is_method(start := members["__init__"][0]):
        yield signature(f"tdp.{name}", start)
    docstring, _, listed = docstring.partition("Attributes:\n")
    yield from prose(docstring)
    if bases := [f"`{base}`" for base in map(ast.unparse, node.bases) if base[0] != "_"]:
        yield f"It is a subclass of {' and '.join(bases)}."
    # A member with no docstring is described by its base class, or under "Attributes".
    public = {key: entry for key, entry in members.items() if entry[1] and key[0] != "_"}
    meanings = dict(re.findall(r"^    (\w+): (.*(?:\n     .*)*)", listed, re.MULTILINE))
    for key, (member, text) in public.items():
        if not is_method(member):
            meanings.setdefault(key, text)
    rows = [f"| `{key}` | {' '.join(text.split())} |" for key, text in meanings.items()]
    if rows:
        yield "\n".join(["| Attribute | Meaning |", "|---|---|", *rows])
    for key, (member, text) in public.items():
        if is_method(member):
            yield from (f"#### {name}.{key}", *describe_function(key, member, text))


def reference() -> Iterator[str]:
    first = PACKAGE / "__init__.py"
    names, _ = definition(first, "__all__")
    assert isinstance(names, ast.Assign)
    found = {name: definition(first, name) for name in ast.literal_eval(names.value)}
    yield "## Functions"
    for name, (node, docstring) in found.items():
        if isinstance(node, ast.FunctionDef):
            yield from (f"### tdp.{name}", *describe_function(f"tdp.{name}", node, docstring))
    yield "## Classes and constants"
    for name, (node, docstring) in found.items():
        if isinstance(node, ast.ClassDef):
            yield from (f"### {name}", *describe_class(name, node, docstring))
        elif not isinstance(node, ast.FunctionDef):
            yield from (f"### {name}", f"`{ast.unparse(node)}`", *prose(docstring))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if the page is out of date")
    old = PAGE.read_text("utf-8")
    new = old[: old.index(MARK)] + "\n\n".join([MARK.strip(), *reference()]) + "\n"
    if not parser.parse_args().check:
        PAGE.write_text(new, "utf-8")
    elif new != old:
        sys.exit("docs/python.md is out of date; run python3 scripts/manual/python_reference.py")


if __name__ == "__main__":
    main()
