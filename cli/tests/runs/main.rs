//! The `tdp` command with real CalculiX.

#[path = "../support/mod.rs"]
mod support;

mod beyond;
mod checks;
mod crystal;
mod decks;
mod dialect;
mod fenicsx;
mod finding;
mod folders;
mod machine;
mod materials;
mod other_tests;
mod procedures;
mod restarts;
mod sweeps;
mod tensile;
