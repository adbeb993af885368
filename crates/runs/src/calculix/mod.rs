//! Everything that knows CalculiX.

mod checks;
mod detection;
mod diagnosis;
mod frequency;
pub mod job;
pub(crate) mod materials;
mod monitor;
mod output;
mod pre_run;
mod presets;
mod probe;
mod procedures;
pub(crate) mod program;
mod requests;
mod restart;
pub(crate) mod sections;
pub mod solver;
mod temperature;
mod units;
mod version;
mod warnings;
