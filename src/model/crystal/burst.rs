//! The rule. After every increment, for each system:
//!
//! 1. its slip is 0, or at least Δγ_min in size;
//! 2. if it slipped, it is on its lower surface, |τ| = τc;
//! 3. if not, it is below its upper surface, |τ| < τc + A Δγ_min, with A = m : C : m + h.
//!
//! Such slips are a local minimum of the classical incremental energy plus ½ A Δγ_min² for each
//! system that slips. Every step of the search lowers that sum, so it ends.

use super::cholesky::{Cholesky, Column, column};
use super::cubic::{Cubic, Oriented};
use super::lattice::MOST_SYSTEMS;
use super::material::Crystal;
use super::slips::Slips;
use crate::Error;
use crate::model::elasticity::Elastic;
use crate::model::law::Response;
use crate::model::state::State;
use crate::model::tensor::{Strain, Tensor, engineering, from_engineering, rotated};
use nalgebra::{Matrix3, Matrix6};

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

/// Whether a change of the increment's mean h is only rounding.
#[inline(always)]
pub fn is_settled(crystal: &Crystal, change: f64) -> bool {
    change.abs() <= 1e-14 * crystal.slip_stiffness()
}

#[derive(Clone, Copy, Default)]
struct Slipping {
    system: usize,
    sign: f64,
    /// |Δγ|
    size: f64,
    /// C : ±m
    relaxation: Tensor,
}

/// The rule asks for a burst if a system is past its upper surface.
pub fn starts(crystal: &Crystal, trial: &Tensor, state: &State, before: &Slips) -> bool {
    let (axes, gap) = (crystal.axes(before), crystal.gap(state));
    let (stress, largest) = (rotated(trial, &axes), trial.amax());
    let is_past = |(m, gain): (&[f64; 6], &f64)| {
        let strength = crystal.strength + gain;
        Strain::from(*m).dot(&stress).abs() - strength >= gap + margin(true, strength, largest)
    };
    before.resumes == 1.0 || crystal.lattice.schmid().iter().zip(&before.hardening).any(is_past)
}

pub fn end(
    crystal: &Crystal,
    trial: &Tensor,
    state: &State,
    before: &Slips,
) -> Result<Response<Slips>, Error> {
    crystal.check_strengths(before)?;
    let axes = crystal.axes(before);
    let mut search = Search {
        crystal,
        before,
        trial: rotated(trial, &axes),
        largest: trial.amax(),
        least: crystal.threshold.at(state),
        h: crystal.hardening.mean(state.p, 0.0)[0],
        slipping: &mut [Slipping::default(); MOST_SYSTEMS],
        count: 0,
        factors: &mut { Cholesky::EMPTY },
    };
    for system in (0..crystal.lattice.count()).filter(|_| before.resumes == 1.0) {
        if before.last[system] != 0.0 {
            search.activate(system, before.last[system]);
        }
    }
    // With saturation, h is the mean over the slip that it leads to.
    for left in (0..MOST_MEANS).rev() {
        search.descend()?;
        let [h, _] = crystal.hardening.mean(state.p, search.total());
        if is_settled(crystal, h - search.h) || left == 0 {
            break;
        }
        search.h = h;
        search.factors.truncate(0);
    }
    Ok(search.response(trial, &axes, state.p))
}

/// Its tensors are in the crystal's frame.
struct Search<'a> {
    crystal: &'a Crystal,
    before: &'a Slips,
    trial: Tensor,
    /// Of the trial stress's components.
    largest: f64,
    /// Δγ_min
    least: f64,
    /// The increment's mean.
    h: f64,
    /// The first `count` are active.
    slipping: &'a mut [Slipping; MOST_SYSTEMS],
    count: usize,
    factors: &'a mut Cholesky,
}

