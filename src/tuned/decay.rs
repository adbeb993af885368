//! An exponential decay over a short way, with no call and no division.

/// Up to this, [`mean_decay`] is exact to the last digit.
pub const SHORT: f64 = 0.5;

/// (1 − e⁻ˣ)/x = Σ (−x)ᵏ/(k + 1)!, by Estrin's scheme, whose chain of operations is short.
#[inline(always)]
pub fn mean_decay(x: f64) -> f64 {
    const TERMS: [f64; 14] = {
        let (mut terms, mut k) = ([1.0; 14], 1);
        while k < terms.len() {
            terms[k] = -terms[k - 1] / (k + 1) as f64;
            k += 1;
        }
        terms
    };
    let (pair, x2) = (|k: usize| TERMS[k] + TERMS[k + 1] * x, x * x);
    let (four, x4) = (|k: usize| pair(k) + pair(k + 2) * x2, x2 * x2);
    (four(0) + four(4) * x4) + (four(8) + pair(12) * x4) * (x4 * x4)
}
