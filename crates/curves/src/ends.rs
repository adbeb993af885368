//! Where a test ends, though its record goes on.

use crate::curve::Curve;
use tdp_base::sample::{median, range};

/// A specimen that carries less than this share of its greatest stress has broken.
const BROKEN: f64 = 0.2;

pub struct End {
    /// The last row of the test.
    pub row: usize,
    /// Whether another test follows in the file.
    pub starts_again: bool,
}

/// At a drop that is far quicker than the loading, and far deeper than any before it, from which
/// the stress does not come back.
pub fn find(Curve { strain, stress, .. }: &Curve) -> Option<End> {
    let top = range(stress.iter().copied())[1];
    let reaching = |share: f64| stress.iter().position(|&stress| stress >= share * top);
    let steep = 2.0 * 0.3 * top / (reaching(0.5)? - reaching(0.2)?).max(3) as f64;
    let (mut deepest, mut next) = (0.0, 0);
    for run in stress.chunk_by(|before, after| before - after > steep) {
        let (row, depth, last) = (next, run[0] - run[run.len() - 1], run[run.len() - 1]);
        next += run.len();
        if top > 0.0 && depth >= 0.25 * top && depth > 2.0 * deepest && last > -0.5 * top {
            let rest = &stress[next - 1..];
            let low = stress[row..].iter().position(|&stress| stress < BROKEN * top);
            let is_sudden =
                low.is_some_and(|rows| run[0] - BROKEN * top > steep * (rows as f64 - 1.0));
            let stays_low = median(rest.iter().map(|stress| stress.abs())) < Some(BROKEN * top)
                || rest.iter().all(|stress| stress.abs() < last + 0.1 * depth);
            let is_cut_short = rest.len() < 3 && depth > 0.5 * top;
            let is_at_rest = |&at: &usize| {
                stress[at].abs() < 0.05 * top
                    && (strain[at] - strain[0]).abs() < 0.02 * (strain[row] - strain[0])
            };
            let again = (next - 1..stress.len()).find(is_at_rest).filter(|_| last < 0.1 * top);
            let starts_again = again.is_some_and(|at| stress[at..].iter().any(|&s| s > 0.5 * top));
            if is_sudden && stays_low || is_cut_short || starts_again {
                return Some(End { row, starts_again });
            }
        }
        deepest = depth.max(deepest);
    }
    None
}
