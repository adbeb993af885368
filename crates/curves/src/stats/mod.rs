//! What a tensile curve shows: its strength, its serrations and their distributions.

mod checks;
mod of_curve;
mod text;

pub use of_curve::{Listed, Stats, StatsOptions};
