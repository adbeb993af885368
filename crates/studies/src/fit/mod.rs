//! The constants with which a simulated specimen gives a curve that was measured.

mod estimate;
mod features;
mod hardening;
mod options;
mod outcome;
mod page;
mod run;
mod scaling;
mod search;
mod specimen;

pub use hardening::Law;
pub use options::Options;
pub use outcome::Outcome;
pub use run::{Fit, run};
pub use specimen::Dimensions;
