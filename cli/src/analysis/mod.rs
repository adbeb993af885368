//! The paper's statistics.

pub mod bands;
pub mod drops;
pub mod fit;
mod plateau;
pub mod stats;
