//! One increment at large strain, from the deformation gradient.

use crate::model::elasticity::Elastic;
use crate::model::increment::{End, Flow, Increment};
use crate::model::log_strain::Stretch;
use crate::model::stress_state::{narrow, narrow_matrix, slot, widen, widen_matrix};
use crate::model::tensor::{PAIRS, Strain, Tensor};
use crate::model::{energy, overshoot, validation};
use crate::plugin::Plugin;
use crate::{Error, State};
use nalgebra::Matrix3;

/// The stress and the tangent that a large-strain update gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The Cauchy stress σ, and Abaqus's tangent: that of the Jaumann rate of Jσ, over J.
    Cauchy,
    /// The second Piola–Kirchhoff stress, and its derivative by the Green–Lagrange strain.
    Piola,
}

/// The stress follows from the whole strain, less the plastic. The state stays in the axes of the
/// undeformed body, so a rigid turn changes none of it.
#[inline(never)]
pub fn deform<'a, L: Plugin<'a>, const D: usize, const N: usize>(
    law: &L,
    [old, new]: [&Matrix3<f64>; 2],
    state: &State,
    internal: &mut L::Internal,
    measure: Measure,
    flow: Flow,
) -> Result<End<N>, Error> {
    if !law.is_logarithmic() {
        return Err(Error::Unsupported(
            "a deformation gradient needs the constant 31, for the logarithmic strain",
        ));
    }
    if D == 1 {
        return Err(Error::Unsupported(
            "beams and trusses have no logarithmic strain (constant 31)",
        ));
    }
    let (before, mut after) = (Strain::from(state.plastic_strain), *internal);
    let mut from_rest = |stretch: &Stretch, flow: Flow| {
        let strain = narrow::<D, N>(&(stretch.strain() - before));
        law.advance::<D, N>(
            &Increment { strain, stress: [0.0; N], state: *state },
            &mut after,
            flow,
        )
    };
    let gradient = within::<D, N>(new);
    let stretch = Stretch::of_gradient(&gradient, None)?;
    // Bad plastic strain would pass for bad strain.
    let mut end = from_rest(&stretch, flow.exact())
        .or_else(|error| validation::check_input(law, [], [], state, internal).and(Err(error)))?;
    let stress = widen::<D, N>(&end.stress);
    let plastic = Strain::from(end.state.plastic_strain);
    if end.state.dp > 0.0 {
        // Only a burst needs the stress at the start, for its secant and its dissipation.
        let start = from_rest(
            &Stretch::of_gradient(&within::<D, N>(old), Some(&stretch))?,
            Flow::Forbidden,
        )?;
        if flow == Flow::WithSecant {
            overshoot::answer::<L, D, N>(law, (&start.stress, state), internal, &mut end);
        }
        let start = widen::<D, N>(&start.stress);
        end.state.dissipation += energy::dissipated(&start, &Tensor::zeros(), &(plastic - before));
    }

    let logarithmic = (stress, widen_matrix::<D, N>(&end.tangent));
    let (stress, tangent) = match measure {
        Measure::Piola => stretch.piola(&logarithmic),
        Measure::Cauchy => {
            let thickness = if D == 3 {
                1.0
            } else {
                (law.elasticity(internal).strain(&stress)[2] + plastic[2]).exp()
            };
            stretch.cauchy(&logarithmic, &gradient, gradient.determinant() * thickness)
        }
    };
    validation::check_size(stress.sum() + tangent.sum() + end.state.dissipation)?;
    *internal = after;
    Ok(End {
        stress: narrow::<D, N>(&stress),
        state: end.state,
        tangent: narrow_matrix::<D, N>(&tangent),
    })
}

/// The gradient with only the components of this stress state. Hosts may leave the others unset.
pub fn within<const D: usize, const N: usize>(gradient: &Matrix3<f64>) -> Matrix3<f64> {
    let mut kept = Matrix3::identity();
    for (i, j) in (0..N).map(|i| PAIRS[slot::<D>(i)]) {
        (kept[(i, j)], kept[(j, i)]) = (gradient[(i, j)], gradient[(j, i)]);
    }
    kept
}
