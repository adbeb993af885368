//! Everything that knows CalculiX.

mod checks;
mod diagnosis;
mod follower;
mod frequency;
pub mod job;
pub mod materials;
mod output;
mod presets;
mod probe;
mod procedures;
pub mod program;
mod rehearsal;
mod restart;
pub mod sections;
pub mod solver;
mod survey;
mod taps;
mod temperature;
mod units;
mod version;
