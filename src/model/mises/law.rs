//! The material as a [`Law`], and its surfaces.

use super::back_stress::BackStresses;
use super::burst::{self, Terms};
use super::material::Material;
use crate::Error;
use crate::model::elasticity::Elasticity;
use crate::model::law::{FIRST_INTERNAL, Law, Response};
use crate::model::state::State;
use crate::model::tensor::{Tensor, deviator, rotated};
use crate::model::threshold::Threshold;
use nalgebra::{Matrix3, Vector6};

impl Law for Material<'_> {
    type Internal = BackStresses;
    type Elasticity = Elasticity;

    #[inline(always)]
    fn internal_count(&self) -> usize {
        6 * self.back.len()
    }

    #[inline(always)]
    fn read_internal(&self, variable: impl Fn(usize) -> f64) -> BackStresses {
        let mut back = BackStresses::default();
        for (i, value) in back.as_flattened_mut()[..self.internal_count()].iter_mut().enumerate() {
            *value = variable(FIRST_INTERNAL + i);
        }
        back
    }

    #[inline(always)]
    fn internal_variables(&self, back: &BackStresses) -> impl Iterator<Item = (usize, f64)> {
        (FIRST_INTERNAL..).zip(back.as_flattened()[..self.internal_count()].iter().copied())
    }

    fn rotate(&self, back: &mut BackStresses, rotation: &Matrix3<f64>) {
        for x in &mut back[..self.back.len()] {
            *x = rotated(&Tensor::from(*x), rotation).into();
        }
    }

    fn centre(&self, back: &BackStresses) -> Tensor {
        deviator(&back.iter().map(|&x| Tensor::from(x)).sum())
    }

    #[inline(always)]
    fn elasticity(&self, _: &BackStresses) -> Elasticity {
        self.elasticity
    }

    #[inline(always)]
    fn threshold(&self) -> &Threshold {
        &self.threshold
    }

    fn bursts(&self, trial: &Tensor, state: &State, back: &BackStresses) -> bool {
        burst::starts(self, trial, state, back)
    }

    fn burst(
        &self,
        trial: &Tensor,
        state: &State,
        back: &BackStresses,
    ) -> Result<Response<BackStresses>, Error> {
        Ok(burst::end(self, trial, state, back))
    }
}

impl Material<'_> {
    /// The von Mises radii of the lower surface, where bursts end, and the upper, where they start.
    pub fn surfaces(&self, state: &State) -> [f64; 2] {
        let (zero, none) = (Tensor::zeros(), BackStresses::default());
        let upper = Terms::new(self, &zero, state.p, &none, self.threshold.at(state));
        [self.hardening.at(state.p)[0], upper.upper_surface()]
    }

    /// What the back stresses add to the flow stress in one straight loading to p: Σ (C/γ)(1 − exp(−γ p)).
    pub fn monotonic_back_stress(&self, p: f64) -> f64 {
        self.back_stresses().map(|rule| rule.gain(p)).sum()
    }

    /// The centres of those surfaces.
    pub fn centres(&self, state: &State, back: &BackStresses) -> [Vector6<f64>; 2] {
        let centre = |dp| -Terms::new(self, &Tensor::zeros(), state.p, back, dp).xi;
        [0.0, self.threshold.at(state)].map(centre)
    }
}
