"""Structures through `umat_`, in a host that has nothing but Newton's method."""

import numpy as np
import pytest
from census.host import Host, Stall
from census.mesh import Mesh
from census.specimens import KINDS, LEAST_ENERGY, dogbone, shaken, specimen
from census.umat import ROOT, Umat

EXACT_TANGENT = 24
BUNDLED = Mesh.read(ROOT / "decks/dogbone/mesh.inp")
REFERENCE = np.genfromtxt(ROOT / "tests/data/coarse_dogbone_curve.csv", delimiter=",", names=True)


def paper(hardening, *more):
    return Umat([200e3, 0.3, 100, hardening, 2e-4, *more], variables=28)


@pytest.mark.parametrize(
    "kind, seed",
    [(kind, seed) for kind in KINDS for seed in range(14 if kind in ("solid", "crystal") else 4)],
)
def test_no_dogbone_stalls(kind, seed):
    case = specimen(kind, seed, [LEAST_ENERGY], sizes=[0.03 if seed > 9 else 0.04])
    assert max(case.pull(250)) > 5 and case.host.state[:, 3].sum() > 100


def test_the_papers_test_follows_the_authors_program_and_goes_on():
    host, rows = Host(BUNDLED, paper(10000)), []
    for _ in range(1500):
        host.step(4e-5)
        rows.append([host.mean_strain(-7, 7), host.reaction / 0.5])
    assert abs(np.array(rows)[:824, 1] - REFERENCE["stress"]).max() < 1e-5
    # An independent solver's figures.
    drops = np.diff(rows, axis=0) @ [200e3, -1]
    assert len(drops[drops > 2.5]) == 58 and drops[drops > 2.5].mean() == pytest.approx(
        9.92, abs=0.01
    )


@pytest.mark.parametrize(
    "hardening, blocks, increment",
    [
        (3000, [], 313),
        (2000, [], 310),
        (1000, [], 306),
        (300, [], 306),
        (0, [5, 1, 300, 10], 306),
        (300, [31], 306),
    ],
)
def test_a_first_band_that_cycles_with_the_exact_tangent_converges(hardening, blocks, increment):
    host = Host(BUNDLED, paper(hardening, *blocks), large=31 in blocks)
    host.step(250 * 4e-5)
    for _ in range(251, increment):
        host.step(4e-5)
    host.umat = paper(hardening, *blocks, EXACT_TANGENT)
    with pytest.raises(Stall, match="no equilibrium"):
        host.step(4e-5, most=80)
    host.umat, before = paper(hardening, *blocks), host.reaction
    host.step(4e-5, most=50)
    assert (before - host.reaction) / 0.5 > 5


@pytest.mark.parametrize(
    "seed, hardening", [(3, 500), (7, 300), (13, 300), (18, 100), (20, 500), (31, 300), (32, 500)]
)
def test_an_element_that_is_all_but_flat_stalls_no_first_band(seed, hardening):
    # A secant for reversed bursts alone leaves most of these cycling.
    host = Host(shaken(BUNDLED, 0.03, np.random.default_rng(seed)), paper(hardening))
    host.step(280 * 4e-5)
    assert 25 < max(host.step(4e-5) for _ in range(30)) < 200


@pytest.mark.parametrize("elements", ["tet", "hex"])
@pytest.mark.parametrize("hardening", [300, 3000, 10000])
def test_a_coarse_reversal_that_converges_with_the_exact_tangent_still_does(elements, hardening):
    host, compared = Host(dogbone(elements, 0.04), paper(hardening)), 0
    for _ in range(120):
        host.step(2e-4)
    start = host.u, host.stress, host.state

    def reversed_by(move, most, *switches):
        (host.u, host.stress, host.state), host.umat = start, paper(hardening, *switches)
        host.step(-move, most)
        return host.reaction / 0.5

    for move in 0.025, 0.03, 0.04, 0.08, 0.2, 1.0:
        try:
            exact = reversed_by(move, 40, EXACT_TANGENT)
        except Stall:
            continue
        # There are many equilibria, which differ by a few bursts.
        assert exact < -80 and reversed_by(move, 100) == pytest.approx(exact, rel=1e-2)
        compared += 1
    assert compared > 0


@pytest.mark.parametrize("seed, hardening, lattice", [(0, 0, 1), (3, 300, 2), (4, 1000, 2)])
def test_a_crystal_with_eight_equal_systems_needs_its_slips_of_least_energy(
    seed, hardening, lattice
):
    mesh = shaken(dogbone("tet", 0.04), 0.1, np.random.default_rng(seed))

    def pull(*switches):
        copper = 168400, 121400, 75400, 40, hardening, 1, 4e-4, lattice, 0, 0, 0
        host = Host(mesh, Umat([-2, *copper, *switches], variables=56))
        return max(host.step(2.4e-4, most=150) for _ in range(400))

    assert 5 < pull(LEAST_ENERGY) < 100
    with pytest.raises(Stall, match="no equilibrium"):
        pull()
