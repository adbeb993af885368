//! The search for slips that meet the rule.
//!
//! It adds the system that is farthest past its upper surface, and brings all active systems to their
//! lower surfaces. A slip that reaches zero on the way, or ends too small, is dropped. Every step
//! lowers the rule's energy, so the search ends.

use super::cholesky::{Cholesky, column};
use super::lattice::MOST_SYSTEMS;
use super::material::Crystal;
use super::rule::{Rule, Slipping, summed_slip};
use crate::Error;

/// Values within this share of each other are a tie, which the first system wins. So rounding does
/// not choose among the equal systems of a symmetric orientation.
pub const TIE: f64 = 1e-9;
/// Far more than a search takes, in case rounding stalls it.
const MOST_STEPS: usize = 10_000;
const MOST_MEANS: usize = 200;

/// Whether a change of the increment's mean h is only rounding.
#[inline(always)]
pub fn is_settled(crystal: &Crystal, change: f64) -> bool {
    change.abs() <= 1e-14 * crystal.slip_stiffness()
}

pub struct ActiveSet {
    /// The first `count` are active.
    slipping: [Slipping; MOST_SYSTEMS],
    count: usize,
    /// Of their interaction matrix A.
    pub factors: Cholesky,
}

impl ActiveSet {
    #[inline(always)]
    pub fn empty() -> Self {
        Self { slipping: [Slipping::default(); MOST_SYSTEMS], count: 0, factors: Cholesky::EMPTY }
    }

    pub fn active(&self) -> &[Slipping] {
        &self.slipping[..self.count]
    }

    pub fn active_mut(&mut self) -> &mut [Slipping] {
        &mut self.slipping[..self.count]
    }

    pub fn add(&mut self, system: Slipping) {
        self.slipping[self.count] = system;
        self.count += 1;
    }

    fn remove(&mut self, place: usize) {
        self.slipping.copy_within(place + 1..self.count, place);
        self.count -= 1;
        self.factors.truncate(place);
    }

    /// With saturation, the rule's h becomes the mean over the slip that it leads to, from Γ = `summed`.
    pub fn solve(&mut self, rule: &mut Rule, summed: f64) -> Result<(), Error> {
        for left in (0..MOST_MEANS).rev() {
            self.descend(rule)?;
            let [h, _] = rule.crystal.hardening.mean(summed, summed_slip(self.active()));
            if is_settled(rule.crystal, h - rule.h) || left == 0 {
                break;
            }
            rule.h = h;
            self.factors.truncate(0);
        }
        Ok(())
    }

    fn descend(&mut self, rule: &Rule) -> Result<(), Error> {
        for _ in 0..MOST_STEPS {
            if let Some(place) = self.move_to_lower_surfaces(rule)?.or_else(|| self.too_small(rule))
            {
                self.remove(place);
            } else if let Some(system) = self.next_to_slip(rule) {
                self.add(system);
            } else {
                return Ok(());
            }
        }
        Err(Error::NotConverged)
    }

    /// The system that is farthest past its upper surface, with the slip that it would have alone.
    fn next_to_slip(&self, rule: &Rule) -> Option<Slipping> {
        let past = rule.past_upper_surfaces(self.active());
        let farthest = past.iter().fold(0.0, |most, own| own.abs().max(most));
        let is_tied = |own: &f64| *own != 0.0 && own.abs() >= farthest - TIE * rule.largest;
        let system = past.iter().position(is_tied)?;
        Some(rule.slipping(system, past[system] / rule.crystal.slip_stiffness()))
    }

    /// Moves the slips until their systems are all there, or returns the one that reaches zero first.
    fn move_to_lower_surfaces(&mut self, rule: &Rule) -> Result<Option<usize>, Error> {
        let active = &mut self.slipping[..self.count];
        let excess = rule.off_lower_surfaces(active);
        let entry = |i: usize, j: usize| rule.interaction(&active[i], &active[j]);
        let (direction, reach) = match self.factors.extend(active.len(), entry) {
            None => (self.factors.solve(excess), 1.0),
            // The systems are dependent, and the energy falls all the way along this direction.
            Some(flat) => {
                let slope: f64 = (0..active.len()).map(|i| flat[i] * excess[i]).sum();
                (column(flat.into_iter().map(|part| slope.signum() * part)), f64::INFINITY)
            }
        };
        // The compiler may divide whatever the sign, and a host may trap a division by zero.
        let to_zero = |(on, rate): (&Slipping, f64)| {
            if rate < 0.0 { on.size / (-rate).max(1e-100) } else { f64::INFINITY }
        };
        let steps = column(active.iter().zip(direction).map(to_zero));
        let stopped = least_of(&steps[..active.len()], |step| step < reach);
        let step = stopped.map_or(reach, |(_, step)| step);
        for (on, rate) in active.iter_mut().zip(direction) {
            on.size = (on.size + step * rate).max(0.0);
        }
        if step.is_finite() { Ok(stopped.map(|(at, _)| at)) } else { Err(Error::Overflow) }
    }

    fn too_small(&self, rule: &Rule) -> Option<usize> {
        let sizes = column(self.active().iter().map(|on| on.size));
        least_of(&sizes[..self.count], |size| rule.is_too_small(size)).map(|(at, _)| at)
    }
}

/// The least value after its place, if it `counts`. Of a tie, it is the last.
fn least_of(values: &[f64], counts: impl Fn(f64) -> bool) -> Option<(usize, f64)> {
    let least = values.iter().fold(f64::INFINITY, |least, value| value.min(least));
    let at = values.iter().rposition(|&value| counts(value) && value <= least * (1.0 + TIE));
    at.map(|at| (at, least))
}
