"""Makes every request of the FEniCSx solver's client to `tdp record`, for test_fenicsx.py.

The client refuses an answer with other fields or types than its own. And to a name that it does
not know, tdp lists those that it does, which must be the ones that the client sends.
"""

import json
import re
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tdp.fenicsx import RunError
from tdp.fenicsx.io.encoding import decode, encode
from tdp.fenicsx.io.laboratory import Laboratory
from tdp.fenicsx.io.messages import Increment, MeshTest, Overrides, Totals, Weights

MESH, FOLDER = map(Path, sys.argv[1:])
TEST = MeshTest([200e3, 0.3, 100, 10e3, 2e-4], False, 1e-4, True, "digest")
sent = {}


class Overheard(Laboratory):
    def _exchange(self, request):
        sent[request["do"]] = json.loads(encode(request))
        return super()._exchange(request)


def known_names(laboratory, request):
    return set(re.findall(r"`(\w+)`", laboratory._exchange(request)["error"])) - {"odd"}


with closing(Overheard()) as first:
    first.launch()
    found = first.grip(MESH, Overrides("x", (-4, 4), 2))
    assert (found.mesh.kind, found.mesh.cells) == ("C3D4", 102)
    assert (found.gripped.gauge, found.gripped.section, found.gripped.length) == ((-4, 4), 2, 10)
    assert first.open(FOLDER, False, TEST) is False
    first.start()
    first.warn("for nobody")
    assert first.append(Increment(1, 1, 1, 1e-5, 1), []) == []
    lengths = first.sync()
    assert lengths == tuple((FOLDER / name).stat().st_size for name in ("curve.csv", "bursts.csv"))
    first.append(Increment(2, 2, 3, 2e-5, 1.5), [(0, 2e-4)])
    first.stage("checkpoint.npz").touch()
    first.commit("checkpoint.npz")
    for of_a_deck in first.deck, lambda: first.detect(FOLDER / "response"):
        with pytest.raises(RunError, match="there is no deck"):
            of_a_deck()

with closing(Overheard()) as second:
    second.launch()
    second.grip(MESH, Overrides("x", (-4, 4), 2))
    assert second.open(FOLDER, False, TEST) is True
    second.resume(lengths, Totals(1, 1, 0.5))
    second.describe("complete")

with closing(Laboratory()) as third:
    third.launch()
    assert known_names(third, {"do": "odd"}) == sent.keys()
    for request in sent.values():
        assert known_names(third, request | {"odd": 0}) == request.keys() - {"do"}
        for name, part in request.items():
            if isinstance(part, dict):
                assert known_names(third, request | {name: part | {"odd": 0}}) == part.keys()

weights = {"axis": [1.0, 0.0, 0.0], "gauge": [[0, 0.5]], "load_cell": []}
assert decode(weights, Weights | None) == Weights((1, 0, 0), [(0, 0.5)], [])
for wrong in {"odd": 0}, {"axis": [1.0, 0.0]}, {"gauge": [[0.5, 0]]}, {"load_cell": None}:
    with pytest.raises(RunError, match="which is no"):
        decode(weights | wrong, Weights)
