//! Breaks a Newton cycle from inside one point, which knows nothing of earlier iterations.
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

/// Whether a burst can be an overshoot at all, so that a tuned path may spare itself [`Turn`].
/// `alignment` has the sign of the cosine between the old stress and the new.
#[inline(always)]
pub fn is_possible(threshold: f64, dp: f64, alignment: f64) -> bool {
    threshold > 0.0 && (alignment < 0.0 || dp >= FAR * threshold)
}

/// Gives `end` the secant if it has overshot. The other arguments are those of the increment's start.
#[inline(always)]
pub fn answer<L: Law, const D: usize, const N: usize>(
    law: &L,
    start: (&[f64; N], &State),
    internal: &L::Internal,
    end: &mut End<N>,
) {
    if let Some(turn) = Turn::of::<D, N>(law, start, end, || law.centre(internal)) {
        turn.give_secant::<D, N, _>(|| law.elasticity(internal), &mut end.tangent);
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

/// A burst that has turned the stress back, or a large one that has turned it aside.
pub struct Turn {
    before: Tensor,
    after: Tensor,
    /// Of the old elastic range.
    centre: Tensor,
    /// The deviators of the two stresses, from that centre.
    old: Tensor,
    new: Tensor,
    /// Δεp
    flow: Strain,
    /// Δp/Δp_min
    size: f64,
    /// Whether all three direct stresses are free, and so the pressure.
    is_solid: bool,
}

impl Turn {
    /// `None` for any other increment.
    #[inline(always)]
    pub fn of<const D: usize, const N: usize>(
        law: &impl Law,
        (before, start): (&[f64; N], &State),
        end: &End<N>,
        centre: impl FnOnce() -> Tensor,
    ) -> Option<Self> {
        let (threshold, dp) = (law.threshold().at(start), end.state.dp);
        (dp > 0.0 && threshold > 0.0).then_some(())?;
        let (before, after, centre) = (widen::<D, N>(before), widen::<D, N>(&end.stress), centre());
        let (old, new) = (deviator(&(before - centre)), deviator(&(after - centre)));
        if !(is_possible(threshold, dp, contract(&old, &new))
            && has_cosine_under(OBLIQUE, &old, &new))
        {
            return None;
        }
        let flow = Strain::from(end.state.plastic_strain) - Strain::from(start.plastic_strain);
        Some(Self { before, after, centre, old, new, flow, size: dp / threshold, is_solid: D == 3 })
    }

    /// Moves the consistent `tangent` as far towards the secant as this turn calls for.
    #[inline(always)]
    pub fn give_secant<const D: usize, const N: usize, E: Elastic>(
        &self,
        elasticity: impl FnOnce() -> E,
        tangent: &mut [[f64; N]; N],
    ) {
        let share = self.share();
        if share > 0.0 {
            let exact = widen_matrix::<D, N>(tangent);
            *tangent =
                narrow_matrix::<D, N>(&(exact + share * self.stiffening(&exact, &elasticity())));
        }
    }

    /// How much of the way from the tangent to the secant it is to go.
    #[cold]
    fn share(&self) -> f64 {
        let Self { before, after, old, new, size, .. } = self;
        // The pressure is elastic, so an overshoot leaves it about as it was. A reversed load does not.
        let is_mirrored = -trace(before) * trace(after) > PRESSED * sizes(before, after)
            && has_cosine_under(MIRRORED, before, after);
        let is_a_reversal = *size < FAR && has_cosine_under(STRAIGHT_BACK, old, new)
            || self.is_solid && is_mirrored;
        let has_no_direction = old.amax() < 1e-9 * new.amax();
        if is_a_reversal || has_no_direction {
            0.0
        } else if contract(old, new) < 0.0 {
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
