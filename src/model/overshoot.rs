//! Breaks a Newton cycle from inside one point, with no memory of earlier iterations.
//!
//! A bursting point is far softer than an elastic one. So Newton's method can throw it right across
//! its elastic range, into a large burst the other way, and then back again for ever. Such a point
//! is given the secant in place of the tangent, which aims at the middle of that range. Each swing
//! is then shorter than the last, so small ones need it too. No stress changes, and what converges
//! is a true equilibrium.
//!
//! An overshoot follows the structure's softest mode, which is oblique to the old stress. A true
//! reversal goes straight back, and keeps the tangent: with the secant it converges only linearly.

use super::elasticity::Elastic;
use super::increment::End;
use super::law::Law;
use super::state::State;
use super::stress_state::{narrow_matrix, widen, widen_matrix};
use super::tensor::{IDENTITY, Strain, Tensor, contract, deviator, trace};
use nalgebra::Matrix6;

/// In multiples of Δp_min: more than a band mostly carries, and about the least that a cycle swings by.
const FAR: f64 = 10.0;
const SWING: f64 = 50.0;
/// Cosines between the old stress and the new. That of a band in tension is about 0.87.
const OBLIQUE: f64 = 0.7;
const STRAIGHT_BACK: f64 = -0.9;
const MIRRORED: f64 = -0.99;
/// The least product of two stresses' traces over that of their sizes. It is 1 in tension, and noise in shear.
const PRESSED: f64 = 0.1;

#[inline(always)]
pub fn is_far(dp: f64, threshold: f64) -> bool {
    dp >= FAR * threshold
}

/// Whether a burst has turned the stress back, or a large one has turned it aside. That is seen
/// from the `centre` of the old elastic range.
#[inline(always)]
pub fn is_suspect<const D: usize, const N: usize>(
    threshold: f64,
    [before, after]: [&[f64; N]; 2],
    dp: f64,
    centre: impl FnOnce() -> Tensor,
) -> bool {
    dp > 0.0 && threshold > 0.0 && {
        let centre = centre();
        let old = deviator(&(widen::<D, N>(before) - centre));
        let new = deviator(&(widen::<D, N>(after) - centre));
        contract(&old, &new) < 0.0 || is_far(dp, threshold) && has_cosine_under(OBLIQUE, &old, &new)
    }
}

/// Gives `end` the secant if it has overshot. The other arguments are those of the increment's start.
#[inline(always)]
pub fn answer<L: Law, const D: usize, const N: usize>(
    law: &L,
    (before, start): (&[f64; N], &State),
    memory: &L::Memory,
    end: &mut End<N>,
) {
    let (threshold, dp) = (law.threshold().at(start), end.state.dp);
    if is_suspect::<D, N>(threshold, [before, &end.stress], dp, || law.centre(memory)) {
        let burst = Burst {
            before: widen::<D, N>(before),
            after: widen::<D, N>(&end.stress),
            centre: law.centre(memory),
            flow: Strain::from(end.state.plastic_strain) - Strain::from(start.plastic_strain),
            size: dp / threshold,
            is_solid: D == 3,
        };
        let tangent = widen_matrix::<D, N>(&end.tangent);
        let stiffer = tangent + burst.share() * burst.stiffening(&tangent, &law.elasticity(memory));
        end.tangent = narrow_matrix::<D, N>(&stiffer);
    }
}

#[inline(always)]
fn sizes(a: &Tensor, b: &Tensor) -> f64 {
    contract(a, a).sqrt() * contract(b, b).sqrt()
}

#[inline(always)]
fn has_cosine_under(cosine: f64, a: &Tensor, b: &Tensor) -> bool {
    contract(a, b) < cosine * sizes(a, b)
}

/// One that is suspect.
struct Burst {
    before: Tensor,
    after: Tensor,
    centre: Tensor,
    /// Δεp
    flow: Strain,
    /// Δp/Δp_min
    size: f64,
    /// Whether all three direct stresses are free, and so the pressure.
    is_solid: bool,
}

impl Burst {
    /// How much of the way from the tangent to the secant it is to go.
    #[cold]
    fn share(&self) -> f64 {
        let Self { before, after, centre, size, .. } = self;
        let [old, new] = [before, after].map(|stress| deviator(stress) - centre);
        // The pressure is elastic, so an overshoot leaves it about as it was. A reversed load does not.
        let is_mirrored = -trace(before) * trace(after) > PRESSED * sizes(before, after)
            && has_cosine_under(MIRRORED, before, after);
        let is_a_reversal = *size < FAR && has_cosine_under(STRAIGHT_BACK, &old, &new)
            || self.is_solid && is_mirrored;
        let has_no_direction = old.amax() < 1e-9 * new.amax();
        if is_a_reversal || has_no_direction {
            0.0
        } else if contract(&old, &new) < 0.0 {
            1.0
        } else {
            // A true burst may be oblique too, and a sudden change of stiffness can itself make a cycle.
            ((size - FAR) / (SWING - FAR)).clamp(0.0, 1.0)
        }
    }

    /// What the tangent lacks, in one direction, to lead back to the centre. With it, von Mises in 3D has
    /// K 1 ⊗ 1 + 2μ (q/q_trial) P. Under a rising slope of hardening it may lack nothing.
    #[cold]
    fn stiffening(&self, tangent: &Matrix6<f64>, elasticity: &impl Elastic) -> Matrix6<f64> {
        // The centre is a deviator. A pressure brings it into a stress state that has no 33.
        let pressure = if self.is_solid { 0.0 } else { self.centre[2] };
        let stress = self.after - self.centre + pressure * IDENTITY;
        let strain = elasticity.strain(&stress) + self.flow;
        let missing = stress - tangent * strain;
        let work = missing.dot(&strain);
        if work > 1e-9 * stress.dot(&strain).abs() {
            missing / work * missing.transpose()
        } else {
            Matrix6::zeros()
        }
    }
}
