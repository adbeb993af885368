//! The slip systems. Their order is that of the state variables: never change it.

use crate::model::tensor::{PAIRS, Strain, engineering, from_matrix};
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

/// Those of fcc serve bcc {110} too, since to swap the plane and the direction changes nothing.
pub const SCHMID: [[f64; 6]; MOST_SYSTEMS] = {
    let (mut table, mut entry) = ([[0.0; 6]; MOST_SYSTEMS], 0);
    while entry < 6 * MOST_SYSTEMS {
        let (s, (i, j)) = (entry / 6, PAIRS[entry % 6]);
        let SlipSystem { plane: n, direction: d } = Lattice::BccWith112.system(s);
        let product = if i == j { n[i] * d[i] } else { n[i] * d[j] + n[j] * d[i] };
        // 1/√6 and 1/√18
        let unit = if s < 12 { 0.408_248_290_463_863 } else { 0.235_702_260_395_515_84 };
        table[s][entry % 6] = product as f64 * unit;
        entry += 1;
    }
    table
};

impl Lattice {
    /// Each system's [`SlipSystem::schmid`] in the crystal's own frame.
    #[inline]
    pub(crate) fn schmid(self) -> &'static [[f64; 6]] {
        &SCHMID[..self.count()]
    }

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
