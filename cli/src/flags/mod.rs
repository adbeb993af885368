//! The groups of flags that several commands share. Each turns into a library's options.

pub mod curves;
pub mod deck;
pub mod folder;
pub mod material;
pub mod solver;
pub mod values;
