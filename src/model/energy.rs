//! The two energy accounts. They add up to the trapezoidal external work exactly.

use super::law::Law;
use super::tensor::{Strain, Tensor};

/// ½ σ : C⁻¹ : σ
pub fn stored(law: &impl Law, stress: &Tensor) -> f64 {
    0.5 * stress.dot(&law.elastic_strain(stress))
}

/// The mean of the stresses before and after works on Δεp, which counts what a burst releases.
pub fn dissipated(before: &Tensor, after: &Tensor, plastic_strain: &Strain) -> f64 {
    0.5 * (before + after).dot(plastic_strain)
}
