//! The paper's statistics.

pub mod bands;
pub mod drop;
pub mod elastic;
mod ends;
pub mod falls;
pub mod fit;
mod increments;
mod plateau;
pub mod reading;
pub mod slip;
pub mod stats;
