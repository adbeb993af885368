//! A finite-element mesh: its elements, its files, and integrals over it.

pub mod build;
pub mod gauge;
mod grid;
pub mod import;
pub mod inp;
pub mod kind;
mod shape;

pub use grid::{Element, Face, Mesh, Point, Tetrahedron};
pub use shape::Shape;
