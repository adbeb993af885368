//! The common cases of each law, restated for speed in safe code. What they do not
//! take, and every point that is to be refused, goes to the plain law, which `tests.rs` holds them to.

mod axes;
pub mod crystal;
mod decay;
pub mod four;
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
