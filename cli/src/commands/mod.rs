//! One module for each subcommand: its flags, and what it prints and writes.

pub mod bands;
pub mod compare;
pub mod deck;
pub mod fit;
pub mod paper;
pub mod point;
pub mod record;
pub mod report;
pub mod run;
pub mod specimen;
pub mod stats;
pub mod sweep;
