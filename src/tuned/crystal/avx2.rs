//! [`Four`] in one register, on a processor with AVX2 and FMA.

use super::four::{Four, Work};
use std::arch::x86_64::*;
use std::ops::{Add, Mul, Sub};

/// Only [`run`] names it, so no method is reached on another processor.
#[derive(Clone, Copy)]
struct Avx2(__m256d);

/// Gives the work back if the processor lacks them.
#[inline(always)]
pub fn run<W: Work>(work: W) -> Result<W::Output, W> {
    if !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")) {
        return Err(work);
    }
    Ok(Avx2::apart(
        #[inline(always)]
        || work.run::<Avx2>(),
    ))
}

macro_rules! instruction {
    ($call:expr) => {
        // SAFETY: `run` has found that the processor has it.
        unsafe { $call }
    };
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident),*) => {$(
        impl $name for Avx2 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(instruction!($instruction(self.0, other.0)))
            }
        }
    )*};
}
operators!(Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd);

impl Four for Avx2 {
    #[inline(always)]
    fn new([a, b, c, d]: [f64; 4]) -> Self {
        Self(instruction!(_mm256_setr_pd(a, b, c, d)))
    }

    #[inline(always)]
    fn lanes(self) -> [f64; 4] {
        bytemuck::cast(self.0)
    }

    #[inline(always)]
    fn pick(self, lanes: [usize; 4]) -> Self {
        let [a, b, c, d] =
            [2 * lanes[0] as i32, 2 * lanes[1] as i32, 2 * lanes[2] as i32, 2 * lanes[3] as i32];
        let halves = instruction!(_mm256_setr_epi32(a, a + 1, b, b + 1, c, c + 1, d, d + 1));
        Self(instruction!(_mm256_castps_pd(_mm256_permutevar8x32_ps(
            _mm256_castpd_ps(self.0),
            halves
        ))))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(instruction!(_mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0)))
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        Self(instruction!(_mm256_max_pd(self.0, other.0)))
    }

    #[inline(always)]
    fn at_least(self, other: Self) -> u32 {
        instruction!(_mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GE_OQ>(self.0, other.0))) as u32
    }

    #[inline(always)]
    fn plus(self, a: Self, b: Self) -> Self {
        Self(instruction!(_mm256_fmadd_pd(a.0, b.0, self.0)))
    }

    #[inline(always)]
    fn minus(self, a: Self, b: Self) -> Self {
        Self(instruction!(_mm256_fnmadd_pd(a.0, b.0, self.0)))
    }

    #[inline(always)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma")]
        #[inline(never)]
        fn with_the_features<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        instruction!(with_the_features(work))
    }
}
