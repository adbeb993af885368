//! Grains: their orientations, and what Schmid's law says of them.

pub mod frames;
pub mod grains;
pub mod schmid;
pub(crate) mod voronoi;
