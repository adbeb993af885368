//! What an increment's input and result must be.

use super::law::{Law, Response};
use super::state::{State, THRESHOLD};
use crate::Error;

/// The first that is not finite, with its place counted from 1.
fn not_finite(values: impl IntoIterator<Item = (usize, f64)>) -> Option<(usize, f64)> {
    values.into_iter().find(|(_, value)| !value.is_finite()).map(|(i, value)| (i + 1, value))
}

#[inline(always)]
pub fn check_components<L: Law>(components: usize) -> Result<(), Error> {
    if L::NEEDS_A_SOLID && components != 6 { Err(Error::NotSolid { components }) } else { Ok(()) }
}

pub fn check_input<L: Law, const N: usize>(
    law: &L,
    strain: [f64; N],
    stress: [f64; N],
    state: &State,
    internal: &L::Internal,
) -> Result<(), Error> {
    if let Some((component, value)) = not_finite(strain.into_iter().enumerate()) {
        return Err(Error::Strain { component, value });
    }
    if let Some((component, value)) = not_finite(stress.into_iter().enumerate()) {
        return Err(Error::Stress { component, value });
    }
    let negative = [(1, state.p), (THRESHOLD + 1, state.threshold)].into_iter().find(|v| v.1 < 0.0);
    let variables =
        state.to_array().into_iter().enumerate().chain(law.internal_variables(internal));
    if let Some((variable, value)) = not_finite(variables).or(negative) {
        return Err(Error::State { variable, value });
    }
    if law.threshold().field.is_some() && state.threshold < f64::MIN_POSITIVE {
        return Err(Error::ThresholdNotDrawn);
    }
    Ok(())
}

pub fn check_output<L: Law>(
    law: &L,
    end: &Response<L::Internal>,
    state: &State,
) -> Result<(), Error> {
    let internal: f64 = law.internal_variables(&end.internal).map(|(_, value)| value).sum();
    let variables = state.to_array().iter().sum::<f64>() + internal;
    check_size(end.stress.sum() + end.tangent.sum() + variables * variables)
}

/// From a sum of the results.
pub fn check_size(sum: f64) -> Result<(), Error> {
    if sum.is_finite() { Ok(()) } else { Err(Error::Overflow) }
}
