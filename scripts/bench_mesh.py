"""Times `tdp deck` on brick bars of two sizes, in each way that a mesh may be written.

The last column is the time per element of the larger over that of the smaller: 1 if it is linear.
"""

import argparse
import struct
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path

SIDE = 10
"""Bricks across the bar, each way."""

Node = tuple[int, float, float, float]


def nodes(layers: int) -> Iterator[Node]:
    grid = product(range(layers + 1), range(SIDE + 1), range(SIDE + 1))
    return ((number, i / 7, j / 7, k / 7) for number, (i, j, k) in enumerate(grid, 1))


def bricks(layers: int) -> Iterator[tuple[int, ...]]:
    """Each brick's number, then its nodes."""
    x, y = (SIDE + 1) ** 2, SIDE + 1
    corners = (0, x, x + y, y, 1, x + 1, x + y + 1, y + 1)
    for number, (i, j, k) in enumerate(product(range(layers), range(SIDE), range(SIDE)), 1):
        yield (number, *(1 + i * x + j * y + k + corner for corner in corners))


def rows(values: Iterator[tuple[float, ...]], between: str, before: str = "") -> str:
    return "".join(f"{before}{between.join(map(str, row))}\n" for row in values)


def flat_inp(layers: int) -> bytes:
    text = f"*NODE\n{rows(nodes(layers), ', ')}*ELEMENT, TYPE=C3D8\n{rows(bricks(layers), ', ')}"
    return text.encode()


def card_for_each_element(layers: int) -> bytes:
    cards = rows(bricks(layers), ", ", before="*ELEMENT, TYPE=C3D8\n")
    return f"*NODE\n{rows(nodes(layers), ', ')}{cards}".encode()


def instance_for_each_layer(layers: int) -> bytes:
    instances = "".join(
        f"*INSTANCE, NAME=I{i}, PART=P\n{i / 7}, 0, 0\n*END INSTANCE\n" for i in range(layers)
    )
    assembly = f"*END PART\n*ASSEMBLY\n{instances}*END ASSEMBLY\n"
    return b"*PART, NAME=P\n" + flat_inp(1) + assembly.encode()


def text_msh(layers: int) -> bytes:
    elements = ((number, 5, 0, *corners) for number, *corners in bricks(layers))
    return (
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        f"$Nodes\n{(layers + 1) * (SIDE + 1) ** 2}\n{rows(nodes(layers), ' ')}$EndNodes\n"
        f"$Elements\n{layers * SIDE**2}\n{rows(elements, ' ')}$EndElements\n"
    ).encode()


def binary_msh(layers: int) -> bytes:
    def one_block(count: int, detail: int) -> bytes:
        return struct.pack("<4Q3iQ", 1, count, 1, count, 3, 1, detail, count)

    points = list(nodes(layers))
    return b"".join(
        [
            b"$MeshFormat\n4.1 1 8\n\1\0\0\0\n$EndMeshFormat\n$Nodes\n",
            one_block(len(points), 0),
            *(struct.pack("<Q", point[0]) for point in points),
            *(struct.pack("<3d", *point[1:]) for point in points),
            b"\n$EndNodes\n$Elements\n",
            one_block(layers * SIDE**2, 5),
            *(struct.pack("<9Q", *brick) for brick in bricks(layers)),
            b"\n$EndElements\n",
        ]
    )


WRITERS: dict[str, Callable[[int], bytes]] = {
    ".inp": flat_inp,
    ".inp, a card for each element": card_for_each_element,
    ".inp, an instance for each 100": instance_for_each_layer,
    "MSH 2.2, text": text_msh,
    "MSH 4.1, binary": binary_msh,
}


def seconds(tdp: str, mesh: bytes) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bricks")
        path.write_bytes(mesh)
        start = time.perf_counter()
        command = [tdp, "deck", "bar", "--mesh", str(path), "--out", f"{folder}/bar"]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tdp", default="target/release/tdp", help="the command to time")
    parser.add_argument("--elements", type=int, nargs=2, default=[250_000, 1_000_000])
    options = parser.parse_args()
    few, many = (max(count // SIDE**2, 1) for count in options.elements)
    print(f"{'elements':32}{few * SIDE**2:>10}{many * SIDE**2:>10}{'ratio':>7}")
    for name, write in WRITERS.items():
        short, long = (seconds(options.tdp, write(layers)) for layers in (few, many))
        print(f"{name:32}{short:8.2f} s{long:8.2f} s{long / many / (short / few):7.2f}", flush=True)


if __name__ == "__main__":
    main()
