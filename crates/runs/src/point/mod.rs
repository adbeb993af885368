//! One material point along a loading path, with no mesh.

mod control;
mod driver;
mod path;
mod surfaces;
mod test;

pub use control::COMPONENTS;
pub use driver::{Driven, young};
pub use path::{Loading, Options};
pub use test::{PointTest, Row};
