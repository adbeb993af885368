"""Makes the curve from the two tables that a .comm file prints."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from tensile import Refusal
from tensile.curve import Increment, unconverged
from tensile.gripped import Gauge


def read_increments(folder: Path, gauge: Gauge, failure: str | None) -> Iterator[Increment]:
    """The increments that converged, and then the run's `failure` if it has one."""
    observed: dict[tuple[float, str], dict[int, float]] = defaultdict(dict)
    for row in _rows(folder / "gauge.txt"):
        if row.get("NOM_CMP") == "DX" and row.get("NOEUD", "-") != "-":
            observed[float(row["INST"]), row["NOM_CHAM"]][int(row["NOEUD"])] = float(row["VALE"])
    steps = list(_rows(folder / "steps.txt"))
    for number, step in enumerate(steps, 1):
        time, iterations = float(step["INST"]), int(step["Count_Newt_Iter"])
        moves, forces = observed[time, "DEPL"], observed[time, "FORC_NODA"]
        if moves.keys() >= gauge.weights.keys() and forces.keys() >= set(gauge.grip):
            strain, stress = gauge.strain(moves.__getitem__), gauge.stress(forces.__getitem__)
            yield Increment(time, strain, stress, iterations)
        elif not failure:
            raise Refusal("OBSERVATION must hold the example's DEPL and FORC_NODA at every step")
        elif "NO_CONVERGENCE" in failure and number == len(steps):
            raise unconverged(number, iterations)
        else:
            break
    if failure or not steps:
        raise Refusal(failure or "the .comm file must print the table STAT to unit 39")


def _rows(path: Path) -> Iterator[dict[str, str]]:
    lines = path.read_text(errors="replace").splitlines() if path.exists() else []
    cells = [line.split() for line in lines if line.strip() and not line.startswith("#")]
    for row in cells[1:]:
        if len(row) != len(cells[0]) or "INST" not in cells[0]:
            raise Refusal(f"{path} must hold one table, as the example prints it")
        yield dict(zip(cells[0], row, strict=True))
