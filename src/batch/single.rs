//! One point of a batch at a time, for any law.

use super::arrays::{Arrays, Input};
use crate::deform::deform;
use crate::model::increment::{End, Increment};
use crate::plugin::Plugin;
use crate::{Error, State};
use nalgebra::Matrix3;
use std::array::from_fn;

/// A refused point keeps its old stress and state, and gets a NaN tangent.
///
/// # Safety
/// `arrays` must be valid for this point, and nothing else may touch it meanwhile.
#[inline(never)]
pub unsafe fn update<'a, L: Plugin<'a>, const D: usize, const N: usize>(
    law: &L,
    arrays: &Arrays,
    point: usize,
) -> Result<(), Error> {
    let Arrays { old_stress, old_state, convention, flow, .. } = *arrays;
    // SAFETY: the caller's contract.
    unsafe {
        let variable = |i| old_state.get(point, i);
        let (state, mut internal) =
            (State::from_array(from_fn(variable)), law.read_internal(variable));
        let stress = from_fn(|i| old_stress.get(point, convention.columns[i]));
        let result = match arrays.input {
            Input::Strain(strains) => {
                let factor = |i: usize| if i < D { 1.0 } else { convention.shear_factor };
                let strain = from_fn(|i| strains.get(point, convention.columns[i]) * factor(i));
                law.advance::<D, N>(&Increment { strain, stress, state }, &mut internal, flow)
            }
            Input::Gradients(views, measure) => {
                let gradients =
                    views.map(|view| Matrix3::from_fn(|i, j| view.get(point, i + 3 * j)));
                let gradients = gradients.each_ref();
                deform::<L, D, N>(law, gradients, &state, &mut internal, measure, flow)
            }
        };
        let error = result.as_ref().err().copied();
        let end = result.unwrap_or(End { stress, state, tangent: [[f64::NAN; N]; N] });

        for i in 0..N {
            arrays.stress.set(point, convention.columns[i], end.stress[i]);
        }
        let unused =
            (crate::STATE_SIZE..law.variables(0) - law.internal_count()).map(|i| (i, variable(i)));
        for (i, value) in end
            .state
            .to_array()
            .into_iter()
            .enumerate()
            .chain(unused)
            .chain(law.internal_variables(&internal))
        {
            arrays.state.set(point, i, value);
        }
        if let Some(view) = arrays.tangent {
            for (i, &value) in end.tangent.as_flattened().iter().enumerate() {
                view.set(point, i, value);
            }
        }
        if !arrays.status.is_null() {
            arrays.status.add(point).write_unaligned(error.map_or(0, |error| error.status()));
        }
        error.map_or(Ok(()), Err)
    }
}
