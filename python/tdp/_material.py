"""The material, over the batch C interface."""

import ctypes
import weakref
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import library, status_message

Floats = NDArray[np.float64]

STATE_SIZE = 12
"""The number of state variables that every material has."""
_BY_COMPONENT, _BY_POINT = 0, 1
_NO_ORIENTATION = "orientations need a Crystal; this material is isotropic"


class State:
    """The columns of a state array."""

    P = 0
    """The accumulated plastic strain p."""
    DP = 1
    """The last increment's Δp."""
    THRESHOLD = 2
    """The point's own Δp_min, where 0 stands for the material's."""
    BURSTS = 3
    """The number of increments with plastic flow."""
    PLASTIC_STRAIN = slice(4, 10)
    """The plastic strain: 11, 22, 33, 12, 13, 23, with engineering shears."""
    ELASTIC_ENERGY = 10
    """The elastic energy per volume."""
    DISSIPATION = 11
    """The plastic work per volume, including the energy that bursts release."""
    BACK_STRESSES = slice(16, None)
    """The six components of each back stress."""


class Measure(IntEnum):
    """The stress and the tangent of `Material.deform`."""

    CAUCHY = 0
    """The Cauchy stress, with Abaqus's tangent: that of the Jaumann rate of Jσ, over J."""
    PIOLA = 1
    """The second Piola–Kirchhoff stress, with its derivative by the Green–Lagrange strain."""


class StressState(IntEnum):
    """10 NDI + NSHR. Direct components come first, then the shears 12, 13, 23."""

    SOLID = 33
    """Components 11, 22, 33, 12, 13, 23."""
    PLANE_STRAIN = 31
    """Components 11, 22, 33, 12: plane strain and axisymmetry."""
    PLANE_STRESS = 21
    """Components 11, 22, 12: plane stress and shells."""
    AXISYMMETRIC_SHELL = 20
    """Components 11, 22."""
    BEAM = 12
    """Components 11, 12, 13."""
    PLANE_BEAM = 11
    """Components 11, 12."""
    TRUSS = 10
    """Component 11."""

    @property
    def components(self) -> int:
        """The number of stress components."""
        return sum(divmod(self, 10))


class Error(ValueError):
    """The library refused its input."""


