"""Uses everything in the package `tdp`, and checks it against closed forms."""

import pickle

import numpy as np
from numpy.testing import assert_allclose

from tdp import (
    STATE_SIZE,
    Error,
    Material,
    PointError,
    State,
    StressState,
    __version__,
    vector_path,
    version,
)

PAPER = (200e3, 0.3, 100, 10e3, 2e-4)
MU = 200e3 / 2.6

assert version() == __version__ and "." in __version__
assert isinstance(vector_path(), str) and STATE_SIZE == 12
material = pickle.loads(pickle.dumps(Material(constants=PAPER)))
assert material.constants == PAPER

for kind, code, components, factor in [
    (StressState.SOLID, 33, 6, 0.7 / 0.52),
    (StressState.PLANE_STRAIN, 31, 4, 0.7 / 0.52),
    (StressState.PLANE_STRESS, 21, 3, 1 / 0.91),
    (StressState.AXISYMMETRIC_SHELL, 20, 2, 1 / 0.91),
    (StressState.BEAM, 12, 3, 1),
    (StressState.PLANE_BEAM, 11, 2, 1),
    (StressState.TRUSS, 10, 1, 1),
]:
    assert kind == code and kind.components == components
    assert_allclose(material.stiffness(stress_state=kind)[0, 0], 200e3 * factor)
assert material.stiffness().shape == (6, 6)

# Shear to a von Mises stress under the upper surface, and to one over it.
trial, dp = np.array([140, 200]), np.array([0, 100 / (3 * MU + 10e3)])
for order in "CF":
    strain, stress, tangent = (np.zeros((2, *n), order=order) for n in [(6,), (6,), (6, 6)])
    state = np.array(material.initial_state(points=2), order=order)
    strain[:, 3] = trial / (3**0.5 * MU)
    out = np.empty_like(stress), np.empty_like(state)
    material.update(
        strain_increment=strain,
        stress=stress,
        state=state,
        out=out,
        tangent=tangent,
        stress_state=StressState.SOLID,
        threads=0,
    )
    assert not stress.any() and not state.any()
    material.update(strain, stress, state)
    assert np.array_equal(stress, out[0]) and np.array_equal(state, out[1])
    assert_allclose(3**0.5 * stress[:, 3], trial - 3 * MU * dp)
    assert_allclose(tangent[:, 3, 3], [MU, MU * 10e3 / (3 * MU + 10e3)])
    assert_allclose(state[:, [State.P, State.DP]].T, [dp, dp])
    assert_allclose(state[:, State.BURSTS], [0, 1])
    assert_allclose(state[:, State.PLASTIC_STRAIN][:, 3], 3**0.5 * dp)
    assert_allclose(state[:, State.ELASTIC_ENERGY], stress[:, 3] ** 2 / (2 * MU))
    assert_allclose(state[:, State.DISSIPATION], stress[:, 3] * 3**0.5 * dp / 2, atol=1e-15)

drawn = Material([*PAPER, 11, 0.5, 1, 3]).initial_state([[0.1, 0, 0], [0.9, 0, 0], [1.1, 0, 0]])
first, same, other = drawn[:, State.THRESHOLD]
assert first == same != other and 1e-4 < first < 3e-4

assert issubclass(PointError, Error) and issubclass(Error, ValueError)
np.testing.assert_raises(Error, Material, [200e3, 0.5, 100, 0, 0])
np.testing.assert_raises(TypeError, material.update, strain.tolist(), stress, state)
strain[1, 0] = np.nan
with np.testing.assert_raises(PointError) as caught:
    material.update(strain, stress, state)
error = pickle.loads(pickle.dumps(caught.exception))
assert error.points.tolist() == [1] and error.statuses.tolist() == [0, 5]
