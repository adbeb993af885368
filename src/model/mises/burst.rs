//! The paper's update (its section 2.4), with back stresses Xᵢ, of which the paper has none.
//!
//! From the elastic trial stress, with deviator s, flow by Δp leaves this much over the yield stress Y:
//!
//! f(Δp) = q(ξ) − 3μ Δp − Σ gᵢ − Y(p + Δp),  ξ = s − Σ kᵢ Xᵢ,
//!
//! where q is the von Mises norm, and `back_stress.rs` gives what each Xᵢ keeps, kᵢ, and gains, gᵢ.

use super::back_stress::BackStresses;
use super::material::Material;
use crate::model::elasticity::Elastic;
use crate::model::law::Response;
use crate::model::root;
use crate::model::state::State;
use crate::model::tensor::{Tensor, contract, deviator, deviatoric_projector, engineering, mises};

/// The least relative gap between the two surfaces. Without it, at Δp_min = 0, round-off would
/// let a point that rests on the surface answer a zero increment with the plastic tangent.
pub const LEAST_GAP: f64 = 1e-10;

/// The terms of f at one Δp.
pub struct Terms {
    pub xi: Tensor,
    /// dξ/dΔp
    drift: Tensor,
    /// Y(p + Δp)
    yield_stress: f64,
    /// 3μ Δp + Σ gᵢ
    relaxation: f64,
    /// The slope of those two together.
    modulus: f64,
}

impl Terms {
    pub fn new(law: &Material, trial: &Tensor, p: f64, back: &BackStresses, dp: f64) -> Self {
        let (three_mu, [yield_stress, slope]) =
            (3.0 * law.elasticity.shear(), law.hardening.at(p + dp));
        let (mut xi, mut drift) = (deviator(trial), Tensor::zeros());
        let (mut relaxation, mut modulus) = (three_mu * dp, three_mu + slope);
        for (rule, x) in law.back_stresses().zip(back) {
            let kept = rule.kept(dp) * deviator(&Tensor::from(*x));
            (xi, drift) = (xi - kept, drift + rule.recovery * kept);
            (relaxation, modulus) =
                (relaxation + rule.gain(dp), modulus + rule.modulus * rule.kept(dp));
        }
        Self { xi, drift, yield_stress, relaxation, modulus }
    }

    /// At Δp_min, the q(ξ) at which a burst starts.
    pub fn upper_surface(&self) -> f64 {
        self.yield_stress + self.relaxation.max(LEAST_GAP * self.yield_stress)
    }
}

/// A point bursts if and only if the classical return would give Δp ≥ Δp_min: f(Δp_min) ≥ 0.
pub fn starts(law: &Material, trial: &Tensor, state: &State, back: &BackStresses) -> bool {
    let terms = Terms::new(law, trial, state.p, back, law.threshold.at(state));
    mises(&terms.xi) >= terms.upper_surface()
}

/// The burst is that classical return, to f(Δp) = 0, along the normal n.
pub fn end(
    law: &Material,
    trial: &Tensor,
    state: &State,
    back: &BackStresses,
) -> Response<BackStresses> {
    let (mu, least) = (law.elasticity.shear(), law.threshold.at(state));
    let reach = back.iter().fold(mises(&deviator(trial)), |q, &x| q + mises(&deviator(&x.into())));
    let (dp, (q, n, h, drift)) =
        root::solve(least, least.max(reach / (3.0 * mu)), 1e-14 * reach, |dp| {
            let Terms { xi, drift, yield_stress, relaxation, modulus } =
                Terms::new(law, trial, state.p, back, dp);
            let q = mises(&xi);
            let n = 1.5 / q.max(f64::MIN_POSITIVE) * xi;
            let h = modulus - contract(&n, &drift);
            (q - relaxation - yield_stress, -h, (q, n, h, drift))
        });
    let stress = trial - 2.0 * mu * dp * n;
    let mut internal = *back;
    for (rule, x) in law.back_stresses().zip(&mut internal) {
        *x = (rule.kept(dp) * deviator(&Tensor::from(*x)) + 2.0 / 3.0 * rule.gain(dp) * n).into();
    }

    // dσ = C : dε − 2μ (n dΔp + Δp dn), with dΔp = 2μ n : dε / h and dn = turning : dξ.
    let turning = (1.5 * deviatoric_projector() - n * n.transpose()) / q;
    let per_dp = n + dp * turning * engineering(&drift);
    let tangent =
        law.elasticity.stiffness() - 4.0 * mu * mu * (dp * turning + per_dp * n.transpose() / h);
    Response { stress, tangent, dp, plastic_strain: engineering(&(dp * n)), internal }
}
