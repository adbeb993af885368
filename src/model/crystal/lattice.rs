//! The slip systems. Their order is that of the state variables: never change it.

use crate::model::tensor::{Strain, engineering, from_matrix};
use nalgebra::{Matrix3, Vector3};

/// The most systems that a lattice has.
pub const MOST_SYSTEMS: usize = 24;

/// Which planes slip, and in which directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lattice {
    /// {111}⟨110⟩: 12 systems
    Fcc = 1,
    /// {110}⟨111⟩: 12 systems
    Bcc = 2,
    /// Those, and then {112}⟨111⟩: 24 systems
    BccWith112 = 3,
}

/// By Miller indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlipSystem {
    /// The plane's normal.
    pub plane: [i8; 3],
    /// The direction of positive slip.
    pub direction: [i8; 3],
}

const DIAGONALS: [[i8; 3]; 4] = [[1, 1, 1], [-1, 1, 1], [1, -1, 1], [1, 1, -1]];

impl Lattice {
    /// The number of its systems.
    pub const fn count(self) -> usize {
        if matches!(self, Self::BccWith112) { 24 } else { 12 }
    }

    /// They come in threes, each three sharing a diagonal of the cube.
    pub const fn system(self, index: usize) -> SlipSystem {
        let diagonal = DIAGONALS[index / 3 % 4];
        let [i, j, k] = [index % 3, (index + 1) % 3, (index + 2) % 3];
        let mut across = diagonal;
        if index < 12 {
            (across[i], across[j], across[k]) = (0, diagonal[j], -diagonal[k]);
        } else {
            across[i] *= -2;
        }
        match self {
            Self::Fcc => SlipSystem { plane: diagonal, direction: across },
            _ => SlipSystem { plane: across, direction: diagonal },
        }
    }

    /// In the order of their state variables.
    pub fn systems(self) -> impl Iterator<Item = SlipSystem> {
        (0..self.count()).map(move |index| self.system(index))
    }
}

impl SlipSystem {
    /// The unit normal and direction in the sample, in which the rows of `axes` are the crystal's.
    pub fn vectors(&self, axes: &Matrix3<f64>) -> [Vector3<f64>; 2] {
        [self.plane, self.direction]
            .map(|indices| axes.tr_mul(&Vector3::from(indices.map(f64::from)).normalize()))
    }

    /// m, the strain of a unit slip, with engineering shears. The resolved stress is τ = m · σ.
    pub fn schmid(&self, axes: &Matrix3<f64>) -> Strain {
        let [normal, direction] = self.vectors(axes);
        engineering(&from_matrix(&(direction * normal.transpose()).symmetric_part()))
    }
}
