//! A vector register as the model's number type.

#[cfg(target_arch = "x86_64")]
use super::transpose;
use crate::tuned::real::Real;
#[cfg(target_arch = "x86_64")]
use bytemuck::cast;
use pulp::Simd;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy)]
pub struct Lanes<S: Simd>(S, S::f64s);

#[derive(Clone, Copy)]
pub struct Mask<S: Simd>(S, S::m64s);

/// A number type that moves to and from memory.
pub trait Packed: Real {
    const WIDTH: usize;

    /// # Safety
    /// `at` and the next `WIDTH − 1` multiples of `stride` after it must be readable.
    unsafe fn load(self, at: *const f64, stride: usize) -> Self;

    /// # Safety
    /// The same places must be writable.
    unsafe fn store(self, at: *mut f64, stride: usize);

    /// `sum` + `self`², perhaps fused, and so not for a result.
    fn square_onto(self, sum: Self) -> Self;

    /// The columns of `WIDTH` adjacent rows.
    ///
    /// # Safety
    /// `at` must hold those rows.
    unsafe fn load_rows<const W: usize>(self, at: *const f64) -> [Self; W];

    /// # Safety
    /// The same rows must be writable.
    unsafe fn store_rows<const W: usize>(columns: &[Self; W], at: *mut f64);
}

/// A hint, which may point anywhere.
#[inline(always)]
pub fn prefetch(at: *const f64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it reads nothing, and every x86-64 processor has the instruction.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(at.cast());
    }
    let _ = at;
}

impl Packed for f64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn square_onto(self, sum: f64) -> f64 {
        sum + self * self
    }

    #[inline(always)]
    unsafe fn load(self, at: *const f64, _: usize) -> f64 {
        // SAFETY: the caller's contract.
        unsafe { at.read_unaligned() }
    }

    #[inline(always)]
    unsafe fn store(self, at: *mut f64, _: usize) {
        // SAFETY: the caller's contract.
        unsafe { at.write_unaligned(self) }
    }

    #[inline(always)]
    unsafe fn load_rows<const W: usize>(self, at: *const f64) -> [f64; W] {
        // SAFETY: the caller's contract.
        unsafe { at.cast::<[f64; W]>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn store_rows<const W: usize>(columns: &[f64; W], at: *mut f64) {
        // SAFETY: the caller's contract.
        unsafe { at.cast::<[f64; W]>().write_unaligned(*columns) }
    }
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self(simd, simd.splat_f64s(0.0))
    }

    #[inline(always)]
    fn values(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(std::slice::from_mut(&mut self.1))
    }
}

impl<S: Simd> Packed for Lanes<S> {
    const WIDTH: usize = S::F64_LANES;

    #[inline(always)]
    fn square_onto(self, sum: Self) -> Self {
        Self(self.0, self.0.mul_add_e_f64s(self.1, self.1, sum.1))
    }

    #[inline(always)]
    unsafe fn load(mut self, at: *const f64, stride: usize) -> Self {
        if stride == 1 {
            // SAFETY: the caller's contract; the lanes are adjacent.
            return Self(self.0, unsafe { at.cast::<S::f64s>().read_unaligned() });
        }
        for lane in 0..Self::WIDTH {
            // SAFETY: the caller's contract.
            self.values()[lane] = unsafe { at.add(lane * stride).read_unaligned() };
        }
        self
    }

    #[inline(always)]
    unsafe fn store(mut self, at: *mut f64, stride: usize) {
        if stride == 1 {
            // SAFETY: the caller's contract; the lanes are adjacent.
            return unsafe { at.cast::<S::f64s>().write_unaligned(self.1) };
        }
        for lane in 0..Self::WIDTH {
            // SAFETY: the caller's contract.
            unsafe { at.add(lane * stride).write_unaligned(self.values()[lane]) };
        }
    }