impl Search<'_> {
    fn descend(&mut self) -> Result<(), Error> {
        for _ in 0..MOST_STEPS {
            if let Some(stopped) = self.move_to_the_lower_surfaces()?.or_else(|| self.too_small()) {
                self.slipping.copy_within(stopped + 1..self.count, stopped);
                self.count -= 1;
                self.factors.truncate(stopped);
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
        let (stress, total, a) = (self.stress(), self.total(), self.crystal.slip_stiffness());
        let if_past = |s: usize| {
            let strength = self.strength(s, 0.0, total);
            let excess = self.schmid(s).dot(&stress).abs() - strength;
            let gap = a * self.least + margin(self.count == 0, strength, self.largest);
            if excess >= gap { excess } else { 0.0 }
        };
        let mut excess = column((0..self.crystal.lattice.count()).map(if_past));
        self.active().iter().for_each(|on| excess[on.system] = 0.0);
        let farthest = excess.iter().fold(0.0, |most, &own| if own > most { own } else { most });
        let s = excess.iter().position(|&own| own > 0.0 && own >= farthest - TIE * self.largest)?;
        Some((s, (excess[s] / a).copysign(self.schmid(s).dot(&stress))))
    }

    fn activate(&mut self, system: usize, slip: f64) {
        let (sign, size) = (slip.signum(), slip.abs());
        let relaxation =
            Cubic::stiffness(self.crystal.moduli).of_a_slip(&(sign * self.schmid(system)));
        self.slipping[self.count] = Slipping { system, sign, size, relaxation };
        self.count += 1;
    }

    /// Moves the slips until their systems are all there, or returns the one that reaches zero first.
    fn move_to_the_lower_surfaces(&mut self) -> Result<Option<usize>, Error> {
        let (stress, total, schmid) = (self.stress(), self.total(), self.crystal.lattice.schmid());
        let resolved =
            |on: &Slipping, stress: &Tensor| on.sign * Strain::from(schmid[on.system]).dot(stress);
        let excess =
            |on: &Slipping| resolved(on, &stress) - self.strength(on.system, on.size, total);
        let excess = column(self.active().iter().map(excess));
        let (active, hardening, h) =
            (&mut self.slipping[..self.count], &self.crystal.hardening, self.h);
        let entry = |i: usize, j: usize| {
            resolved(&active[i], &active[j].relaxation) + h * hardening.felt(f64::from(i == j), 1.0)
        };
        let (direction, reach) = match self.factors.extend(active.len(), entry) {
            None => (self.factors.solve(excess), 1.0),
            // The systems are dependent, and the energy falls all the way along this direction.
            Some(flat) => {
                let slope: f64 = (0..active.len()).map(|i| flat[i] * excess[i]).sum();
                (column(flat.into_iter().map(|part| slope.signum() * part)), f64::INFINITY)
            }
        };
        let to_zero =
            |(on, rate): (&Slipping, f64)| if rate < 0.0 { on.size / -rate } else { f64::INFINITY };
        let stopped =
            least_under(reach, &column(active.iter().zip(direction).map(to_zero))[..active.len()]);
        let step = stopped.map_or(reach, |(_, step)| step);
        for (on, rate) in active.iter_mut().zip(direction) {
            on.size = (on.size + step * rate).max(0.0);
        }
        if step.is_finite() { Ok(stopped.map(|(at, _)| at)) } else { Err(Error::Overflow) }
    }

    fn too_small(&self) -> Option<usize> {
        let sizes = column(self.active().iter().map(|on| on.size));
        least_under(self.least, &sizes[..self.count]).map(|(at, _)| at)
    }

    fn active(&self) -> &[Slipping] {
        &self.slipping[..self.count]
    }

    #[inline]
    fn schmid(&self, system: usize) -> Strain {
        self.crystal.lattice.schmid()[system].into()
    }

    fn stress(&self) -> Tensor {
        self.active().iter().fold(self.trial, |stress, on| stress - on.size * on.relaxation)
    }

    /// ΔΓ
    fn total(&self) -> f64 {
        self.active().iter().fold(0.0, |total, on| total + on.size)
    }

    #[inline]
    fn strength(&self, system: usize, own: f64, total: f64) -> f64 {
        let gained = self.h * self.crystal.hardening.felt(own, total);
        self.crystal.strength + self.before.hardening[system] + gained
    }

    /// In the sample's frame, from its `trial` stress. `summed` is Γ before the increment.
    fn response(&mut self, trial: &Tensor, axes: &Matrix3<f64>, summed: f64) -> Response<Slips> {
        let (total, mut memory, mut plastic) =
            (self.total(), self.before.at_rest(), Strain::zeros());
        for on in self.active() {
            memory.last[on.system] = on.sign * on.size;
            plastic += on.sign * on.size * self.schmid(on.system);
        }
        for s in 0..self.crystal.lattice.count() {
            memory.total[s] += memory.last[s];
            memory.hardening[s] +=
                self.h * self.crystal.hardening.felt(memory.last[s].abs(), total);
        }
        let back = axes.transpose();
        self.trial = *trial;
        self.slipping[..self.count]
            .iter_mut()
            .for_each(|on| on.relaxation = rotated(&on.relaxation, &back));
        Response {
            stress: self.stress(),
            tangent: Oriented::new(self.crystal.moduli, axes).stiffness() - self.softening(summed),
            dp: total,
            plastic_strain: engineering(&rotated(&from_engineering(&plastic), &back)),
            memory,
        }
    }

    /// B J⁻¹ Bᵀ, where B has the columns C : ±m. J is A, plus w 1ᵀ for the change of the mean h.
    fn softening(&self, summed: f64) -> Matrix6<f64> {
        let (active, total, hardening) = (self.active(), self.total(), &self.crystal.hardening);
        let [_, slope] = hardening.mean(summed, total);
        let w = self
            .factors
            .solve(column(active.iter().map(|on| slope * hardening.felt(on.size, total))));
        let sum = |values: &Column| values[..active.len()].iter().sum::<f64>();
        let mut softening = Matrix6::zeros();
        for j in 0..6 {
            let slips = self.factors.solve(column(active.iter().map(|on| on.relaxation[j])));
            let all = sum(&slips) / (1.0 + sum(&w));
            let each =
                active.iter().enumerate().map(|(k, on)| (slips[k] - w[k] * all) * on.relaxation);
            softening.set_column(j, &each.sum::<Tensor>());
        }
        softening
    }
}

/// The least of those under the limit, after its place. Of a tie, it is the last.
fn least_under(limit: f64, values: &[f64]) -> Option<(usize, f64)> {
    let least = values.iter().fold(f64::INFINITY, |least, value| value.min(least));
    let at = values.iter().rposition(|&value| value < limit && value <= least * (1.0 + TIE));
    at.map(|at| (at, least))
}
