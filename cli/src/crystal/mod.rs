//! Grains: their orientations, and what Schmid's law says of them.

pub mod frames;
pub mod grains;
pub mod schmid;
pub mod voronoi;

/// The rows are a crystal's axes, or those of a local frame, in the model's.
pub type Axes = tdp::nalgebra::Matrix3<f64>;
