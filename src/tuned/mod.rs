//! The common cases of each law, restated for speed. What they do not
//! take, and every point that is to be refused, goes to the plain law, which the tests hold them to.

pub mod crystal;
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
