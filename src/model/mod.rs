//! The physics, in plain `f64`. It knows no solver, and is not tuned.
//!
//! A law is a folder that implements [`law::Law`] in 3D. The files beside it serve every law.

pub mod blocks;
pub mod check;
pub mod crystal;
pub mod elasticity;
pub mod energy;
pub mod increment;
pub mod law;
pub mod log_strain;
pub mod mises;
pub mod overshoot;
mod principal;
mod reduced;
pub mod root;
pub mod state;
pub mod stress_state;
pub mod tensor;
pub mod threshold;
pub mod validation;
