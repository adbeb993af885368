//! Runs that differ in one parameter.

mod cases;
mod run;
mod trends;

pub(crate) use cases::DECK;
pub use cases::{Case, Parameter};
pub use run::{Options, Sweep, run};
pub use trends::Trends;
