//! The constants with which a simulated specimen gives a curve that was measured.

mod estimate;
mod features;
pub mod hardening;
pub mod outcome;
pub mod page;
mod scaling;
pub mod search;
pub mod specimen;

pub use features::Features;
