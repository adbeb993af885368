"""Prints the mesh of `decks/necking`: half of Simo's bar, in quadratic rings."""

RADIUS, HALF_LENGTH, TAPER = 6.413, 26.667, 0.018
ACROSS, ALONG = 6, 24


def node(i: int, j: int) -> int:
    return 1 + i + (2 * ACROSS + 1) * j


def height(row: int) -> float:
    """As a share of the half length. Two thirds of the rows lie in the neck, its first third."""
    share = row / (2 * ALONG)
    return share / 2 if share <= 2 / 3 else 2 * share - 1


def main() -> None:
    print("*NODE, NSET=NALL")
    places = [(i, j) for j in range(2 * ALONG + 1) for i in range(2 * ACROSS + 1) if i * j % 2 == 0]
    for i, j in places:
        radius = RADIUS * (1 - TAPER * (1 - height(j))) * i / (2 * ACROSS)
        print(f"{node(i, j)}, {radius:.9g}, {HALF_LENGTH * height(j):.9g}")
    print("*ELEMENT, TYPE=CAX8R, ELSET=EALL")
    ring = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
    for number in range(ACROSS * ALONG):
        j, i = divmod(number, ACROSS)
        print(number + 1, *(node(2 * i + a, 2 * j + b) for a, b in ring), sep=", ")
    for name, axis, at in [("AXIS", 0, 0), ("MIDDLE", 1, 0), ("PULLED", 1, 2 * ALONG)]:
        print(f"*NSET, NSET={name}")
        print(*(node(*place) for place in places if place[axis] == at), sep="\n")
    print(f"*NSET, NSET=NECK\n{node(2 * ACROSS, 0)}")


if __name__ == "__main__":
    main()
