//! What a law must say. Stress states, energies, checks and hosts are the same for all laws.

use super::elasticity::Elastic;
use super::state::{STATE_SIZE, State, THRESHOLD};
use super::tensor::{Strain, Tensor};
use super::threshold::Threshold;
use crate::Error;
use nalgebra::{Matrix3, Matrix6};

/// The index of a law's first own state variable. The four before it belong to the entry.
pub const FIRST_OWN: usize = 16;

/// A law's answer to a trial stress.
pub struct Response<M> {
    pub stress: Tensor,
    /// ∂σ/∂Δε
    pub tangent: Matrix6<f64>,
    pub dp: f64,
    pub plastic_strain: Strain,
    pub memory: M,
}

/// A law of plastic flow in bursts, in 3D and at small strain.
pub trait Law: Sync {
    /// Its own state variables, which are all zero in the virgin state.
    type Memory: Copy;
    type Elasticity: Elastic;

    const NEEDS_A_SOLID: bool = false;
    /// Whether a point may have several answers even with no threshold.
    const HAS_A_CHOICE: bool = false;

    /// How many numbers a host stores for them.
    fn memory_size(&self) -> usize;

    /// `variable` gives the state variable of an index.
    fn recall(&self, variable: impl Fn(usize) -> f64) -> Self::Memory;

    /// Each of its own variables, after its index.
    fn remembered(&self, memory: &Self::Memory) -> impl Iterator<Item = (usize, f64)>;

    /// Whether a state variable belongs to the material and not to its history.
    fn is_preset(&self, index: usize) -> bool {
        index == THRESHOLD
    }

    /// Turns them with the material.
    fn rotate(&self, memory: &mut Self::Memory, rotation: &Matrix3<f64>);

    /// What an elastic increment leaves of them.
    fn at_rest(&self, memory: &Self::Memory) -> Self::Memory {
        *memory
    }

    /// For a law with several answers: makes it start from that of an earlier Newton iteration.
    fn resume(&self, _memory: &mut Self::Memory, _iterate: &Self::Memory) {}

    /// The middle of the elastic range.
    fn centre(&self, _memory: &Self::Memory) -> Tensor {
        Tensor::zeros()
    }

    fn elasticity(&self, memory: &Self::Memory) -> Self::Elasticity;

    fn threshold(&self) -> &Threshold;

    /// Whether this elastic trial stress starts a burst.
    fn bursts(&self, trial: &Tensor, state: &State, memory: &Self::Memory) -> bool;

    /// Where that burst ends.
    fn burst(
        &self,
        trial: &Tensor,
        state: &State,
        memory: &Self::Memory,
    ) -> Result<Response<Self::Memory>, Error>;

    /// The state variables that a point needs, in a host that keeps `least` for any law.
    fn variables(&self, least: usize) -> usize {
        if self.memory_size() == 0 { least } else { FIRST_OWN + self.memory_size() }
    }

    /// The indices of those that the law reads and writes.
    fn indices(&self) -> impl Iterator<Item = usize> {
        (0..STATE_SIZE).chain(FIRST_OWN..FIRST_OWN + self.memory_size())
    }
}
