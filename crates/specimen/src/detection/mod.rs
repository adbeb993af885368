//! The one owner of a specimen's axis, grips, gauge and section, for every solver.

mod body;
mod directions;
mod frame;
mod gauge;
mod grips;
mod layout;
mod load_path;
pub mod loading;
mod mesh_file;
mod outline;
mod overrides;
mod parallel;
mod profile;
mod setup;
pub mod uniaxiality;
mod unloaded;

pub use body::Body;
pub use frame::Frame;
pub use grips::Grips;
pub use layout::Layout;
pub use mesh_file::MeshFile;
pub use overrides::{Overrides, axis_along, parse_axis};
pub use setup::{Contents, Setup};
pub use unloaded::grip;
