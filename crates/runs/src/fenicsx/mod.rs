//! Everything that knows the FEniCSx solver, which is the package `tdp.fenicsx`.

mod arrays;
mod finding;
pub mod frames;
pub mod gripped;
pub mod job;
mod keywords;
pub mod link;
mod loads;
mod machine;
mod options;
mod problem;
pub mod python;
mod steps;

pub use options::Options;
