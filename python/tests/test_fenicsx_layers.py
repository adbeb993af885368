"""The imports of `tdp.fenicsx` flow one way. This reads its source, so it needs no dolfinx."""

import ast
import graphlib
import importlib.util
from pathlib import Path

PACKAGE = "tdp.fenicsx"
FOLDER = Path(__file__).resolve().parents[1] / "tdp/fenicsx"
# Each may import only those before it. The other modules at the top come after them all.
LAYERS = ["startup", "parallel", "compat", "fem", "linear", "newton", "io", "tensile"]


def module_name(path):
    parts = path.relative_to(FOLDER).with_suffix("").parts
    return ".".join([PACKAGE, *parts]).removesuffix(".__init__")


MODULES = {module_name(path): path for path in FOLDER.rglob("*.py")}


def imports(path):
    """The package's own modules that a file imports, at any depth in it."""
    package = module_name(path.with_name("__init__.py"))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            for name in (f"{source}.{each.name}" for each in node.names):
                if source in MODULES:
                    yield name if name in MODULES else source


GRAPH = {name: set(imports(path)) for name, path in MODULES.items()}


def layer(module):
    top = module.removeprefix(f"{PACKAGE}.").partition(".")[0]
    return LAYERS.index(top) if top in LAYERS else len(LAYERS)


def test_no_module_imports_from_a_later_layer():
    assert f"{PACKAGE}.linear.method" in GRAPH[f"{PACKAGE}.newton.solver"]
    upwards = [(a, b) for a, imported in GRAPH.items() for b in imported if layer(b) > layer(a)]
    assert upwards == []


def test_the_imports_have_no_circle():
    assert len(list(graphlib.TopologicalSorter(GRAPH).static_order())) == len(MODULES)


def test_each_subpackage_is_a_layer_and_says_its_job():
    for folder in {path.parent for path in MODULES.values()} - {FOLDER}:
        assert folder.name in LAYERS
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text()))
