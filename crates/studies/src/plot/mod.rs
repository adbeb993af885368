//! Figures as SVG, pages of them, and fields for ParaView.

mod canvas;
mod chart;
pub mod comparisons;
pub(crate) mod crystal;
pub mod figures;
mod map;
pub mod page;
pub(crate) mod player;
mod poles;
pub mod reading;
mod view;
pub mod vtk;

pub use canvas::Figure;
pub use chart::{Chart, Mark};
pub use view::View;
