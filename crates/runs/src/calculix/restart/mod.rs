//! Going on from an earlier run of CalculiX.

pub mod earlier;
mod file;
mod records;
pub mod step;

pub use file::{Restart, WRITTEN};
