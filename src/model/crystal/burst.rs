//! The rule. After every increment, for each system:
//!
//! 1. its slip is 0, or at least Δγ_min in size;
//! 2. if it slipped, it is on its lower surface, |τ| = τc;
//! 3. if not, it is below its upper surface, |τ| < τc + A Δγ_min, with A = m : C : m + h.
//!
//! Such slips are a local minimum of the classical incremental energy plus ½ A Δγ_min² for each
//! system that slips. Every step of the search lowers that sum, so it ends.

use super::cholesky::{Cholesky, Column};
use super::cubic::Oriented;
use super::lattice::MOST_SYSTEMS;
use super::material::Crystal;
use super::slips::Slips;
use crate::Error;
use crate::model::elasticity::Elastic;
use crate::model::law::Response;
use crate::model::state::State;
use crate::model::tensor::{Strain, Tensor};
use arrayvec::ArrayVec;
use nalgebra::Matrix6;

/// Values within this share of each other are a tie, which the first system wins. So rounding does
/// not choose among the equal systems of a symmetric orientation.
pub const TIE: f64 = 1e-9;
/// Far more than a search takes, in case rounding stalls it.
const MOST_STEPS: usize = 10_000;
const MOST_MEANS: usize = 200;

/// The upper surface is this much higher, so that no slip is started by rounding. It is less once
/// a system slips, so that what one increment leaves never starts the next.
#[inline(always)]
pub fn margin(is_first: bool, strength: f64, largest_stress: f64) -> f64 {
    (if is_first { 1e-10 } else { 1e-11 }) * strength + 1e-14 * largest_stress
}

struct Slipping {
    system: usize,
    sign: f64,
    /// |Δγ|
    size: f64,
    /// ±m, and C : ±m
    strain: Strain,
    relaxation: Tensor,
}

pub struct Search<'a> {
    crystal: &'a Crystal,
    before: &'a Slips,
    stiffness: Matrix6<f64>,
    schmid: ArrayVec<Strain, MOST_SYSTEMS>,
    trial: Tensor,
    /// Δγ_min, and Γ before the increment
    least: f64,
    summed: f64,
    /// The increment's mean h.
    h: f64,
    active: ArrayVec<Slipping, MOST_SYSTEMS>,
    factors: Cholesky,
}

impl<'a> Search<'a> {
    pub fn new(crystal: &'a Crystal, trial: &Tensor, state: &State, before: &'a Slips) -> Self {
        let axes = crystal.axes(before);
        let mut search = Self {
            crystal,
            before,
            stiffness: Oriented::new(crystal.moduli, &axes).stiffness(),
            schmid: crystal.lattice.systems().map(|system| system.schmid(&axes)).collect(),
            trial: *trial,
            least: crystal.threshold.at(state),
            summed: state.p,
            h: crystal.hardening.mean(state.p, 0.0)[0],
            active: ArrayVec::new(),
            factors: Cholesky::default(),
        };
        for system in (0..search.schmid.len()).filter(|_| before.resumes == 1.0) {
            if before.last[system] != 0.0 {
                search.activate(system, before.last[system]);
            }
        }
        search
    }

    pub fn is_needed(&self) -> bool {
        !self.active.is_empty() || self.next_to_slip().is_some()
    }

    pub fn run(mut self) -> Result<Response<Slips>, Error> {
        self.crystal.check_strengths(self.before)?;
        // With saturation, h is the mean over the slip that it leads to.
        for left in (0..MOST_MEANS).rev() {
            self.descend()?;
            let [h, _] = self.crystal.hardening.mean(self.summed, self.total());
            if (h - self.h).abs() <= 1e-14 * self.crystal.slip_stiffness() || left == 0 {
                break;
            }
            self.h = h;
        }
        Ok(self.response())
    }

    fn descend(&mut self) -> Result<(), Error> {
        for _ in 0..MOST_STEPS {
            if let Some(stopped) = self.move_to_the_lower_surfaces()?.or_else(|| self.too_small()) {
                self.active.remove(stopped);
            } else if let Some((system, slip)) = self.next_to_slip() {
                self.activate(system, slip);
            } else {
                return Ok(());
            }
        }
        Err(Error::NotConverged)
    }

    /// The system that is farthest past its upper surface, and the slip that it would have alone.
    fn next_to_slip(&self) -> Option<(usize, f64)> {
        let (stress, total) = (self.stress(), self.total());
        let (a, largest) = (self.crystal.slip_stiffness(), self.trial.amax());
        let idle = (0..self.schmid.len()).filter(|&s| self.active.iter().all(|on| on.system != s));
        let past = idle.filter_map(|s| {
            let (tau, strength) = (self.schmid[s].dot(&stress), self.strength(s, 0.0, total));
            let excess = tau.abs() - strength;
            (excess >= a * self.least + margin(self.active.is_empty(), strength, largest))
                .then_some((s, tau, excess))
        });
        let past: ArrayVec<_, MOST_SYSTEMS> = past.collect();
        let farthest = past.iter().fold(0.0, |most, system| system.2.max(most));
        let first = past.iter().find(|system| system.2 >= farthest - TIE * largest);
        first.map(|&(s, tau, excess)| (s, (excess / a).copysign(tau)))
    }