    #[inline(always)]
    unsafe fn load_rows<const W: usize>(self, at: *const f64) -> [Self; W] {
        // SAFETY: the caller's contract. On x86-64, eight lanes mean AVX-512, and four AVX2.
        unsafe {
            match (Self::WIDTH, W % 2) {
                #[cfg(target_arch = "x86_64")]
                (8, 0) => convert(&transpose::load_eight(at), |vector| Self(self.0, cast(vector))),
                #[cfg(target_arch = "x86_64")]
                (4, 0) => convert(&transpose::load_four(at), |vector| Self(self.0, cast(vector))),
                _ => {
                    let mut columns = [self; W];
                    for i in 0..W {
                        columns[i] = self.load(at.add(i), W);
                    }
                    columns
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn store_rows<const W: usize>(columns: &[Self; W], at: *mut f64) {
        // SAFETY: as for `load_rows`.
        unsafe {
            match (Self::WIDTH, W % 2) {
                #[cfg(target_arch = "x86_64")]
                (8, 0) => transpose::store_eight(&convert(columns, |lanes| cast(lanes.1)), at),
                #[cfg(target_arch = "x86_64")]
                (4, 0) => transpose::store_four(&convert(columns, |lanes| cast(lanes.1)), at),
                _ => {
                    for i in 0..W {
                        columns[i].store(at.add(i), W);
                    }
                }
            }
        }
    }
}

/// `map`, in a form that is sure to be inlined.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn convert<A: Copy, B: Copy, const W: usize>(values: &[A; W], function: impl Fn(A) -> B) -> [B; W] {
    let mut converted = [function(values[0]); W];
    for i in 1..W {
        converted[i] = function(values[i]);
    }
    converted
}

macro_rules! operators {
    ($($trait:ident $method:ident $instruction:ident),*) => {$(
        impl<S: Simd> $trait for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$instruction(self.1, other.1))
            }
        }
        impl<S: Simd> $trait<f64> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.splat(other))
            }
        }
    )*};
}
operators!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Simd> Mask<S> {
    /// A mask is one bit a lane or all 64; either way, a lane that is set has a byte that is not 0.
    #[inline(always)]
    fn is_empty(self) -> bool {
        let bytes = bytemuck::bytes_of(&self.1);
        bytes == &[0; 64][..bytes.len()]
    }
}

impl<S: Simd> Real for Lanes<S> {
    type Mask = Mask<S>;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self(self.0, self.0.splat_f64s(value))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0, self.0.sqrt_f64s(self.1))
    }
    #[inline(always)]
    fn at_least(self, other: Self) -> Mask<S> {
        Mask(self.0, self.0.greater_than_or_equal_f64s(self.1, other.1))
    }
    #[inline(always)]
    fn above(self, other: Self) -> Mask<S> {
        Mask(self.0, self.0.greater_than_f64s(self.1, other.1))
    }
    #[inline(always)]
    fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self(mask.0, mask.0.select_f64s(mask.1, yes.1, no.1))
    }
    #[inline(always)]
    fn any(mask: Mask<S>) -> bool {
        !mask.is_empty()
    }
    #[inline(always)]
    fn all(mask: Mask<S>) -> bool {
        Mask(mask.0, mask.0.not_m64s(mask.1)).is_empty()
    }
    #[inline(always)]
    fn both(a: Mask<S>, b: Mask<S>) -> Mask<S> {
        Mask(a.0, a.0.and_m64s(a.1, b.1))
    }
    #[inline(always)]
    fn per_lane<const I: usize, const O: usize>(
        mut inputs: [Self; I],
        function: impl Fn([f64; I]) -> [f64; O],
    ) -> [Self; O] {
        let mut outputs = [inputs[0]; O];
        for lane in 0..Self::WIDTH {
            let mut arguments = [0.0; I];
            for i in 0..I {
                arguments[i] = inputs[i].values()[lane];
            }
            let results = function(arguments);
            for i in 0..O {
                outputs[i].values()[lane] = results[i];
            }
        }
        outputs
    }
}
