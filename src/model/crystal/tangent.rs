//! The consistent tangent of a burst is C − B J⁻¹ Bᵀ.
//!
//! B has a column C : ±m for each active system. J is their interaction matrix A, plus w 1ᵀ where
//! saturation makes the mean h depend on the slip: wₛ = ∂Δτcₛ/∂h × dh/dΔΓ.

use super::active_set::ActiveSet;
use super::cholesky::{Column, column};
use super::hardening::Hardening;
use super::rule::summed_slip;
use crate::model::tensor::Tensor;
use nalgebra::Matrix6;

/// B J⁻¹ Bᵀ, by Sherman and Morrison's formula. `summed` is Γ before the increment.
pub fn plastic_correction(set: &ActiveSet, hardening: &Hardening, summed: f64) -> Matrix6<f64> {
    let (active, total) = (set.active(), summed_slip(set.active()));
    let [_, slope] = hardening.mean(summed, total);
    let w = column(active.iter().map(|on| slope * hardening.hardening_slip(on.size, total)));
    let w = set.factors.solve(w);
    let sum = |values: &Column| values[..active.len()].iter().sum::<f64>();
    let mut correction = Matrix6::zeros();
    for j in 0..6 {
        let slips = set.factors.solve(column(active.iter().map(|on| on.relaxation[j])));
        let all = sum(&slips) / (1.0 + sum(&w));
        let each = active.iter().enumerate().map(|(k, on)| (slips[k] - w[k] * all) * on.relaxation);
        correction.set_column(j, &each.sum::<Tensor>());
    }
    correction
}
