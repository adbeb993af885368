//! The number type of the tuned paths: one `f64`, or a vector with one point in each lane.
//!
//! Every operation is one correctly rounded IEEE operation, and none is fused. So a point's
//! result is the same to the last bit whichever type computes it.

use crate::{STATE_SIZE, State};
use std::ops::{Add, Div, Mul, Sub};

pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Mask: Copy;

    /// `value` in every lane. `self` only proves that the processor has this type.
    fn splat(self, value: f64) -> Self;
    fn sqrt(self) -> Self;
    fn at_least(self, other: Self) -> Self::Mask;
    fn above(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn any(mask: Self::Mask) -> bool;
    fn all(mask: Self::Mask) -> bool;
    fn both(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    /// Applies a scalar function to each lane.
    fn per_lane<const I: usize, const O: usize>(
        inputs: [Self; I],
        function: impl Fn([f64; I]) -> [f64; O],
    ) -> [Self; O];

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        Self::select(self.above(other), self, other)
    }

    /// Whether a number that cannot be negative is neither infinite nor NaN.
    #[inline(always)]
    fn bounded(self) -> Self::Mask {
        self.splat(f64::MAX).at_least(self)
    }
}

/// Not finite if any variable is not.
#[inline(always)]
pub fn checksum<T: Real>(state: &State<T>) -> T {
    let v = state.to_array();
    let mut halves = [v[0], v[1]];
    for i in 2..STATE_SIZE {
        halves[i % 2] = halves[i % 2] + v[i];
    }
    halves[0] + halves[1]
}

impl Real for f64 {
    type Mask = bool;

    #[inline(always)]
    fn splat(self, value: f64) -> f64 {
        value
    }
    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn at_least(self, other: f64) -> bool {
        self >= other
    }
    #[inline(always)]
    fn above(self, other: f64) -> bool {
        self > other
    }
    #[inline(always)]
    fn select(mask: bool, yes: f64, no: f64) -> f64 {
        if mask { yes } else { no }
    }
    #[inline(always)]
    fn any(mask: bool) -> bool {
        mask
    }
    #[inline(always)]
    fn all(mask: bool) -> bool {
        mask
    }
    #[inline(always)]
    fn both(a: bool, b: bool) -> bool {
        a & b
    }
    #[inline(always)]
    fn per_lane<const I: usize, const O: usize>(
        inputs: [f64; I],
        function: impl Fn([f64; I]) -> [f64; O],
    ) -> [f64; O] {
        function(inputs)
    }
}
