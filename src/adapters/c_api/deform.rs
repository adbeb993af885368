//! Updating points at large strain.

use super::material::{Handle, with_law};
use super::status::status_of;
use super::update::{Outputs, Shape};
use crate::batch::arrays::Input;
use crate::{Error, Measure};

/// The Cauchy stress, with Abaqus's tangent: that of the Jaumann rate of the Kirchhoff stress, over det F.
pub const TDP_CAUCHY: i32 = 0;
/// The second Piola-Kirchhoff stress, with its derivative by the Green-Lagrange strain (engineering shears).
pub const TDP_PIOLA: i32 = 1;

/// `tdp_update_batch` for a material with the constant 31, from each point's deformation gradient at
/// the start and at the end of the increment. Any stress state will do but those of beams and trusses.
///
/// The stress follows from the gradient and the state, and is not read. A refused point keeps it.
///
/// # Safety
/// As for `tdp_update_batch`. A gradient has nine components, by columns: F(i, j) is number i + 3 j.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_deform_batch(
    material: *const Handle,
    stress_state: i32,
    measure: i32,
    layout: i32,
    points: usize,
    old_gradient: *const f64,
    new_gradient: *const f64,
    old_state: *const f64,
    stress: *mut f64,
    new_state: *mut f64,
    tangent: *mut f64,
    statuses: *mut i32,
    threads: i32,
) -> i32 {
    // SAFETY: the caller's contract.
    status_of(|| unsafe {
        let shape = Shape::new(stress_state, layout, points, threads)?;
        let measure = match measure {
            TDP_CAUCHY => Measure::Cauchy,
            TDP_PIOLA => Measure::Piola,
            _ => {
                return Err(Error::Argument {
                    name: "the measure",
                    value: measure.into(),
                    allowed: "0 or 1",
                });
            }
        };
        let input =
            Input::Gradients([shape.view(old_gradient, 9)?, shape.view(new_gradient, 9)?], measure);
        let outputs = Outputs { stress, state: new_state, tangent, statuses };
        with_law!(material, law => shape.run(law, input, [stress, old_state], outputs))
    })
}

/// `tdp_deform_batch` for one point.
///
/// # Safety
/// As for `tdp_deform_batch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_deform(
    material: *const Handle,
    stress_state: i32,
    measure: i32,
    old_gradient: *const f64,
    new_gradient: *const f64,
    old_state: *const f64,
    stress: *mut f64,
    new_state: *mut f64,
    tangent: *mut f64,
) -> i32 {
    let (layout, statuses) = (super::update::TDP_BY_POINT, std::ptr::null_mut());
    // SAFETY: the same contract, for one point.
    unsafe {
        tdp_deform_batch(
            material,
            stress_state,
            measure,
            layout,
            1,
            old_gradient,
            new_gradient,
            old_state,
            stress,
            new_state,
            tangent,
            statuses,
            1,
        )
    }
}
