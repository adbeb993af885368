//! The material as a [`Law`], and its surfaces.

use super::back_stress::BackStresses;
use super::burst::{self, Terms};
use super::material::Material;
use crate::Error;
use crate::model::law::{Law, Response};
use crate::model::state::State;
use crate::model::tensor::{Strain, Tensor, rotated};
use nalgebra::{Matrix3, Matrix6, Vector6};

impl Law for Material<'_> {
    type Memory = BackStresses;

    #[inline(always)]
    fn memory_size(&self) -> usize {
        6 * self.back.len()
    }

    fn rotate(&self, back: &mut BackStresses, rotation: &Matrix3<f64>) {
        for x in &mut back[..self.back.len()] {
            *x = rotated(&Tensor::from(*x), rotation).into();
        }
    }

    #[inline]
    fn elastic_stress(&self, strain: &Strain) -> Tensor {
        self.elasticity.stress(strain)
    }

    #[inline]
    fn elastic_strain(&self, stress: &Tensor) -> Strain {
        self.elasticity.strain(stress)
    }

    #[inline]
    fn elastic_stiffness(&self) -> Matrix6<f64> {
        self.elasticity.stiffness()
    }

    #[inline(always)]
    fn threshold(&self, state: &State) -> f64 {
        self.threshold_at(state)
    }

    #[inline(always)]
    fn has_field(&self) -> bool {
        self.field.is_some()
    }

    fn draw(&self, position: [f64; 3]) -> Result<f64, Error> {
        Ok(self.initial_state(position)?.threshold)
    }

    fn bursts(&self, trial: &Tensor, state: &State, back: &BackStresses) -> bool {
        burst::starts(self, trial, state, back)
    }

    fn burst(&self, trial: &Tensor, state: &State, back: &BackStresses) -> Response<BackStresses> {
        burst::end(self, trial, state, back)
    }
}

impl Material<'_> {
    /// The von Mises radii of the lower surface, where bursts end, and the upper, where they start.
    pub fn surfaces(&self, state: &State) -> [f64; 2] {
        let (zero, none) = (Tensor::zeros(), BackStresses::default());
        let upper = Terms::new(self, &zero, state.p, &none, self.threshold_at(state));
        [self.hardening.at(state.p)[0], upper.upper_surface()]
    }

    /// What the back stresses add to the flow stress in one straight loading to p: Σ (C/γ)(1 − exp(−γ p)).
    pub fn monotonic_back_stress(&self, p: f64) -> f64 {
        self.back_stresses().map(|rule| rule.gain(p)).sum()
    }

    /// The centres of those surfaces.
    pub fn centres(&self, state: &State, back: &BackStresses) -> [Vector6<f64>; 2] {
        let centre = |dp| -Terms::new(self, &Tensor::zeros(), state.p, back, dp).xi;
        [0.0, self.threshold_at(state)].map(centre)
    }
}
