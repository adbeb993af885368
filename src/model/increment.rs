//! One increment of any law, in a stress state of `D` direct and `N` total components.

use super::elasticity::Elastic;
use super::law::{Law, Response};
use super::state::State;
use super::stress_state::{narrow, narrow_matrix, widen};
use super::tensor::Strain;
use super::{energy, reduced, validation};
use crate::Error;

/// Whether an increment may burst. Hosts ask for purely elastic answers too.
#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Allowed,
    Forbidden,
    /// Allowed, and a burst that has overshot gets the secant of [`super::overshoot`] as its tangent.
    WithSecant,
}

impl Flow {
    /// The same, with the consistent tangent.
    #[inline(always)]
    pub fn exact(self) -> Self {
        if self == Self::WithSecant { Self::Allowed } else { self }
    }
}

/// What an increment starts from.
#[derive(Clone, Copy)]
pub struct Increment<T, const N: usize> {
    pub strain: [T; N],
    pub stress: [T; N],
    pub state: State<T>,
}

/// What it ends with.
#[derive(Clone, Copy)]
pub struct End<const N: usize> {
    pub stress: [f64; N],
    pub state: State,
    /// By columns: entry `[j][i]` is ∂σᵢ/∂Δεⱼ.
    pub tangent: [[f64; N]; N],
}

/// With the consistent tangent. `internal` changes only if it succeeds.
#[inline(never)]
pub fn advance<L: Law, const D: usize, const N: usize>(
    law: &L,
    start: &Increment<f64, N>,
    internal: &mut L::Internal,
    flow: Flow,
) -> Result<End<N>, Error> {
    validation::check_components::<L>(N)?;
    validation::check_input(law, start.strain, start.stress, &start.state, internal)?;
    let (before, mut strain) = (widen::<D, N>(&start.stress), widen::<D, N>(&start.strain));
    let elasticity = law.elasticity(internal);
    let trial = |strain: &Strain| before + elasticity.stress(strain);

    let mut end = reduced::solve::<D, _>(&mut strain, |strain| {
        Ok(Response {
            stress: trial(strain),
            tangent: elasticity.stiffness(),
            dp: 0.0,
            plastic_strain: Strain::zeros(),
            internal: law.at_rest(internal),
        })
    })?;
    let mut state = State { dp: 0.0, ..start.state };
    if flow != Flow::Forbidden && law.bursts(&end.stress, &state, internal) {
        end = reduced::solve::<D, _>(&mut strain, |e| law.burst(&trial(e), &state, internal))?;
        (state.p, state.dp) = (state.p + end.dp, end.dp);
        state.bursts += f64::from(end.dp > 0.0);
        state.plastic_strain = (Strain::from(state.plastic_strain) + end.plastic_strain).into();
        state.dissipation += energy::dissipated(&before, &end.stress, &end.plastic_strain);
    }
    state.elastic_energy = energy::stored(&elasticity, &end.stress);

    validation::check_output(law, &end, &state)?;
    *internal = end.internal;
    Ok(End {
        stress: narrow::<D, N>(&end.stress),
        state,
        tangent: narrow_matrix::<D, N>(&end.tangent),
    })
}
