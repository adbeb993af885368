//! The warning that increments are too coarse to resolve bursts.

use super::report::{self, Place};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The paper's criterion for serrations: strain increments under 5% of Δp_min.
const COARSE: f64 = 0.05;

#[inline(always)]
pub fn is_coarse(strain_increment: &[f64], threshold: f64) -> bool {
    let limit = COARSE * threshold;
    let mut coarse = false;
    for strain in strain_increment {
        coarse |= strain.abs() > limit;
    }
    coarse & (threshold > 0.0)
}

static WARNED: AtomicBool = AtomicBool::new(false);

/// Lets the tuned path keep a coarse call once the warning has been given.
#[inline(always)]
pub fn may_warn() -> bool {
    !WARNED.load(Relaxed)
}

#[cold]
pub fn warn<const N: usize>(strain_increment: [f64; N], threshold: f64, place: Place) {
    if !may_warn() {
        return;
    }
    let largest = strain_increment.iter().fold(0.0, |largest, strain| strain.abs().max(largest));
    let text = format_args!(
        "the increments are too coarse to resolve bursts: a strain increment of {largest:.2e} \
         against dp_min = {threshold:.2e}; keep it under 5% of dp_min{place}"
    );
    WARNED.store(true, Relaxed);
    report::warning("coarse", text);
}
