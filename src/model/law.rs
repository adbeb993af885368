//! What a law must say. Stress states, energies, checks and hosts are the same for all laws.

use super::elasticity::Elastic;
use super::state::{STATE_SIZE, State, THRESHOLD};
use super::tensor::{Strain, Tensor};
use super::threshold::Threshold;
use crate::Error;
use nalgebra::{Matrix3, Matrix6};

/// The index of a law's first internal variable. The four before it belong to the entry.
pub const FIRST_INTERNAL: usize = 16;

/// A law's answer to a trial stress.
pub struct Response<I> {
    pub stress: Tensor,
    /// ∂σ/∂Δε
    pub tangent: Matrix6<f64>,
    pub dp: f64,
    pub plastic_strain: Strain,
    pub internal: I,
}

/// A law of plastic flow in bursts, in 3D and at small strain.
pub trait Law: Sync {
    /// Its internal variables, beyond the [`State`] of every law. A virgin point has zeros.
    type Internal: Copy;
    type Elasticity: Elastic;

    const NEEDS_A_SOLID: bool = false;
    /// Whether a point may have several solutions even with no threshold.
    const HAS_SEVERAL_SOLUTIONS: bool = false;

    /// How many numbers a host stores for them.
    fn internal_count(&self) -> usize;

    /// From a host's array: `variable` gives the state variable of an index.
    fn read_internal(&self, variable: impl Fn(usize) -> f64) -> Self::Internal;

    /// Each of them, after its index.
    fn internal_variables(&self, internal: &Self::Internal) -> impl Iterator<Item = (usize, f64)>;

    /// Whether a state variable belongs to the material and not to its history.
    fn is_preset(&self, index: usize) -> bool {
        index == THRESHOLD
    }

    /// Turns them with the material.
    fn rotate(&self, internal: &mut Self::Internal, rotation: &Matrix3<f64>);

    /// What an elastic increment leaves of them.
    fn at_rest(&self, internal: &Self::Internal) -> Self::Internal {
        *internal
    }

    /// For a law with several solutions: makes it start from that of an earlier Newton iteration.
    fn resume(&self, _internal: &mut Self::Internal, _iterate: &Self::Internal) {}

    /// The middle of the elastic range.
    fn centre(&self, _internal: &Self::Internal) -> Tensor {
        Tensor::zeros()
    }

    fn elasticity(&self, internal: &Self::Internal) -> Self::Elasticity;

    fn threshold(&self) -> &Threshold;

    /// Whether this elastic trial stress starts a burst.
    fn bursts(&self, trial: &Tensor, state: &State, internal: &Self::Internal) -> bool;

    /// Where that burst ends.
    fn burst(
        &self,
        trial: &Tensor,
        state: &State,
        internal: &Self::Internal,
    ) -> Result<Response<Self::Internal>, Error>;

    /// The state variables that a point needs, in a host that keeps `least` for any law.
    fn variables(&self, least: usize) -> usize {
        if self.internal_count() == 0 { least } else { FIRST_INTERNAL + self.internal_count() }
    }

    /// The indices of those that the law reads and writes.
    fn indices(&self) -> impl Iterator<Item = usize> {
        (0..STATE_SIZE).chain(FIRST_INTERNAL..FIRST_INTERNAL + self.internal_count())
    }
}
