//! The common cases of von Mises plasticity, restated for speed in safe code. What they do not
//! take, and every point that is to be refused, goes to the plain law, which `tests.rs` holds them to.

mod decay;
mod isotropic;
pub mod kinematic;
pub mod real;
mod split;
mod tangent;
#[cfg(test)]
mod tests;
mod voce;

pub use isotropic::{Isotropic, Outcome};
pub use real::checksum;
