//! The consistent tangent: an isotropic part, less a rank-one part along the flow direction.
//!
//! With Y the flow stress and H its slope, and for each part k of the trial stress (see
//! `split`) its value σₖ, von Mises share qₖ, modulus mₖ and rₖ = 1/(Y + mₖ Δp):
//!
//! D = Σ Y rₖ Cₖ − c v ⊗ v,  v = Σ rₖ² mₖ σₖ,  c = (Y − H Δp) / Σ rₖ³ qₖ² (mₖ + H).

use super::real::Real;
use super::split::{Moduli, Split};

pub struct Tangent<T, const D: usize, const N: usize> {
    mean: T,
    shear: T,
    direction: [T; N],
    coefficient: T,
    size: T,
}

impl<T: Real, const D: usize, const N: usize> Tangent<T, D, N> {
    /// Lanes that do not burst get the elastic stiffness, to the last bit.
    #[inline(always)]
    pub fn new(
        moduli: &Moduli<D>,
        bursts: T::Mask,
        trial: &Split<T, D, N>,
        [per_mean, per_rest]: [T; 2],
        [dp, flow, slope, compliance]: [T; 4],
    ) -> Self {
        let (zero, one, three_mu) = (dp.splat(0.0), dp.splat(1.0), 3.0 * moduli.shear);
        let shear = T::select(bursts, flow * per_rest, one) * moduli.shear;
        let (mut mean, mut direction) = (dp.splat(moduli.mean), trial.rest);
        for i in 0..N {
            direction[i] = trial.rest[i] * (per_rest * per_rest * three_mu);
        }
        let per_weight = if Split::<T, D, N>::MEAN_FLOWS {
            let (share, rest_share) =
                (trial.mean * per_mean, trial.rest_squared * per_rest * per_rest);
            mean = T::select(bursts, flow * per_mean, one) * mean;
            for i in 0..D {
                direction[i] = direction[i] + share * per_mean * moduli.mean;
            }
            let weight = rest_share * per_rest * (slope + three_mu)
                + share * share * per_mean * (slope + moduli.mean);
            one / T::select(bursts, weight, one)
        } else {
            // r q is 1.
            trial.rest_squared * per_rest * compliance
        };
        let coefficient = T::select(bursts, (flow - dp * slope) * per_weight, zero);
        let reach = (per_rest * per_rest + if D < 3 { per_mean * per_mean } else { zero })
            * (4.0 * three_mu * three_mu);
        Self { mean, shear, direction, coefficient, size: coefficient * reach }
    }

    /// A bound on the rank-one part: finite only if the whole matrix is.
    #[inline(always)]
    pub fn size(&self) -> T {
        self.size
    }

    #[inline(always)]
    pub fn matrix(&self) -> [[T; N]; N] {
        let mut matrix = isotropic::<T, D, N>(self.mean, self.shear);
        for i in 0..N {
            let scaled = self.direction[i] * self.coefficient;
            for j in 0..N {
                // Mirrored, so that it is exactly symmetric.
                matrix[i][j] =
                    if j < i { matrix[j][i] } else { matrix[i][j] - scaled * self.direction[j] };
            }
        }
        matrix
    }
}

impl<const D: usize> Moduli<D> {
    /// The elastic stiffness, in the number type of `like`.
    #[inline(always)]
    pub fn matrix<T: Real, const N: usize>(&self, like: T) -> [[T; N]; N] {
        isotropic::<T, D, N>(like.splat(self.mean), like.splat(self.shear))
    }
}

#[inline(always)]
pub fn isotropic<T: Real, const D: usize, const N: usize>(mean: T, shear: T) -> [[T; N]; N] {
    let coupling = mean - shear * (2.0 / D as f64);
    let mut matrix = [[mean.splat(0.0); N]; N];
    for i in 0..D {
        for j in 0..D {
            matrix[i][j] = if i == j { coupling + shear * 2.0 } else { coupling };
        }
    }
    for i in D..N {
        matrix[i][i] = shear;
    }
    matrix
}
