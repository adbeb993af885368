//! The `tdp` command, used as a user would, with no solver.

#[path = "../support/mod.rs"]
mod support;

mod compare;
mod crystal;
mod decks;
mod files;
mod fit;
mod folders;
mod layers;
mod limits;
mod machines;
mod meshes;
mod player;
mod point;
mod reports;
mod specimens;
mod stats;
