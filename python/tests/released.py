"""What the tests of the frozen releases share. tests/released/README.md describes those."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import tdp

ROOT = Path(__file__).resolve().parents[2]
RELEASES = sorted(path.parent for path in ROOT.glob("tests/released/*/include"))
TDP = tdp.command_path()


def run(*command, cwd, **variables):
    """Runs a program that must succeed, with today's command and package, and returns its output."""
    environment = os.environ | {
        "PATH": f"{TDP.parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(Path(tdp.__file__).parents[1]),
        "TDP_PYTHON": sys.executable,
        "OMP_NUM_THREADS": "1",
    }
    result = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment | {name: str(value) for name, value in variables.items()},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, f"{command}\n{result.stdout[-2000:]}{result.stderr[-2000:]}"
    return result.stdout


def offers(help_text):
    """The commands, arguments and flags in a help text, and each fact about them, as sentences."""
    found, text = set(), re.sub(r"\n {9,}(?!\s*--\w)", "  ", help_text)
    commands = text.partition("\nCommands:\n")[2].partition("\n\n")[0]
    found.update(f"command {name}" for name in re.findall(r"^  (\w+)", commands, re.M))
    entry = r"^ {2,6}(?:(-\w), )?(--[\w-]+|[<\[]\w+[>\]])((?: \S+)*)(.*)$"
    position = 0
    for short, name, values, rest in re.findall(entry, text, re.M):
        facts = [f"is also {short}"] if short else []
        if name.startswith("--"):
            facts.append(f"takes {len(values.split())} values")
            facts += ["may have no value"] * values.startswith(" [")
        else:
            facts += ["may be left out"] * name.startswith("[")
            name, position = f"argument {position + 1}", position + 1
        for listed in re.findall(r"\[possible values: (.*?)\]", rest):
            facts += [f"takes {value}" for value in listed.split(", ")]
        facts += [f"reads {variable}" for variable in re.findall(r"\[env: (\w+)", rest)]
        for default in re.findall(r"[\[(]default: (?!None|False)([\w./-]+)[\]);]", rest):
            is_number = re.fullmatch(r"[\d.]+(e-?\d+)?", default)
            facts.append(f"defaults to {float(default) if is_number else default}")
        aliases = re.findall(r"--[\w-]+", " ".join(re.findall(r"\[alias\w*: (.*?)\]", rest)))
        found.update(f"{each} {fact}" for each in [name, *aliases] for fact in ["exists", *facts])
    return found


def assert_still_offered(released_help, todays_help):
    promised = offers(released_help.read_text())
    lost = promised - offers(todays_help)
    assert promised and not lost, f"{released_help.stem} has lost {sorted(lost)}"


def fields(value, path=""):
    """Each place in a JSON value, with its type. A null promises only that the field is there."""
    yield path, "present"
    if value is not None:
        yield path, "number" if type(value) in (int, float) else type(value).__name__
    if type(value) is int:
        yield path, "whole"
    if isinstance(value, dict):
        for name, item in value.items():
            yield from fields(item, f"{path}.{name}")
    if isinstance(value, list):
        for item in value:
            yield from fields(item, f"{path}[]")


def assert_same_formats(released, todays):
    """Each JSON file of the release keeps its fields, and each table starts with its columns."""
    names = [path.relative_to(released) for path in released.rglob("*")]
    names = [name for name in names if name.suffix in (".json", ".csv")]
    assert names
    for name in names:
        old, new = ((folder / name).read_text() for folder in (released, todays))
        if name.suffix == ".json":
            lost = set(fields(json.loads(old))) - set(fields(json.loads(new)))
            assert not lost, f"{name} has lost {sorted(lost)}"
        else:
            old, new = (next(csv.reader(text.splitlines())) for text in (old, new))
            assert new[: len(old)] == old, name
