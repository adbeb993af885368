//! What a law must say. Stress states, energies, checks and hosts are the same for all laws.

use super::state::{STATE_SIZE, State};
use super::tensor::{Strain, Tensor};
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
    /// Room for its own state variables: `f64`s, all zero in the virgin state.
    type Memory: bytemuck::Pod;

    /// How many of them are in use.
    fn memory_size(&self) -> usize;

    /// Turns them with the material.
    fn rotate(&self, memory: &mut Self::Memory, rotation: &Matrix3<f64>);

    /// C : ε
    fn elastic_stress(&self, strain: &Strain) -> Tensor;

    /// C⁻¹ : σ
    fn elastic_strain(&self, stress: &Tensor) -> Strain;

    /// C
    fn elastic_stiffness(&self) -> Matrix6<f64>;

    /// The least burst in force at a point.
    fn threshold(&self, state: &State) -> f64;

    /// Whether each point must draw its own threshold before its first increment.
    fn has_field(&self) -> bool;

    fn draw(&self, position: [f64; 3]) -> Result<f64, Error>;

    /// Whether this elastic trial stress starts a burst.
    fn bursts(&self, trial: &Tensor, state: &State, memory: &Self::Memory) -> bool;

    /// Where that burst ends.
    fn burst(&self, trial: &Tensor, state: &State, memory: &Self::Memory)
    -> Response<Self::Memory>;

    /// The state variables that a point needs, in a host that keeps `least` for any law.
    fn variables(&self, least: usize) -> usize {
        if self.memory_size() == 0 { least } else { FIRST_OWN + self.memory_size() }
    }

    /// The indices of those that the law reads and writes.
    fn indices(&self) -> impl Iterator<Item = usize> {
        (0..STATE_SIZE).chain(FIRST_OWN..FIRST_OWN + self.memory_size())
    }

    /// `variable` gives the state variable of an index.
    #[inline(always)]
    fn recall(&self, variable: impl Fn(usize) -> f64) -> Self::Memory {
        let mut memory: Self::Memory = bytemuck::Zeroable::zeroed();
        let values: &mut [f64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut memory));
        for (i, value) in values[..self.memory_size()].iter_mut().enumerate() {
            *value = variable(FIRST_OWN + i);
        }
        memory
    }

    /// Each of its own variables, after its index.
    #[inline(always)]
    fn remembered(&self, memory: &Self::Memory) -> impl Iterator<Item = (usize, f64)> {
        let values: &[f64] = bytemuck::cast_slice(std::slice::from_ref(memory));
        values[..self.memory_size()].iter().enumerate().map(|(i, &value)| (FIRST_OWN + i, value))
    }

    /// Draws the point's threshold if it has none yet. `position` is asked for only then.
    #[inline(always)]
    fn draw_threshold(
        &self,
        threshold: &mut f64,
        position: impl FnOnce() -> Result<[f64; 3], Error>,
    ) -> Result<(), Error> {
        if self.has_field() && *threshold == 0.0 {
            *threshold = self.draw(position()?)?;
        }
        Ok(())
    }
}
