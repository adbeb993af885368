//! The library in real CalculiX: the one named in CCX, or the one that the build script makes.

#[path = "../support/mod.rs"]
mod support;

mod bursts;
mod classical;
mod crystal;
mod large_strain;
mod model;
