//! The results of a run, of either solver. See docs/formats.md.

mod about;
mod checks;
pub mod crystal;
pub mod edits;
pub mod external;
mod history;
mod record;
mod tables;
mod warnings;

pub use about::{ABOUT, About, Status};
pub(crate) use checks::Kinematics;
pub use history::{Event, History, curve_file, read_curve};
pub use record::{Ending, Record};
pub use tables::{Burst, CURVE, MESH, PLOT, Row, SUMMARIES, SUMMARY, read_bursts, read_rows};
pub(crate) use warnings::Warnings;
