//! A finite-element mesh: its elements, its files, and integrals over it.

mod basis;
pub mod build;
pub mod extrude;
mod grid;
pub mod import;
pub mod inp;
pub(crate) mod integral;
pub mod kind;
pub mod pieces;
pub mod sets;
mod shape;

pub use grid::{Face, Mesh, Point};
pub use shape::Shape;
