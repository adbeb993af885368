//! A number for each slip system, in `G` groups of four.

use super::four::Four;
use crate::model::crystal::lattice::{self, MOST_SYSTEMS};

/// As a host stores them.
pub type Stored<const G: usize> = [[f64; 4]; G];

#[derive(Clone, Copy)]
pub struct Each<Q, const G: usize>([Q; G]);

/// Each component of the Schmid tensors, in the crystal's frame.
pub static SCHMID: [[f64; MOST_SYSTEMS]; 6] = {
    let (mut table, mut entry) = ([[0.0; MOST_SYSTEMS]; 6], 0);
    while entry < 6 * MOST_SYSTEMS {
        table[entry % 6][entry / 6] = lattice::SCHMID[entry / 6][entry % 6];
        entry += 1;
    }
    table
};

/// For each system, the products of its direct components with those of all, and of its shears.
pub static PRODUCTS: [[[f64; MOST_SYSTEMS]; 2]; MOST_SYSTEMS] = {
    let (mut table, mut entry) = ([[[0.0; MOST_SYSTEMS]; 2]; MOST_SYSTEMS], 0);
    while entry < 6 * MOST_SYSTEMS * MOST_SYSTEMS {
        let (s, t, i) = (entry / 6 / MOST_SYSTEMS, entry / 6 % MOST_SYSTEMS, entry % 6);
        table[s][i / 3][t] += lattice::SCHMID[s][i] * lattice::SCHMID[t][i];
        entry += 1;
    }
    table
};

/// Each unit vector is a window on this. To write one lane and then read all would stall.
static UNITS: [f64; 2 * MOST_SYSTEMS] = {
    let mut table = [0.0; 2 * MOST_SYSTEMS];
    table[MOST_SYSTEMS] = 1.0;
    table
};

macro_rules! by_group {
    ($($method:ident($($other:ident),*)),*) => {$(
        #[inline(always)]
        pub fn $method(mut self, $($other: Self),*) -> Self {
            for g in 0..G {
                self.0[g] = self.0[g].$method($($other.0[g]),*);
            }
            self
        }
    )*};
}

impl<Q: Four, const G: usize> Each<Q, G> {
    by_group!(abs(), larger(b), add(b), sub(b), mul(b), plus(a, b), minus(a, b));

    #[inline(always)]
    pub fn all(value: f64) -> Self {
        Self([Q::splat(value); G])
    }

    #[inline(always)]
    pub fn repeat(four: Q) -> Self {
        Self([four; G])
    }

    /// From the first of these.
    #[inline(always)]
    pub fn of(values: &[f64]) -> Self {
        let (mut each, groups) = (Self::all(0.0), values[..4 * G].as_chunks().0);
        for g in 0..G {
            each.0[g] = Q::new(groups[g]);
        }
        each
    }

    #[inline(always)]
    pub fn unit(system: usize) -> Self {
        Self::of(&UNITS[MOST_SYSTEMS - system..])
    }

    #[inline(always)]
    pub fn stored(self) -> Stored<G> {
        let mut stored = [[0.0; 4]; G];
        for g in 0..G {
            stored[g] = self.0[g].lanes();
        }
        stored
    }

    #[inline(always)]
    pub fn at(self, system: usize) -> f64 {
        self.stored().as_flattened()[system]
    }

    /// A bit for each system.
    #[inline(always)]
    pub fn at_least(self, other: Self) -> u32 {
        let mut bits = 0;
        for g in 0..G {
            bits |= self.0[g].at_least(other.0[g]) << (4 * g);
        }
        bits
    }

    #[inline(always)]
    pub fn sums(self) -> Q {
        let mut sums = self.0[0];
        for g in 1..G {
            sums = sums + self.0[g];
        }
        sums
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.sums().sum()
    }

    #[inline(always)]
    pub fn largest(self) -> Q {
        let mut most = self.0[0];
        for g in 1..G {
            most = most.larger(self.0[g]);
        }
        most
    }
}
