//! Voce's curve, with no exponential in most elastic increments and one in most bursts.

use super::decay::{SHORT, mean_decay};
use crate::Voce;

/// Whether q² is surely under that of `rest` plus the curve at p. For x ≥ 0, eˣ is at least
/// g = 1 + x + x²/2 + x³/6, so the curve is at least Q (1 − 1/g).
#[inline(always)]
pub fn is_surely_under(voce: &Voce, p: f64, rest: f64, q_squared: f64) -> bool {
    let x = (voce.rate * p).min(1e3);
    let growth = x * ((1.0 + 0.5 * x) + x * x * (1.0 / 6.0));
    let bound = rest * (1.0 + growth) + voce.saturation * growth;
    q_squared * ((1.0 + growth) * (1.0 + growth)) < bound * bound * (1.0 - 1e-9)
}

/// The flow Δ beyond Δp_min, the curve's rise over it, its slope there, and the inverse of that slope
/// plus `stiffness`; `None` if it is far.
///
/// It solves `excess` = `stiffness` Δ + `slope` (1 − exp(−b Δ))/b, where `slope` is the curve's at
/// Δp_min: three terms of the root's series, then one step of third order.
#[inline(always)]
pub fn further(voce: &Voce, excess: f64, stiffness: f64, slope: f64) -> Option<[f64; 4]> {
    let (b, compliance) = (voce.rate, 1.0 / (stiffness + slope));
    let (a, y) = (slope * compliance, excess * (b * compliance));
    let series = (1.0 + y * (0.5 * a)) + (y * y) * (a * (0.5 * a - 1.0 / 6.0));
    let (guess, way) = (excess * compliance * series, y * series);
    let mean = mean_decay(way);
    let (rise, lost) = ((slope * guess) * mean, (slope * way) * mean);
    let (end_slope, compliance) = (slope - lost, 1.0 / ((stiffness + slope) - lost));
    let residual = (excess - stiffness * guess) - rise;
    let (newton, bend) = (residual * compliance, 0.5 * b * residual * (compliance * compliance));
    let is_near = (0.0..=SHORT).contains(&way) && (b * newton).abs() < 1e-5;
    is_near.then_some([
        (guess + newton) + (newton * end_slope) * bend,
        (rise + newton * end_slope) - (newton * end_slope) * (bend * stiffness),
        end_slope - newton * (end_slope * b),
        compliance + 2.0 * bend * (end_slope * compliance),
    ])
}
