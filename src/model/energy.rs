//! The two energy accounts. They add up to the trapezoidal external work exactly.

use super::elasticity::Elastic;
use super::tensor::{Strain, Tensor};

/// ½ σ : C⁻¹ : σ
pub fn stored(elasticity: &impl Elastic, stress: &Tensor) -> f64 {
    0.5 * stress.dot(&elasticity.strain(stress))
}

/// The mean of the stresses before and after works on Δεp, which counts what a burst releases.
pub fn dissipated(before: &Tensor, after: &Tensor, plastic_strain: &Strain) -> f64 {
    0.5 * (before + after).dot(plastic_strain)
}
