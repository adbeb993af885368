//! The decks that `tdp deck` writes: the paper's specimens or a user's mesh, in a tensile test.

mod geometry;
mod gmsh;
mod grains;
mod grips;
mod loading;
mod machine;
mod options;
mod solid;
mod test;

pub use grains::Texture;
pub use loading::{Control, Loading};
pub use options::{Elements, Geometry, Shape};
pub use test::{Deck, Test};
