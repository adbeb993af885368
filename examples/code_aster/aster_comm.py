"""Refuses a .comm file with which code_aster would end well on a wrong curve."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from aster_process import UNITS
from tensile import Refusal
from tensile.library import check_material, has_switch

# The constant which says that the host is code_aster.
CODE_ASTER = 21
# The values that keep Newton's iteration whole, from the elastic solution, in the given increments.
ALLOWED: dict[str, list[object]] = {
    "RELATION": ["UMAT", "ELAS"],
    "LIBRAIRIE": ["./libtdp.so"],
    "NOM_ROUTINE": ["umat_", "umat"],
    "DEFORMATION": ["PETIT", "GDEF_LOG"],
    "ITER_INTE_PAS": [0],
    "METHODE": ["NEWTON", "MUMPS", "MULT_FRONT", "LDLT"],
    "PREDICTION": ["TANGENTE", "ELASTIQUE"],
    "MATRICE": ["TANGENTE"],
    "REAC_ITER": [1],
    "REAC_INCR": [1],
    "ARRET": ["OUI"],
    "VERIF": ["TOUT"],
}
CHANGES_THE_STEPS = ["RECH_LINEAIRE", "PILOTAGE", "TYPE_MATR_TANG"]
# code_aster's default.
LOOSEST = 1e-6


def check_comm(comm: bytes, library: Path, needs_switch: bool) -> None:
    try:
        tree = ast.parse(comm)
    except (SyntaxError, ValueError) as error:
        raise Refusal(f"the .comm file is not Python: {error}") from None
    for name in "INCLUDE", "DEFI_LIST_INST":
        if _calls(tree, name):
            raise Refusal(f"the .comm file must be whole, with fixed increments, so without {name}")
    if lost := [unit for unit in _values(tree, "UNITE") if unit not in UNITS]:
        raise Refusal(f"UNITE={lost[0]} has no file; the units are {UNITS}")
    analyses = _calls(tree, "STAT_NON_LINE")
    if len(analyses) != 1:
        raise Refusal(f"the .comm file needs one STAT_NON_LINE, and has {len(analyses)}")
    (analysis,) = analyses
    _check_settings(analysis)
    if _calls(tree, "AFFE_CARA_ELEM") and not _has(analysis, "CARA_ELEM"):
        raise Refusal("STAT_NON_LINE needs CARA_ELEM, or it ignores AFFE_CARA_ELEM's orientation")
    materials, sizes = list(_values(tree, "LISTE_COEF")), list(_values(analysis, "NB_VARI"))
    if not materials or not sizes:
        raise Refusal("the .comm file needs a UMAT, with LISTE_COEF and NB_VARI")
    for constants in materials:
        _check_constants(library, constants, sizes, needs_switch)


def _check_settings(analysis: ast.Call) -> None:
    for keyword in ast.walk(analysis):
        if isinstance(keyword, ast.keyword) and not _is_written_out(keyword):
            raise Refusal(
                f"line {keyword.lineno}: write out the keywords of STAT_NON_LINE in place"
            )
    for name, allowed in ALLOWED.items():
        for value in _values(analysis, name):
            if value not in allowed:
                raise Refusal(f"{name} is {value!r}; it must be {' or '.join(map(repr, allowed))}")
    for name in CHANGES_THE_STEPS:
        if _has(analysis, name):
            raise Refusal(f"{name} leads Newton's iteration to other bursts; leave it out")
    # Any other criterion takes the place of the default one.
    others = any(_has(analysis, f"RESI_{name}") for name in ["GLOB_MAXI", "REFE_RELA", "COMP_RELA"])
    tolerances = list(_values(analysis, "RESI_GLOB_RELA")) or [None if others else LOOSEST]
    if not all(isinstance(value, float) and value <= LOOSEST for value in tolerances):
        raise Refusal(f"small drops need RESI_GLOB_RELA, of {LOOSEST:g} or less")


def _check_constants(library: Path, constants: Any, sizes: list[Any], needs_switch: bool) -> None:
    try:
        numbers, size = [float(constant) for constant in constants], min(map(int, sizes))
    except (TypeError, ValueError):
        raise Refusal("LISTE_COEF must be a list of numbers, and NB_VARI a number") from None
    check_material(library, numbers, size, has_coordinates=True)
    if needs_switch and not has_switch(library, numbers, CODE_ASTER):
        raise Refusal(f"LISTE_COEF needs the constant {CODE_ASTER}, or points burst early in shear")


def _is_written_out(keyword: ast.keyword) -> bool:
    """A group of settings that is held in a variable would escape the checks."""
    if keyword.arg not in {"COMPORTEMENT", "NEWTON", "CONVERGENCE"}:
        return keyword.arg is not None
    groups = getattr(keyword.value, "elts", [keyword.value])
    return all(group in _calls(group, "_F") and not group.args for group in groups)


def _calls(tree: ast.AST, command: str) -> list[ast.Call]:
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if ast.unparse(call.func).rpartition(".")[2] == command]


def _keywords(tree: ast.AST, name: str) -> list[ast.keyword]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.keyword) and node.arg == name]


def _has(tree: ast.AST, name: str) -> bool:
    return bool(_keywords(tree, name))


def _values(tree: ast.AST, name: str) -> Iterator[Any]:
    for keyword in _keywords(tree, name):
        try:
            yield ast.literal_eval(keyword.value)
        except ValueError:
            raise Refusal(f"line {keyword.lineno}: {name} needs plain numbers or text") from None
