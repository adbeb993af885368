//! The checks on a constant, each of which names it.

use crate::Error;

/// No system of units needs more, and within it no product of constants overflows.
pub const LARGEST: f64 = 1e30;

#[inline(always)]
pub fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    allowed: &'static str,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Constant { name, value, allowed }) }
}

/// From `least` to [`LARGEST`], in one comparison: positive numbers sort as their bits do, and
/// negative ones and NaN sort above them.
#[inline(always)]
fn within(least: f64, value: f64) -> bool {
    (least.to_bits()..=LARGEST.to_bits()).contains(&value.to_bits())
}

#[inline(always)]
pub fn positive(name: &'static str, value: f64) -> Result<(), Error> {
    require(within(1.0 / LARGEST, value), name, value, "positive (1e-30 to 1e30)")
}

#[inline(always)]
pub fn not_negative(name: &'static str, value: f64) -> Result<(), Error> {
    require(within(0.0, value + 0.0), name, value, "0 or positive (up to 1e30)")
}

#[inline(always)]
pub fn whole(name: &'static str, value: f64) -> Result<u64, Error> {
    let exact = (0.0..=9e15).contains(&value) && value as i64 as f64 == value;
    require(exact, name, value, "a whole number, 0 or more").map(|()| value as i64 as u64)
}
