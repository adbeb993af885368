//! The crystal as a [`Law`].

use super::cubic::Oriented;
use super::material::Crystal;
use super::orientation::{bunge_angles, bunge_axes};
use super::slips::Slips;
use super::{burst, least_energy};
use crate::Error;
use crate::model::law::{FIRST_INTERNAL, Law, Response};
use crate::model::state::{State, THRESHOLD};
use crate::model::tensor::Tensor;
use crate::model::threshold::Threshold;
use nalgebra::Matrix3;

impl Law for Crystal {
    type Internal = Slips;
    type Elasticity = Oriented;

    // Slip gives all six stresses, and a host with fewer would lose some between increments.
    const NEEDS_A_SOLID: bool = true;
    // Latent hardening lets one system shut out its equals.
    const HAS_SEVERAL_SOLUTIONS: bool = true;

    #[inline(always)]
    fn internal_count(&self) -> usize {
        Slips::size(self.lattice.count())
    }

    #[inline(always)]
    fn read_internal(&self, variable: impl Fn(usize) -> f64) -> Slips {
        Slips::read(self.lattice.count(), |i| variable(FIRST_INTERNAL + i))
    }

    #[inline(always)]
    fn internal_variables(&self, slips: &Slips) -> impl Iterator<Item = (usize, f64)> {
        slips.values(self.lattice.count()).map(|(i, value)| (FIRST_INTERNAL + i, value))
    }

    fn is_preset(&self, index: usize) -> bool {
        let angles = FIRST_INTERNAL + 3 * self.lattice.count();
        index == THRESHOLD || (angles..angles + 3).contains(&index)
    }

    fn rotate(&self, slips: &mut Slips, rotation: &Matrix3<f64>) {
        slips.angles = bunge_angles(&(bunge_axes(slips.angles) * rotation.transpose()));
    }

    fn at_rest(&self, slips: &Slips) -> Slips {
        slips.at_rest()
    }

    fn resume(&self, slips: &mut Slips, iterate: &Slips) {
        (slips.last, slips.resumes) = (iterate.last, 1.0);
    }

    fn elasticity(&self, slips: &Slips) -> Oriented {
        Oriented::new(self.moduli, &self.axes(slips))
    }

    #[inline(always)]
    fn threshold(&self) -> &Threshold {
        &self.threshold
    }

    fn bursts(&self, trial: &Tensor, state: &State, slips: &Slips) -> bool {
        burst::starts(self, trial, state, &self.hardened(state, slips))
    }

    fn burst(
        &self,
        trial: &Tensor,
        state: &State,
        slips: &Slips,
    ) -> Result<Response<Slips>, Error> {
        let slips = &self.hardened(state, slips);
        let found = burst::end(self, trial, state, slips)?;
        if self.least_energy
            && slips.resumes != 1.0
            && let Some(last) = least_energy::other_slips(self, trial, state, slips, &found)
        {
            return burst::end(self, trial, state, &Slips { last, resumes: 1.0, ..*slips });
        }
        Ok(found)
    }
}
