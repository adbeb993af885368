//! Everything that knows the FEniCSx solver, which is the package `tdp.fenicsx`.
//!
//! The solver runs in other processes. Its rank 0 asks for its mesh and has its folder kept by the
//! requests of one protocol, whether a [`job::Job`] has started it, or it has started [`record`].

mod arrays;
mod detection;
pub mod frames;
mod gripped;
pub mod job;
mod keywords;
pub mod link;
mod loads;
mod machine;
mod options;
mod problem;
mod protocol;
pub mod python;
mod server;
mod steps;

pub use options::Options;
pub use server::record;
