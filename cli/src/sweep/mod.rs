//! Runs that differ in one parameter.

pub mod cases;
pub mod schedule;
pub mod trends;
