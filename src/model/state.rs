//! The state variables that every law has. Their order is stored in restart files: never change it.

use super::tensor::{engineering, from_engineering, rotated};
use nalgebra::Matrix3;

/// The number of state variables that every material has. Back stresses take [more](crate::Material::state_size).
pub const STATE_SIZE: usize = 12;

/// The state of a point. All zeros is the virgin state.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State<T = f64> {
    /// 1: the accumulated plastic strain.
    pub p: T,
    /// 2: the last increment's Δp.
    pub dp: T,
    /// 3: this point's own Δp_min; 0 stands for the material's. It is among the first six
    /// because a CalculiX deck can preset no others.
    pub threshold: T,
    /// 4: the number of increments with plastic flow.
    pub bursts: T,
    /// 5 to 10: 11, 22, 33, 12, 13, 23, with engineering shears, in every stress state.
    pub plastic_strain: [T; 6],
    /// 11: elastic energy per volume.
    pub elastic_energy: T,
    /// 12: plastic work per volume, including the energy that bursts release.
    pub dissipation: T,
}

impl<T: Copy> State<T> {
    /// From the state variables in their stored order.
    #[inline(always)]
    pub fn from_array(values: [T; STATE_SIZE]) -> Self {
        let [p, dp, threshold, bursts, plastic_strain @ .., elastic_energy, dissipation] = values;
        Self { p, dp, plastic_strain, bursts, threshold, elastic_energy, dissipation }
    }

    /// The state variables in their stored order.
    #[inline(always)]
    pub fn to_array(&self) -> [T; STATE_SIZE] {
        let Self { p, dp, plastic_strain, bursts, threshold, elastic_energy, dissipation } = *self;
        let [a, b, c, d, e, f] = plastic_strain;
        [p, dp, threshold, bursts, a, b, c, d, e, f, elastic_energy, dissipation]
    }
}

pub const THRESHOLD: usize = 2;
pub const PLASTIC_STRAIN: usize = 4;
pub const ELASTIC_ENERGY: usize = 10;
pub const DISSIPATION: usize = 11;

/// The indices that every increment rewrites. The others change only in a burst.
pub const ALWAYS_WRITTEN: [usize; 2] = [1, ELASTIC_ENERGY];

impl State {
    /// Turns the plastic strain with the material.
    pub fn rotate(&mut self, rotation: &Matrix3<f64>) {
        let turned = rotated(&from_engineering(&self.plastic_strain.into()), rotation);
        self.plastic_strain = engineering(&turned).into();
    }
}
