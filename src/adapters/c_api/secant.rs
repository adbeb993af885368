//! The UMAT's cure for Newton cycles, for a host that has its own iteration.

use super::material::{Handle, with_law};
use super::status::status_of;
use super::update::Shape;
use crate::batch::arrays::View;
use crate::model::increment::End;
use crate::model::overshoot;
use crate::model::stress_state::specialise;
use crate::model::validation::check_components;
use crate::plugin::Plugin;
use crate::point::NEEDS_A_GRADIENT;
use crate::{Error, STATE_SIZE, State};
use std::array::from_fn;

/// After `tdp_update_batch` into new arrays, makes `tangent` what the UMAT gives: the secant at
/// each point that has overshot. That breaks the cycles of Newton's method.
///
/// # Safety
/// The arrays are those of that call. One that was updated in place is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_break_cycles(
    material: *const Handle,
    stress_state: i32,
    layout: i32,
    points: usize,
    old_stress: *const f64,
    old_state: *const f64,
    new_stress: *const f64,
    new_state: *const f64,
    tangent: *mut f64,
) -> i32 {
    // SAFETY: the caller's contract.
    status_of(|| unsafe {
        let shape = Shape::new(stress_state, layout, points, 1)?;
        let (stresses, states) = ([old_stress, new_stress], [old_state, new_state]);
        with_law!(material, law => each(law, &shape, stresses, states, tangent))
    })
}

/// # Safety
/// As for [`tdp_break_cycles`].
unsafe fn each<'a, L: Plugin<'a>>(
    law: &L,
    shape: &Shape,
    stresses: [*const f64; 2],
    states: [*const f64; 2],
    tangent: *mut f64,
) -> Result<(), Error> {
    let (n, variables) = (shape.stress_state.components(), law.variables(STATE_SIZE));
    law.require_small_strain(NEEDS_A_GRADIENT)?;
    check_components::<L>(n)?;
    if shape.points > 0 && (stresses[0] == stresses[1] || states[0] == states[1]) {
        let (name, allowed) = ("the distance from an old array to the new", "other than 0");
        return Err(Error::Argument { name, value: 0.0, allowed });
    }
    let both = |[old, new]: [*const f64; 2], width| -> Result<_, Error> {
        Ok([shape.view(old, width)?, shape.view(new, width)?])
    };
    let (stresses, states) = (both(stresses, n)?, both(states, variables)?);
    let tangent = shape.view(tangent, n * n)?;
    for point in 0..shape.points {
        // SAFETY: the caller's contract.
        unsafe {
            specialise!(shape.stress_state, <D, N> one::<L, D, N>(law, stresses, states, tangent, point));
        }
    }
    Ok(())
}

/// # Safety
/// Each array has this point.
unsafe fn one<'a, L: Plugin<'a>, const D: usize, const N: usize>(
    law: &L,
    stresses: [View; 2],
    states: [View; 2],
    tangent: View,
    point: usize,
) {
    // SAFETY: the caller's contract.
    unsafe {
        let [before, stress] = stresses.map(|view| from_fn(|i| view.get(point, i)));
        let [start, state] = states.map(|view| State::from_array(from_fn(|i| view.get(point, i))));
        let columns = from_fn(|j| from_fn(|i| tangent.get(point, i + N * j)));
        let (internal, mut end) = (
            law.read_internal(|i| states[0].get(point, i)),
            End { stress, state, tangent: columns },
        );
        overshoot::answer::<L, D, N>(law, (&before, &start), &internal, &mut end);
        for (i, &value) in end.tangent.as_flattened().iter().enumerate() {
            tangent.set(point, i, value);
        }
    }
}
