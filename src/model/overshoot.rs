//! Breaks a Newton cycle from inside one point, with no memory of earlier iterations.
//!
//! A bursting point is far softer than an elastic one. So Newton's method can throw it right across
//! its elastic range, into a large burst the other way, and then back again for ever. Such a point
//! is given the secant in place of the tangent, which aims at the middle of that range. No stress
//! changes, so what converges is a true equilibrium.
//!
//! A true reversal converges only linearly with the secant. It keeps the tangent wherever one
//! point can tell it from an overshoot.

use super::elasticity::Elastic;
use super::increment::End;
use super::law::Law;
use super::state::State;
use super::stress_state::{narrow_matrix, widen, widen_matrix};
use super::tensor::{IDENTITY, Strain, Tensor, contract, trace};
use nalgebra::Matrix6;

/// In multiples of Δp_min. Cycles swing by 40 or more, and iterations that settle by less than 10.
const FAR: f64 = 10.0;
/// The cosine between two stresses under which one is the other's mirror image.
const MIRRORED: f64 = -0.99;
/// The least product of their traces over that of their sizes. It is 1 in tension, and noise in shear.
const PRESSED: f64 = 0.1;

#[inline(always)]
pub fn is_far(dp: f64, threshold: f64) -> bool {
    dp >= FAR * threshold && threshold > 0.0
}

/// Whether a burst is large, and flows against the old stress as seen from the `centre` of the old
/// elastic range.
#[inline(always)]
pub fn is_suspect<const D: usize, const N: usize>(
    threshold: f64,
    (before, start): (&[f64; N], &State),
    end: &State,
    centre: impl FnOnce() -> Tensor,
) -> bool {
    is_far(end.dp, threshold) && (widen::<D, N>(before) - centre()).dot(&flow(start, end)) < 0.0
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
    if !is_suspect::<D, N>(threshold, (before, start), &end.state, || law.centre(memory)) {
        return;
    }
    let stress = widen::<D, N>(&end.stress);
    // The pressure is elastic, so an overshoot leaves it about as it was. A reversal of the load does not.
    if D == 3 && is_mirrored(&widen::<D, N>(before), &stress) {
        return;
    }
    // The centre is a deviator. A pressure brings it into a stress state that has no 33.
    let centre = law.centre(memory);
    let stress = stress - centre + if D == 3 { 0.0 } else { centre[2] } * IDENTITY;
    let strain = law.elasticity(memory).strain(&stress) + flow(start, &end.state);
    let tangent = widen_matrix::<D, N>(&end.tangent);
    end.tangent = narrow_matrix::<D, N>(&secant(tangent, &stress, &strain));
}

/// Δεp
#[inline(always)]
fn flow(start: &State, end: &State) -> Strain {
    Strain::from(end.plastic_strain) - Strain::from(start.plastic_strain)
}

fn is_mirrored(before: &Tensor, after: &Tensor) -> bool {
    let sizes = contract(before, before).sqrt() * contract(after, after).sqrt();
    -trace(before) * trace(after) > PRESSED * sizes && contract(before, after) < MIRRORED * sizes
}

/// The tangent, stiffened in one direction so that it takes `strain` to `stress`. For von Mises in
/// 3D that is K 1 ⊗ 1 + 2μ (q/q_trial) P. Under a rising slope of hardening, it may be stiff enough already.
#[cold]
fn secant(tangent: Matrix6<f64>, stress: &Tensor, strain: &Strain) -> Matrix6<f64> {
    let missing = stress - tangent * strain;
    let work = missing.dot(strain);
    if work > 1e-9 * stress.dot(strain).abs() {
        tangent + missing / work * missing.transpose()
    } else {
        tangent
    }
}
