"""Uses what this release added to the package `tdp`, and checks it against closed forms."""

import ctypes
import os
import pickle
import shutil
import subprocess
import sys

import numpy as np
from numpy.testing import assert_allclose

from tdp import Crystal, Material, Measure, State, StressState, command_path, library_path

PAPER = [200e3, 0.3, 100, 10e3, 2e-4]

assert ctypes.CDLL(str(library_path())).tdp_umat
assert subprocess.check_output([command_path(), "--version"]).startswith(b"tdp ")
for name, function in ("TDP_LIBRARY", library_path), ("TDP_COMMAND", command_path):
    shutil.copy(function(), name)
    script = f"import tdp; print(tdp.{function.__name__}())"
    environment = os.environ | {name: os.path.abspath(name)}
    assert name in subprocess.check_output([sys.executable, "-c", script], env=environment).decode()

# With γ = 0, a back stress is two thirds of C times the plastic strain.
cyclic = Material([*PAPER, 5, 2, 5e4, 500, 5e3, 0])
stress, state = np.zeros((1, 1)), cyclic.initial_state(1)
cyclic.update(np.array([[4e-3]]), stress, state, stress_state=StressState.TRUSS)
assert cyclic.state_size == 28 and cyclic.strength == 100 and state[0, State.P] > 0
assert_allclose(state[0, State.BACK_STRESSES][6], 2 / 3 * 5e3 * state[0, State.P])
assert np.array_equal(cyclic.resumed(state=state, iterate=state), state)

# A stretch to p = 0.4, with a quarter turn.
large, kirchhoff = Material([*PAPER, 31]), 4100
along, across = np.exp([kirchhoff / 200e3 + 0.4, -0.3 * kirchhoff / 200e3 - 0.2])
old, new = np.array([np.eye(3)]), np.array([[[0, -across, 0], [along, 0, 0], [0, 0, across]]])
stress, state, tangent = np.zeros((1, 6)), large.initial_state(1), np.zeros((1, 6, 6))
large.deform(
    old_gradient=old,
    new_gradient=new,
    stress=stress,
    state=state,
    out=state.copy(),
    tangent=tangent,
    measure=Measure.PIOLA,
    stress_state=StressState.SOLID,
    threads=1,
)
assert (Measure.CAUCHY, Measure.PIOLA) == (0, 1) and tangent.any() and not state.any()
assert_allclose(stress[0, 0], kirchhoff / along**2)
large.deform(old, new, stress, state)
assert_allclose([stress[0, 1], state[0, State.P]], [kirchhoff / (along * across**2), 0.4])

# Turned by 45° about z, the crystal is sheared on its third system.
crystal = pickle.loads(pickle.dumps(Crystal([168400, 121400, 75400, 40, 2e3, 1, 4e-4, 1, 0, 0, 0])))
assert isinstance(crystal, Material) and crystal.state_size == 56 and crystal.strength == 80
schmid, shear = np.sqrt([[0, 0, 0, 2 / 3, 1 / 3, 0]]), (168400 - 121400 + 75400) / 3
virgin = crystal.initial_state(points=1, angles=[45, 0, 0])
stress, state, slip = np.zeros((1, 6)), virgin.copy(), (shear * 1.45e-3 - 40) / (shear + 2e3)
crystal.update(1.45e-3 * schmid, stress, state)
assert_allclose(stress @ schmid.T, 40 + 2e3 * slip)
assert_allclose(state[0, crystal.slips], slip * np.eye(12)[2], atol=1e-15)
assert_allclose(state[0, crystal.last_slips], state[0, crystal.slips])
assert_allclose(state[0, crystal.hardening], 2e3 * slip)
assert_allclose(crystal.stiffness_at(angles=state[:, crystal.angles])[0, 3, 3], 23500)
start = crystal.resumed(state=virgin, iterate=state)
assert np.array_equal(start[:, crystal.last_slips], state[:, crystal.last_slips])
