//! Breaks a Newton cycle from inside one point, with no memory of earlier iterations.
//!
//! A bursting point is far softer than an elastic one. So Newton's method can throw it right across
//! its elastic range, into a large burst the other way, and then back again for ever. Such a point
//! is given the secant in place of the tangent, which aims at the middle of that range. Each swing
//! is then shorter than the last, so small ones need it too. No stress changes, and what converges
//! is a true equilibrium.
//!
//! A true reversal converges only linearly with the secant. It keeps the tangent wherever one
//! point can tell it from an overshoot.

use super::elasticity::Elastic;
use super::increment::End;
use super::law::Law;
use super::state::State;
use super::stress_state::{narrow_matrix, widen, widen_matrix};
use super::tensor::{IDENTITY, Strain, Tensor, contract, deviator, from_engineering, trace};
use nalgebra::Matrix6;

/// An overshoot follows the structure's softest mode, which is oblique to the old stress. Under this
/// cosine a flow goes straight back.
const STRAIGHT: f64 = -0.9;
/// In multiples of Δp_min. A cycle swings by several times as much.
const FAR: f64 = 10.0;
/// The cosine between two stresses under which one is the other's mirror image.
const MIRRORED: f64 = -0.99;
/// The least product of their traces over that of their sizes. It is 1 in tension, and noise in shear.
const PRESSED: f64 = 0.1;

/// Whether a burst flows against the old stress, as seen from the `centre` of the old elastic range.
#[inline(always)]
pub fn is_suspect<const D: usize, const N: usize>(
    threshold: f64,
    (before, start): (&[f64; N], &State),
    end: &State,
    centre: impl FnOnce() -> Tensor,
) -> bool {
    end.dp > 0.0
        && threshold > 0.0
        && (widen::<D, N>(before) - centre()).dot(&flow(start, end)) < 0.0
}

/// Gives `end` the secant if it has overshot. The other arguments are those of the increment's start.
#[inline(always)]
pub fn answer<L: Law, const D: usize, const N: usize>(
    law: &L,
    (before, start): (&[f64; N], &State),
    memory: &L::Memory,
    end: &mut End<N>,
) {
    let threshold = law.threshold().at(start);
    if is_suspect::<D, N>(threshold, (before, start), &end.state, || law.centre(memory)) {
        let burst = Burst {
            before: widen::<D, N>(before),
            after: widen::<D, N>(&end.stress),
            centre: law.centre(memory),
            flow: flow(start, &end.state),
            is_far: end.state.dp >= FAR * threshold,
            is_solid: D == 3,
        };
        if !burst.is_a_reversal() {
            let tangent = widen_matrix::<D, N>(&end.tangent);
            end.tangent = narrow_matrix::<D, N>(&burst.secant(tangent, &law.elasticity(memory)));
        }
    }
}

/// Δεp
#[inline(always)]
fn flow(start: &State, end: &State) -> Strain {
    Strain::from(end.plastic_strain) - Strain::from(start.plastic_strain)
}

/// One that flows against the old stress.
struct Burst {
    before: Tensor,
    after: Tensor,
    centre: Tensor,
    flow: Strain,
    is_far: bool,
    /// Whether all three direct stresses are free, and so the pressure.
    is_solid: bool,
}

impl Burst {
    #[cold]
    fn is_a_reversal(&self) -> bool {
        let Self { before, after, centre, flow, .. } = self;
        let size = |tensor: &Tensor| contract(tensor, tensor).sqrt();
        let relative = deviator(before) - centre;
        let is_straight =
            relative.dot(flow) < STRAIGHT * size(&relative) * size(&from_engineering(flow));
        // The pressure is elastic, so an overshoot leaves it about as it was. A reversed load does not.
        let sizes = size(before) * size(after);
        let is_mirrored = -trace(before) * trace(after) > PRESSED * sizes
            && contract(before, after) < MIRRORED * sizes;
        is_straight && !self.is_far || is_mirrored && self.is_solid
    }

    /// The tangent, stiffened in one direction until it leads back to the centre. For von Mises in 3D
    /// that is K 1 ⊗ 1 + 2μ (q/q_trial) P. Under a rising slope of hardening, it may be stiff enough already.
    #[cold]
    fn secant(&self, tangent: Matrix6<f64>, elasticity: &impl Elastic) -> Matrix6<f64> {
        // The centre is a deviator. A pressure brings it into a stress state that has no 33.
        let pressure = if self.is_solid { 0.0 } else { self.centre[2] };
        let stress = self.after - self.centre + pressure * IDENTITY;
        let strain = elasticity.strain(&stress) + self.flow;
        let missing = stress - tangent * strain;
        let work = missing.dot(&strain);
        if work > 1e-9 * stress.dot(&strain).abs() {
            tangent + missing / work * missing.transpose()
        } else {
            tangent
        }
    }
}
