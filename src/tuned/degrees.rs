//! Sines and cosines of three angles at once. A library's would take most of an elastic call.

use std::array::from_fn;

/// Adding this leaves a number's nearest integer in its last bits.
const ROUNDING: f64 = 6_755_399_441_055_744.0;
const LARGEST: f64 = 1e9;

/// Taylor's coefficients (−1)ᵏ / (2k + `odd`)!, which up to 45° leave less than a rounding error.
const fn taylor(odd: usize) -> [f64; 9] {
    let (mut terms, mut k) = ([1.0; 9], 1);
    while k < 9 {
        terms[k] = -terms[k - 1] / ((2 * k + odd) * (2 * k + odd - 1)) as f64;
        k += 1;
    }
    terms
}

#[inline(always)]
fn series(c: [f64; 9], y: f64) -> f64 {
    let (y2, y4) = (y * y, (y * y) * (y * y));
    let four = |k: usize| (c[k] + c[k + 1] * y) + (c[k + 2] + c[k + 3] * y) * y2;
    (four(1) + four(5) * y4) * y + c[0]
}

/// In degrees; `None` for an angle that is huge, or no number.
#[inline(always)]
pub fn sines_and_cosines(angles: [f64; 3]) -> Option<[(f64, f64); 3]> {
    if !(angles[0].abs() + angles[1].abs() + angles[2].abs()).le(&LARGEST) {
        return None;
    }
    let angles = [angles[0], angles[1], angles[2], angles[2]];
    let (mut sines, mut cosines) = ([0.0; 4], [0.0; 4]);
    for i in 0..4 {
        let quarters = angles[i] * (1.0 / 90.0) + ROUNDING;
        let x = (angles[i] - 90.0 * (quarters - ROUNDING)).to_radians();
        let sine = (x * series(const { taylor(1) }, x * x)).to_bits();
        let cosine = series(const { taylor(0) }, x * x).to_bits();
        let quarter = quarters.to_bits();
        let swap = (sine ^ cosine) & (quarter & 1).wrapping_neg();
        sines[i] = f64::from_bits(sine ^ swap ^ (quarter >> 1 << 63));
        cosines[i] = f64::from_bits(cosine ^ swap ^ ((quarter + 1) >> 1 << 63));
    }
    Some(from_fn(|i| (sines[i], cosines[i])))
}