class PointError(Error):
    """Some points were refused and keep their old values; all others were updated."""

    statuses: NDArray[np.int32]
    """The library's status code for each point, which is 0 where it was updated."""
    points: NDArray[np.intp]
    """The indices of the refused points."""

    def __init__(self, statuses: NDArray[np.int32]) -> None:
        self.statuses = statuses
        self.points = np.flatnonzero(statuses)
        first = self.points[0]
        super().__init__(
            f"point {first}: {status_message(int(statuses[first]))} "
            f"({len(self.points)} of {len(statuses)} points refused)"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return PointError, (self.statuses,)


class Material:
    """A deck's constants: E, ν, σy, H, Δp_min, then any extensions. Threads may share it."""

    _maker = "tdp_material_new"
    constants: tuple[float, ...]
    """The constants that it was made from."""
    state_size: int
    """The columns of a state array: 12, or 16 and 6 for each back stress; a crystal's 56 or 92."""
    has_several_answers = False
    """Whether a strain increment may have several, among which the update then chooses."""

    def __init__(self, constants: Iterable[float]) -> None:
        self.constants = tuple(map(float, constants))
        self._handle = ctypes.c_void_p()
        values, message = np.array(self.constants), ctypes.create_string_buffer(256)
        handle = ctypes.byref(self._handle)
        if getattr(library, self._maker)(
            values.ctypes.data, len(values), handle, message, len(message)
        ):
            raise Error(message.value.decode())
        weakref.finalize(self, library.tdp_material_free, self._handle)
        self.state_size = library.tdp_material_state_size(self._handle)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({list(self.constants)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.constants,)

    @property
    def strength(self) -> float:
        """The least tensile stress at which a virgin point can be on its lower surface."""
        return self.constants[2]

    @property
    def slips(self) -> slice:
        """The columns of a state that hold slips. Only a `Crystal` has any."""
        return slice(0)

    @property
    def angles(self) -> slice:
        """The columns of a state that hold an orientation. Only a `Crystal` has any."""
        return slice(0)

    def resumed(self, state: Floats, iterate: Floats) -> Floats:
        """A state from which `update` starts its search at the answer `iterate`. That matters
        only to a law with several solutions, in a Newton iteration that cycles among them."""
        return state

    def stiffness(self, stress_state: StressState = StressState.SOLID) -> Floats:
        """The elastic stiffness."""
        matrix = np.empty((StressState(stress_state).components,) * 2)
        _check(library.tdp_elastic_stiffness(self._handle, stress_state, matrix.ctypes.data))
        return matrix

    def stiffness_at(self, angles: ArrayLike) -> Floats:
        """The elastic stiffness for each row of a point's own angles, if it is a `Crystal`."""
        raise Error(_NO_ORIENTATION)

    def initial_state(self, points: int | ArrayLike, angles: ArrayLike | None = None) -> Floats:
        """Virgin states for a number of points, or for their positions as rows of x, y, z.

        A material with a threshold field needs the positions. Only a `Crystal` takes `angles`.
        """
        if angles is not None:
            raise Error(_NO_ORIENTATION)
        probe = np.empty(self.state_size)
        has_field = library.tdp_state_init(self._handle, None, probe.ctypes.data) != 0
        if isinstance(points, int | np.integer):
            if has_field:
                raise Error(
                    "this material has a threshold field, so it needs the points' positions"
                )
            return np.zeros((points, self.state_size))
        positions = np.ascontiguousarray(points, dtype=np.float64)
        if positions.ndim != 2 or positions.shape[1] != 3:
            raise Error(f"the positions have shape {positions.shape}; it must be (points, 3)")
        states = np.zeros((len(positions), self.state_size))
        if has_field:
            for position, state in zip(positions, states, strict=True):
                _check(
                    library.tdp_state_init(self._handle, position.ctypes.data, state.ctypes.data)
                )
        return states

    def update(
        self,
        strain_increment: Floats,
        stress: Floats,
        state: Floats,
        *,
        out: tuple[Floats, Floats] | None = None,
        tangent: Floats | None = None,
        stress_state: StressState = StressState.SOLID,
        threads: int = 1,
    ) -> None:
        """Advances `stress` and `state` in place, or writes the new ones to the pair `out`.

        Every array is float64 with one row a point, and strains have engineering shears.
        `tangent`, of shape (points, n, n), receives each ∂σᵢ/∂εⱼ at [i, j]. Nothing is copied,
        so all arrays must be C-contiguous, or all Fortran-contiguous, which is faster.
        `threads=0` uses every core.
        """
        n = StressState(stress_state).components
        new_stress, new_state = (stress, state) if out is None else out
        inputs = {
            "strain_increment": (strain_increment, (n,)),
            "stress": (stress, (n,)),
            "state": (state, (self.state_size,)),
        }
        arrays = self._checked(inputs, n, new_stress, new_state, tangent)
        self._call(library.tdp_update_batch, [stress_state], arrays, threads)

    def break_cycles(
        self,
        old: tuple[Floats, Floats],
        new: tuple[Floats, Floats],
        tangent: Floats,
        stress_state: StressState = StressState.SOLID,
    ) -> bool:
        """Makes the `tangent` of an `update` what the UMAT gives: the secant at each point that has
        overshot. `old` and `new` are the stress and the state.

        It returns whether there was such a point.
        """
        n = StressState(stress_state).components
        inputs = {"the old stress": (old[0], (n,)), "the old state": (old[1], (self.state_size,))}
        layout = _layout(self._checked(inputs, n, *new, tangent))
        # The library takes a matrix by columns.
        columns = tangent.swapaxes(1, 2) if layout == _BY_POINT else tangent
        secant = columns.copy(order="C" if layout == _BY_POINT else "F")
        addresses = [array.ctypes.data for array in (*old, *new, secant)]
        _check(
            library.tdp_break_cycles(self._handle, stress_state, layout, len(secant), *addresses)
        )
        has_changed = not np.array_equal(secant, columns, equal_nan=True)
        columns[:] = secant
        return has_changed

    def deform(
        self,
        old_gradient: Floats,
        new_gradient: Floats,
        stress: Floats,
        state: Floats,
        *,
        out: Floats | None = None,
        tangent: Floats | None = None,
        measure: Measure = Measure.CAUCHY,
        stress_state: StressState = StressState.SOLID,
        threads: int = 1,
    ) -> None:
        """`update` for a material with the constant 31, from gradients of shape (points, 3, 3).

        It writes `stress`, and advances `state` in place or writes the new one to `out`.
        """
        n = StressState(stress_state).components
        inputs = {
            "old_gradient": (old_gradient, (3, 3)),
            "new_gradient": (new_gradient, (3, 3)),
            "state": (state, (self.state_size,)),
        }
        arrays = self._checked(inputs, n, stress, state if out is None else out, tangent)
        if _layout(arrays) == _BY_POINT:  # The library takes a matrix by columns.
            for name in "old_gradient", "new_gradient":
                arrays[name] = arrays[name].swapaxes(1, 2).copy()
        self._call(library.tdp_deform_batch, [stress_state, Measure(measure)], arrays, threads)

    @property
    def _may_be_unsymmetric(self) -> bool:
        """Of the tangent. Only back stresses make it so."""
        return self.state_size > STATE_SIZE

    def _checked(
        self,
        inputs: Mapping[str, tuple[Floats, tuple[int, ...]]],
        n: int,
        stress: Floats,
        state: Floats,
        tangent: Floats | None,
    ) -> dict[str, Floats]:
        """All the arrays, in the library's order. Each input comes with the shape of its rows."""
        outputs: dict[str, tuple[Floats, tuple[int, ...]]] = {
            "the new stress": (stress, (n,)),
            "the new state": (state, (self.state_size,)),
        }
        if tangent is not None:
            outputs["tangent"] = tangent, (n, n)
        first = next(iter(inputs.values()))[0]
        points, arrays = len(first) if np.ndim(first) else 0, {}
        for name, (array, shape) in {**inputs, **outputs}.items():
            _check_array(name, array, (points, *shape), writable=name in outputs)
            arrays[name] = array
        _check_overlap(arrays, {name: arrays[name] for name in outputs})
        return arrays

    def _call(
        self, batch: Callable[..., int], codes: list[int], arrays: dict[str, Floats], threads: int
    ) -> None:
        tangent, layout, points = arrays.get("tangent"), _layout(arrays), len(arrays["state"])
        statuses = np.zeros(points, dtype=np.int32)
        addresses = [array.ctypes.data for array in arrays.values()] + [None] * (tangent is None)
        status = batch(
            self._handle, *codes, layout, points, *addresses, statuses.ctypes.data, threads
        )
        if status and not statuses.any():
            _check(status)
        # The library gives a matrix by columns.
        if tangent is not None and layout == _BY_POINT and self._may_be_unsymmetric:
            tangent[:] = tangent.swapaxes(1, 2).copy()
        if status:
            raise PointError(statuses)


def _check(status: int) -> None:
    if status:
        raise Error(status_message(status))


def _check_array(name: str, array: object, shape: tuple[int, ...], writable: bool) -> None:
    if not isinstance(array, np.ndarray) or array.dtype != np.float64:
        found = getattr(array, "dtype", type(array).__name__)
        raise TypeError(f"{name} is {found}; it must be a NumPy array of float64")
    if array.shape != shape:
        raise Error(f"{name} has shape {array.shape}; it must be {shape}")
    if not (array.flags.c_contiguous or array.flags.f_contiguous):
        raise Error(f"{name} is not contiguous; pass np.ascontiguousarray() of it")
    if writable and not array.flags.writeable:
        raise Error(f"{name} is read-only; it must be writable")


def _check_overlap(arrays: dict[str, Floats], outputs: dict[str, Floats]) -> None:
    for name, output in outputs.items():
        for other, array in arrays.items():
            in_place = name == f"the new {other}" and output.ctypes.data == array.ctypes.data
            if other != name and not in_place and np.may_share_memory(output, array):
                raise Error(f"{name} overlaps {other}; they must be separate arrays")


def _layout(arrays: dict[str, Floats]) -> int:
    if all(array.flags.c_contiguous for array in arrays.values()):
        return _BY_POINT
    if all(array.flags.f_contiguous for array in arrays.values()):
        return _BY_COMPONENT
    by_column = ", ".join(name for name, array in arrays.items() if not array.flags.c_contiguous)
    raise Error(f"only some arrays are in Fortran order ({by_column}); all must have one order")
