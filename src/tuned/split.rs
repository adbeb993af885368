//! Isotropic elasticity in a stress state of `D` direct and `N` total components.
//!
//! A stress splits into the mean of its `D` direct components and the rest. Both the stiffness
//! and the von Mises norm are diagonal in that split, in every stress state, which is why one
//! algorithm serves them all. In 3D the two parts are the pressure and the deviator.

use super::real::Real;
use crate::model::elasticity::Elasticity;
use crate::model::stress_state::slot;

/// The stiffness of each part of the split, and the matching factors of the energy.
#[derive(Clone, Copy)]
pub struct Moduli<const D: usize> {
    /// Mean stress over the sum of direct strains: K in 3D, E/(2(1 − ν)) in a plane, E in a bar.
    pub mean: f64,
    /// μ
    pub shear: f64,
    mean_energy: f64,
    rest_energy: f64,
}

/// A stress, split. Strains have engineering shears throughout.
#[derive(Clone, Copy)]
pub struct Split<T, const D: usize, const N: usize> {
    pub mean: T,
    pub rest: [T; N],
    /// The rest's share of the squared von Mises stress.
    pub rest_squared: T,
}

impl<const D: usize> Moduli<D> {
    #[inline(always)]
    pub fn new(&Elasticity { young, poisson }: &Elasticity) -> Self {
        let for_mean = D as f64 * (1.0 - (D - 1) as f64 * poisson);
        let for_shear = 2.0 * (1.0 + poisson);
        let half_compliance = 0.5 / young;
        Self {
            mean: young / for_mean,
            shear: young / for_shear,
            mean_energy: for_mean * half_compliance,
            rest_energy: for_shear * (1.0 / 3.0) * half_compliance,
        }
    }

    /// σ + C : Δε
    #[inline(always)]
    pub fn load<T: Real, const N: usize>(&self, stress: &[T; N], strain: &[T; N]) -> [T; N] {
        let coupling = sum_direct::<T, D, N>(strain) * (self.mean - self.shear * (2.0 / D as f64));
        let mut loaded = *stress;
        for i in 0..D {
            loaded[i] = stress[i] + (strain[i] * (2.0 * self.shear) + coupling);
        }
        for i in D..N {
            loaded[i] = stress[i] + strain[i] * self.shear;
        }
        loaded
    }

    /// The split of [`Self::load`]. Splitting first lets that work overlap the divisions that
    /// give the moduli.
    #[inline(always)]
    pub fn load_split<T: Real, const N: usize>(
        &self,
        stress: &[T; N],
        strain: &[T; N],
    ) -> Split<T, D, N> {
        let ((mean, mut rest), (_, distortion)) =
            (parts::<T, D, N>(stress), parts::<T, D, N>(strain));
        for i in 0..N {
            rest[i] = rest[i] + distortion[i] * if i < D { 2.0 * self.shear } else { self.shear };
        }
        Split::new(mean + sum_direct::<T, D, N>(strain) * self.mean, rest)
    }

    /// ½ σ : C⁻¹ : σ
    #[inline(always)]
    pub fn energy<T: Real, const N: usize>(&self, stress: &Split<T, D, N>) -> T {
        stress.mean * stress.mean * self.mean_energy + stress.rest_squared * self.rest_energy
    }
}

impl<T: Real, const D: usize, const N: usize> Split<T, D, N> {
    /// Outside 3D the mean is not a pure pressure, and takes part in plastic flow.
    pub const MEAN_FLOWS: bool = D < 3;

    #[inline(always)]
    pub fn of(stress: &[T; N]) -> Self {
        let (mean, rest) = parts::<T, D, N>(stress);
        Self::new(mean, rest)
    }

    #[inline(always)]
    fn new(mean: T, rest: [T; N]) -> Self {
        let mut squares = rest;
        for i in 0..N {
            squares[i] = rest[i] * rest[i];
        }
        let mut rest_squared = sum_direct::<T, D, N>(&squares) * 1.5;
        if N > D {
            let mut shears = squares[D];
            for i in D + 1..N {
                shears = shears + squares[i];
            }
            rest_squared = rest_squared + shears * 3.0;
        }
        Self { mean, rest, rest_squared }
    }

    /// q²
    #[inline(always)]
    pub fn mises_squared(&self) -> T {
        if Self::MEAN_FLOWS { self.rest_squared + self.mean * self.mean } else { self.rest_squared }
    }

    /// Each part multiplied by its own factor.
    #[inline(always)]
    pub fn scaled(mut self, for_mean: T, for_rest: T) -> Self {
        if Self::MEAN_FLOWS {
            self.mean = self.mean * for_mean;
        }
        for i in 0..N {
            self.rest[i] = self.rest[i] * for_rest;
        }
        self.rest_squared = self.rest_squared * (for_rest * for_rest);
        self
    }

    #[inline(always)]
    pub fn component(&self, i: usize) -> T {
        if i < D { self.rest[i] + self.mean } else { self.rest[i] }
    }

    /// The 3D deviator, in the order 11, 22, 33, 12, 13, 23.
    #[inline(always)]
    pub fn deviator(&self) -> [T; 6] {
        let mut deviator = [self.mean.splat(0.0); 6];
        for i in 0..N {
            deviator[slot::<D>(i)] = self.rest[i];
        }
        if Self::MEAN_FLOWS {
            for i in 0..3 {
                let share = if i < D { 1.0 } else { 0.0 } - D as f64 / 3.0;
                deviator[i] = deviator[i] + self.mean * share;
            }
        }
        deviator
    }
}

#[inline(always)]
fn parts<T: Real, const D: usize, const N: usize>(values: &[T; N]) -> (T, [T; N]) {
    let (mean, mut rest) = (sum_direct::<T, D, N>(values) * (1.0 / D as f64), *values);
    for i in 0..D {
        rest[i] = values[i] - mean;
    }
    (mean, rest)
}

#[inline(always)]
fn sum_direct<T: Real, const D: usize, const N: usize>(values: &[T; N]) -> T {
    let mut sum = values[0];
    for i in 1..D {
        sum = sum + values[i];
    }
    sum
}
