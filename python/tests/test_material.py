import pickle
import tracemalloc

import numpy as np
import pytest

import tdp

PAPER = [200e3, 0.3, 100, 10e3, 2e-4]
MU = 200e3 / 2.6


def sheared(points, order="C"):
    """Shear steps to trial stresses from 0 to 300, and arrays to receive them."""
    trial = np.linspace(0, 300, points)
    strain, stress, state = (np.zeros((points, width), order=order) for width in (6, 6, 12))
    strain[:, 3] = trial / (3**0.5 * MU)
    return trial, strain, stress, state


@pytest.mark.parametrize("order", "CF")
def test_shear_follows_the_closed_form(order):
    trial, strain, stress, state = sheared(101, order)
    tangent = np.empty((101, 6, 6), order=order)
    tdp.Material(PAPER).update(strain, stress, state, tangent=tangent)
    dp = np.where(trial > 148.154, (trial - 100) / (3 * MU + 1e4), 0)
    assert np.allclose(state[:, tdp.State.DP], dp, rtol=1e-12, atol=0)
    assert np.allclose(3**0.5 * stress[:, 3], trial - 3 * MU * dp, rtol=1e-12)
    assert np.allclose(tangent[:, 3, 3], np.where(dp > 0, MU * 1e4 / (3 * MU + 1e4), MU))
    assert np.allclose(state[:, tdp.State.PLASTIC_STRAIN][:, 3], 3**0.5 * dp)
    assert np.array_equal(state[:, tdp.State.BURSTS], dp > 0)


