//! Which stress components a point has.

use crate::Error;
use nalgebra::{Matrix6, Vector6};
use std::array::from_fn;

/// The direct components come first, then the shears in the order 12, 13, 23.
/// Every stress component that is left out is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StressState {
    /// 11, 22, 33, 12, 13, 23
    Solid,
    /// 11, 22, 33, 12: plane strain and axisymmetry
    PlaneStrain,
    /// 11, 22, 12: plane stress and shells
    PlaneStress,
    /// 11, 22
    AxisymmetricShell,
    /// 11, 12, 13
    Beam,
    /// 11, 12
    PlaneBeam,
    /// 11
    Truss,
}

impl StressState {
    /// The stress state with these numbers of direct and shear components (NDI and NSHR).
    #[inline]
    pub fn new(direct: i32, shear: i32) -> Result<Self, Error> {
        Ok(match (direct, shear) {
            (3, 3) => Self::Solid,
            (3, 1) => Self::PlaneStrain,
            (2, 1) => Self::PlaneStress,
            (2, 0) => Self::AxisymmetricShell,
            (1, 2) => Self::Beam,
            (1, 1) => Self::PlaneBeam,
            (1, 0) => Self::Truss,
            _ => {
                let total = direct.saturating_add(shear);
                return Err(Error::StressState { direct, shear, total });
            }
        })
    }

    /// The number of stress components (NTENS).
    #[inline]
    pub fn components(self) -> usize {
        specialise!(self, <_D, N> N)
    }
}

/// Where component `i` of a stress state with `D` direct ones stands among the six of 3D.
#[inline(always)]
pub const fn slot<const D: usize>(i: usize) -> usize {
    if i < D { i } else { i + 3 - D }
}

/// With zeros for the components that are left out.
#[inline(always)]
pub fn widen<const D: usize, const N: usize>(values: &[f64; N]) -> Vector6<f64> {
    let mut wide = Vector6::zeros();
    (0..N).for_each(|i| wide[slot::<D>(i)] = values[i]);
    wide
}

#[inline(always)]
pub fn narrow<const D: usize, const N: usize>(values: &Vector6<f64>) -> [f64; N] {
    from_fn(|i| values[slot::<D>(i)])
}

#[inline(always)]
pub fn widen_matrix<const D: usize, const N: usize>(columns: &[[f64; N]; N]) -> Matrix6<f64> {
    let mut wide = Matrix6::zeros();
    (0..N).for_each(|j| wide.set_column(slot::<D>(j), &widen::<D, N>(&columns[j])));
    wide
}

#[inline(always)]
pub fn narrow_matrix<const D: usize, const N: usize>(matrix: &Matrix6<f64>) -> [[f64; N]; N] {
    from_fn(|j| from_fn(|i| matrix[(slot::<D>(i), slot::<D>(j))]))
}

/// Evaluates an expression with the numbers of direct and of all components as constants.
macro_rules! specialise {
    ($state:expr, <$d:ident, $n:ident> $body:expr) => {
        specialise!(@arms $state, $d, $n, $body; Solid 3 6, PlaneStrain 3 4, PlaneStress 2 3,
            AxisymmetricShell 2 2, Beam 1 3, PlaneBeam 1 2, Truss 1 1)
    };
    (@arms $state:expr, $d:ident, $n:ident, $body:expr; $($name:ident $direct:literal $all:literal),*) => {
        match $state {
            $($crate::StressState::$name => {
                const $d: usize = $direct;
                const $n: usize = $all;
                $body
            })*
        }
    };
}
pub(crate) use specialise;