    fn activate(&mut self, system: usize, slip: f64) {
        let (sign, size) = (slip.signum(), slip.abs());
        let strain = sign * self.schmid[system];
        let relaxation = self.stiffness * strain;
        self.active.push(Slipping { system, sign, size, strain, relaxation });
    }

    /// Moves the slips until their systems are all there, or returns the one that reaches zero first.
    fn move_to_the_lower_surfaces(&mut self) -> Result<Option<usize>, Error> {
        let (stress, total) = (self.stress(), self.total());
        let excess =
            |on: &Slipping| on.strain.dot(&stress) - self.strength(on.system, on.size, total);
        let excess: Column = self.active.iter().map(excess).collect();
        let (active, hardening, h) = (&self.active, &self.crystal.hardening, self.h);
        let entry = |i: usize, j: usize| {
            active[i].strain.dot(&active[j].relaxation) + h * hardening.felt(f64::from(i == j), 1.0)
        };
        let (direction, reach) = match self.factors.factorise(active.len(), entry) {
            None => (self.factors.solve(excess.into_iter()), 1.0),
            // The systems are dependent, and the energy falls all the way along this direction.
            Some(flat) => {
                let downhill = dot(&flat, &excess).signum();
                (flat.iter().map(|part| downhill * part).collect(), f64::INFINITY)
            }
        };
        let to_zero = |(on, &rate): (&Slipping, &f64)| {
            if rate < 0.0 { on.size / -rate } else { f64::INFINITY }
        };
        let stopped = least_under(reach, active.iter().zip(&direction).map(to_zero).collect());
        let step = stopped.map_or(reach, |(_, step)| step);
        for (on, rate) in self.active.iter_mut().zip(direction) {
            on.size = (on.size + step * rate).max(0.0);
        }
        if step.is_finite() { Ok(stopped.map(|(at, _)| at)) } else { Err(Error::Overflow) }
    }

    fn too_small(&self) -> Option<usize> {
        let sizes = self.active.iter().map(|on| on.size).collect();
        least_under(self.least, sizes).map(|(at, _)| at)
    }

    fn stress(&self) -> Tensor {
        self.active.iter().fold(self.trial, |stress, on| stress - on.size * on.relaxation)
    }

    /// ΔΓ
    fn total(&self) -> f64 {
        self.active.iter().fold(0.0, |total, on| total + on.size)
    }

    fn strength(&self, system: usize, own: f64, total: f64) -> f64 {
        let gained = self.h * self.crystal.hardening.felt(own, total);
        self.crystal.strength + self.before.hardening[system] + gained
    }

    fn response(&self) -> Response<Slips> {
        let (total, mut memory) = (self.total(), self.before.at_rest());
        self.active.iter().for_each(|on| memory.last[on.system] = on.sign * on.size);
        for s in 0..self.schmid.len() {
            memory.total[s] += memory.last[s];
            memory.hardening[s] +=
                self.h * self.crystal.hardening.felt(memory.last[s].abs(), total);
        }
        let plastic_strain = self.active.iter().map(|on| on.size * on.strain).sum();
        Response {
            stress: self.stress(),
            tangent: self.tangent(),
            dp: total,
            plastic_strain,
            memory,
        }
    }

    /// C − B J⁻¹ Bᵀ, where B has the columns C : ±m. J is A, plus w 1ᵀ for the change of the mean h.
    fn tangent(&self) -> Matrix6<f64> {
        let (total, hardening) = (self.total(), &self.crystal.hardening);
        let [_, slope] = hardening.mean(self.summed, total);
        let w =
            self.factors.solve(self.active.iter().map(|on| slope * hardening.felt(on.size, total)));
        let mut tangent = self.stiffness;
        for (j, mut column) in tangent.column_iter_mut().enumerate() {
            let slips = self.factors.solve(self.active.iter().map(|on| on.relaxation[j]));
            let summed = slips.iter().sum::<f64>() / (1.0 + w.iter().sum::<f64>());
            for (k, on) in self.active.iter().enumerate() {
                column -= (slips[k] - w[k] * summed) * on.relaxation;
            }
        }
        tangent
    }
}

fn dot(a: &Column, b: &Column) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The least of those under the limit, after its place. Of a tie, it is the last.
fn least_under(limit: f64, values: Column) -> Option<(usize, f64)> {
    let least = values.iter().fold(f64::INFINITY, |least, value| value.min(least));
    let at = values.iter().rposition(|&value| value < limit && value <= least * (1.0 + TIE));
    at.map(|at| (at, least))
}