def test_out_keeps_the_old_arrays_and_nothing_is_copied():
    _, strain, stress, state = sheared(100_000)
    out, material = (np.empty_like(stress), np.empty_like(state)), tdp.Material(PAPER)
    tracemalloc.start()
    material.update(strain, stress, state, out=out, threads=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < stress.nbytes / 6
    assert not stress.any() and not state.any() and out[1][-1, tdp.State.P] > 0


def test_a_bad_point_is_named_and_the_others_are_updated():
    _, strain, stress, state = sheared(20)
    strain[7, 0] = np.nan
    with pytest.raises(
        tdp.PointError, match="point 7: the strain increment is not finite"
    ) as caught:
        tdp.Material(PAPER).update(strain, stress, state)
    assert pickle.loads(pickle.dumps(caught.value)).points.tolist() == [7]
    assert not stress[7].any() and stress[8, 3] > 0


def test_unusable_arrays_are_refused():
    material, (_, strain, stress, state) = tdp.Material(PAPER), sheared(8)
    frozen = stress.copy()
    frozen.flags.writeable = False
    for arguments, reason in [
        ((strain.astype(np.float32), stress, state), "float64"),
        ((strain.tolist(), stress, state), "float64"),
        ((1.0, stress, state), "float64"),
        ((strain, stress, state[:, :11]), r"shape \(8, 11\)"),
        ((strain, np.zeros((16, 6))[::2], state), "not contiguous"),
        ((strain, frozen, state), "read-only"),
        ((strain, np.asfortranarray(stress), state), "one order"),
        ((stress, stress, state), "overlaps"),
    ]:
        with pytest.raises((tdp.Error, TypeError), match=reason):
            material.update(*arguments)
    assert not stress.any()


def test_constants_are_checked():
    with pytest.raises(tdp.Error, match="Poisson's ratio nu, is 0.5"):
        tdp.Material([200e3, 0.5, 100, 0, 0])
    with pytest.raises(tdp.Error, match="0 constants given"):
        tdp.Material([])


def test_a_field_needs_positions():
    material = pickle.loads(pickle.dumps(tdp.Material([*PAPER, 11, 0.5, 1, 3])))
    with pytest.raises(tdp.Error, match="positions"):
        material.initial_state(3)
    first, same, other = material.initial_state([[0.1, 0, 0], [0.9, 0, 0], [1.1, 0, 0]])[
        :, tdp.State.THRESHOLD
    ]
    assert first == same != other and 1e-4 < first < 3e-4


@pytest.mark.parametrize("order", "CF")
def test_back_stresses_have_their_columns_and_an_unsymmetric_tangent(order):
    material = tdp.Material([*PAPER, 5, 2, 5e4, 500, 5e3, 0])
    first, second = np.random.default_rng(1).uniform(-2e-3, 2e-3, (2, 9, 6)).copy(order)
    first, second, stress, state, tangent = (
        np.array(array, order=order)
        for array in (first, second, 0 * first, material.initial_state(9), np.zeros((9, 6, 6)))
    )
    material.update(first, stress, state)
    plastic_strain = state[:, tdp.State.PLASTIC_STRAIN] / [1, 1, 1, 2, 2, 2]
    assert np.allclose(state[:, tdp.State.BACK_STRESSES][:, 6:], 2 / 3 * 5e3 * plastic_strain)

    def after(strain, **more):
        out = np.empty_like(stress), np.empty_like(state)
        material.update(np.array(strain, order=order), stress, state, out=out, **more)
        return out[0]

    after(second, tangent=tangent)
    columns = [(after(second + step) - after(second - step)) / 2e-8 for step in 1e-8 * np.eye(6)]
    assert np.allclose(tangent, np.stack(columns, axis=2), atol=0.1)
    assert abs(tangent - tangent.swapaxes(1, 2)).max() > 100


@pytest.mark.parametrize("order", "CF")
def test_a_stretch_with_a_quarter_turn_follows_the_closed_form(order):
    material, p = tdp.Material([*PAPER, 31]), np.array([0.01, 0.1, 0.5])
    kirchhoff = 100 + 1e4 * p
    along, across = np.exp(kirchhoff / 2e5 + p), np.exp(-0.3 * kirchhoff / 2e5 - p / 2)
    old, new, stress, state = (
        np.zeros((3, *shape), order=order) for shape in [(3, 3), (3, 3), (6,), (12,)]
    )
    old += np.eye(3)
    new[:, 1, 0], new[:, 0, 1], new[:, 2, 2] = along, -across, across
    material.deform(old, new, stress, state, out=state.copy(order), measure=tdp.Measure.PIOLA)
    assert np.allclose(stress[:, 0], kirchhoff / along**2) and not state.any()
    material.deform(old, new, stress, state)
    assert np.allclose(stress[:, 1], kirchhoff / (along * across**2))
    assert np.allclose(state[:, tdp.State.P], p)
    with pytest.raises(tdp.Error, match="goes with deformation gradients"):
        material.update(stress.copy(order), stress, state)


COPPER = [168400, 121400, 75400, 40, 2000, 1, 4e-4, 1]


def test_a_crystal_sheared_on_one_system_follows_the_closed_form():
    crystal = pickle.loads(pickle.dumps(tdp.Crystal([*COPPER, 0, 0, 0])))
    # At 45° about z, [1 -1 0] is along x. The second point is not turned, and stays elastic.
    state = crystal.initial_state(2, angles=[[45, 0, 0], [0, 0, 0]])
    schmid, shear = np.sqrt([0, 0, 0, 2 / 3, 1 / 3, 0]), (168400 - 121400 + 75400) / 3
    stress = np.zeros((2, 6))
    crystal.update(np.outer([1.45e-3, 1e-4], schmid), stress, state)
    slip = (shear * 1.45e-3 - 40) / (shear + 2000)
    assert stress @ schmid == pytest.approx([40 + 2000 * slip, 75400 * 1e-4])
    assert state[:, crystal.slips] == pytest.approx(np.outer([slip, 0], np.eye(12)[2]))
    assert state[0, crystal.hardening] == pytest.approx(2000 * slip)
    assert crystal.stiffness_at(state[:, crystal.angles])[:, 3, 3] == pytest.approx([23500, 75400])


@pytest.mark.parametrize("saturation", [[], [1, 60, 50]])
def test_a_crystals_tangent_is_the_derivative_of_its_stress(saturation):
    crystal, step = tdp.Crystal([*COPPER[:5], 1.4, *COPPER[6:], 10, 20, 30, *saturation]), 1e-8
    strain = np.array([8e-3, -2e-3, -3e-3, 4e-3, 2e-3, 0]) + step * np.eye(7, 6, k=-1)
    stress, tangent = np.zeros((7, 6)), np.empty((7, 6, 6))
    crystal.update(strain, stress, crystal.initial_state(7), tangent=tangent)
    assert tangent[0] == pytest.approx((stress[1:] - stress[0]).T / step, abs=0.1)
    assert (abs(tangent[0] - tangent[0].T).max() > 1) == bool(saturation)


def test_only_a_crystal_has_an_orientation():
    material = tdp.Material(PAPER)
    state = material.initial_state(2)
    assert state[:, material.angles].size == state[:, material.slips].size == 0
    for refused in material.stiffness_at, lambda angles: material.initial_state(2, angles):
        with pytest.raises(tdp.Error, match="orientations need a Crystal"):
            refused(np.zeros((2, 3)))


def test_a_crystal_refuses_by_name():
    with pytest.raises(tdp.Error, match="11 are needed"):
        tdp.Crystal(PAPER)
    crystal = tdp.Crystal([*COPPER, 0, 0, 0])
    with pytest.raises(tdp.Error, match="33 for a crystal"):
        crystal.stiffness(tdp.StressState.PLANE_STRAIN)
    with pytest.raises(tdp.Error, match="the angles have shape"):
        crystal.initial_state(3, angles=np.zeros((2, 3)))


@pytest.mark.parametrize("order", "CF")
def test_the_tangent_is_exact_until_cycles_are_to_be_broken(order):
    material, mu = tdp.Material([200e3, 0.3, 100, 10e3, 2e-4]), 200e3 / 2.6
    strain, stress, new_stress = (np.zeros((2, 6), order=order) for _ in range(3))
    state, new_state = (np.zeros((2, 12), order=order) for _ in range(2))
    stress[:, 3], strain[:, 3] = 50, [2e-2, -2e-2]
    old, new, tangent = (stress, state), (new_stress, new_state), np.empty((2, 6, 6), order=order)
    material.update(strain, *old, out=new, tangent=tangent)
    slope = mu * 10e3 / (3 * mu + 10e3)
    assert tangent[:, 3, 3] == pytest.approx([slope, slope])
    assert material.break_cycles(old, new, tangent)
    assert tangent[:, 3, 3] == pytest.approx([slope, new_stress[1, 3] / (50 / mu - 2e-2)])
    assert not material.break_cycles(old, new, tangent)
    with pytest.raises(tdp.Error):
        material.break_cycles(new, new, tangent)
