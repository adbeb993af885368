//! The rule. After every increment, for each system:
//!
//! 1. its slip Δγ is 0, or at least Δγ_min in size;
//! 2. if it slipped, it is on its lower surface, |τ| = τc;
//! 3. if not, it is below its upper surface, |τ| < τc + A Δγ_min, with A = m : C : m + h.
//!
//! Here m is its Schmid tensor, τ = σ : m its resolved shear stress, and τc the critical one. Such
//! slips are a local minimum of the classical incremental energy plus ½ A Δγ_min² for each system
//! that slips. `active_set.rs` finds them.

use super::cholesky::{Column, column};
use super::cubic::Cubic;
use super::material::Crystal;
use super::slips::Slips;
use crate::model::state::State;
use crate::model::tensor::{Strain, Tensor, rotated};
use nalgebra::Matrix3;

/// One system that slips in the increment.
#[derive(Clone, Copy, Default)]
pub struct Slipping {
    pub system: usize,
    pub sign: f64,
    /// |Δγ|
    pub size: f64,
    /// C : ±m
    pub relaxation: Tensor,
}

/// What the rule needs to judge the slips of one increment. Its tensors are in the crystal's frame.
pub struct Rule<'a> {
    pub crystal: &'a Crystal,
    pub before: &'a Slips,
    /// The elastic trial stress.
    pub trial: Tensor,
    /// The largest component of that stress in the sample's frame, which sets the size of rounding.
    pub largest: f64,
    /// Δγ_min
    pub threshold: f64,
    /// The hardening modulus, as its mean over the increment.
    pub h: f64,
}

impl<'a> Rule<'a> {
    /// `trial` is in the sample's frame, and the rows of `axes` are the crystal's.
    pub fn new(
        crystal: &'a Crystal,
        (trial, axes): (&Tensor, &Matrix3<f64>),
        state: &State,
        before: &'a Slips,
    ) -> Self {
        let (threshold, [h, _]) =
            (crystal.threshold.at(state), crystal.hardening.mean(state.p, 0.0));
        Self { crystal, before, trial: rotated(trial, axes), largest: trial.amax(), threshold, h }
    }

    /// Condition 1 holds where this does not.
    pub fn is_too_small(&self, size: f64) -> bool {
        size < self.threshold
    }

    /// Condition 2 holds where this is 0: ±τ − τc of each active system, in their order.
    pub fn off_lower_surfaces(&self, active: &[Slipping]) -> Column {
        let (stress, total) = (stress(&self.trial, active), summed_slip(active));
        column(active.iter().map(|on| {
            on.sign * self.resolved(on.system, &stress) - self.crss(on.system, on.size, total)
        }))
    }

    /// Condition 3 holds where this is 0. For an idle system that breaks it, it is |τ| − τc, with
    /// the sign of τ.
    pub fn past_upper_surfaces(&self, active: &[Slipping]) -> Column {
        let (stress, total) = (stress(&self.trial, active), summed_slip(active));
        let gap = self.crystal.slip_stiffness() * self.threshold;
        let mut past = column((0..self.crystal.lattice.count()).map(|system| {
            let (tau, crss) = (self.resolved(system, &stress), self.crss(system, 0.0, total));
            let excess = tau.abs() - crss;
            let is_past = excess >= gap + margin(active.is_empty(), crss, self.largest);
            if is_past { excess.copysign(tau) } else { 0.0 }
        }));
        active.iter().for_each(|on| past[on.system] = 0.0);
        past
    }

    /// Aₛₜ = ±mₛ : C : ±mₜ + hₛₜ, by which a unit of slip on t lowers ±τ − τc of s.
    pub fn interaction(&self, s: &Slipping, t: &Slipping) -> f64 {
        let share = self.crystal.hardening.hardening_slip(f64::from(s.system == t.system), 1.0);
        s.sign * self.resolved(s.system, &t.relaxation) + self.h * share
    }

    /// τ = σ : m
    #[inline]
    pub fn resolved(&self, system: usize, stress: &Tensor) -> f64 {
        self.schmid(system).dot(stress)
    }

    /// τc, after the system's `own` |Δγ| and the `total` of all.
    #[inline]
    fn crss(&self, system: usize, own: f64, total: f64) -> f64 {
        self.crystal.crss + self.before.hardening[system] + self.rise(own, total)
    }

    /// Δτc = Σ hₛₜ |Δγₜ|
    #[inline]
    pub fn rise(&self, own: f64, total: f64) -> f64 {
        self.h * self.crystal.hardening.hardening_slip(own, total)
    }

    /// m
    #[inline]
    pub fn schmid(&self, system: usize) -> Strain {
        self.crystal.lattice.schmid()[system].into()
    }

    /// A system with this Δγ.
    pub fn slipping(&self, system: usize, slip: f64) -> Slipping {
        let (sign, stiffness) = (slip.signum(), Cubic::stiffness(self.crystal.moduli));
        let relaxation = stiffness.of_a_slip(&(sign * self.schmid(system)));
        Slipping { system, sign, size: slip.abs(), relaxation }
    }
}

/// σ = σ_trial − Σ Δγ C : m
pub fn stress(trial: &Tensor, active: &[Slipping]) -> Tensor {
    active.iter().fold(*trial, |stress, on| stress - on.size * on.relaxation)
}

/// ΔΓ = Σ |Δγ|
pub fn summed_slip(active: &[Slipping]) -> f64 {
    active.iter().fold(0.0, |total, on| total + on.size)
}

/// The upper surface is this much higher, so that no slip is started by rounding. It is less once
/// a system slips, so that what one increment leaves never starts the next.
#[inline(always)]
pub fn margin(is_first: bool, crss: f64, largest_stress: f64) -> f64 {
    (if is_first { 1e-10 } else { 1e-11 }) * crss + 1e-14 * largest_stress
}
