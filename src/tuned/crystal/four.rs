//! Four numbers of one point at a time. One type fuses its products and sums, so a crystal's last
//! digit depends on the processor, as it does on the system's sine.

use std::ops::{Add, Mul, Sub};

pub trait Four: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn new(lanes: [f64; 4]) -> Self;
    fn lanes(self) -> [f64; 4];
    fn abs(self) -> Self;
    /// `other` where either is not a number.
    fn larger(self, other: Self) -> Self;
    /// A bit for each lane.
    fn at_least(self, other: Self) -> u32;
    /// self + a b
    fn plus(self, a: Self, b: Self) -> Self;
    /// self − a b
    fn minus(self, a: Self, b: Self) -> Self;
    /// Does this in a function of its own. Mark the closure `#[inline(always)]`.
    fn apart<R>(work: impl FnOnce() -> R) -> R;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::new([value; 4])
    }

    #[inline(always)]
    fn pick(self, [a, b, c, d]: [usize; 4]) -> Self {
        let lanes = self.lanes();
        Self::new([lanes[a], lanes[b], lanes[c], lanes[d]])
    }

    #[inline(always)]
    fn lane(self, i: usize) -> Self {
        self.pick([i; 4])
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let [a, b, c, d] = self.lanes();
        (a + c) + (b + d)
    }

    #[inline(always)]
    fn largest(self) -> f64 {
        let halves = self.larger(self.pick([2, 3, 0, 1]));
        halves.larger(halves.pick([1, 0, 3, 2])).lanes()[0]
    }
}

/// Something to do with whichever type suits the processor. Mark `run` `#[inline(always)]`.
pub trait Work {
    type Output;

    fn run<Q: Four>(self) -> Self::Output;
}

/// For any processor.
#[derive(Clone, Copy)]
pub struct Portable([f64; 4]);

macro_rules! by_lane {
    ($($name:ident $method:ident $operator:tt),*) => {$(
        impl $name for Portable {
            type Output = Self;

            #[inline(always)]
            fn $method(self, Self(b): Self) -> Self {
                let a = self.0;
                Self([a[0] $operator b[0], a[1] $operator b[1], a[2] $operator b[2], a[3] $operator b[3]])
            }
        }
    )*};
}
by_lane!(Add add +, Sub sub -, Mul mul *);

impl Four for Portable {
    #[inline(always)]
    fn new(lanes: [f64; 4]) -> Self {
        Self(lanes)
    }

    #[inline(always)]
    fn lanes(self) -> [f64; 4] {
        self.0
    }

    #[inline(always)]
    fn abs(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([a.abs(), b.abs(), c.abs(), d.abs()])
    }

    #[inline(always)]
    fn larger(mut self, other: Self) -> Self {
        for i in 0..4 {
            self.0[i] = if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] };
        }
        self
    }

    #[inline(always)]
    fn at_least(self, other: Self) -> u32 {
        let mut bits = 0;
        for i in 0..4 {
            bits |= u32::from(self.0[i] >= other.0[i]) << i;
        }
        bits
    }

    #[inline(always)]
    fn plus(self, a: Self, b: Self) -> Self {
        self + a * b
    }

    #[inline(always)]
    fn minus(self, a: Self, b: Self) -> Self {
        self - a * b
    }

    #[inline(never)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
}
