//! Runs a deck in CalculiX or FEniCSx, or one material point, and reads what a run has left.
//!
//! [`engine`] is the way to both solvers, [`results`] is the folder that they fill, and
//! [`measure`] gives its statistics and its [`bands`]. [`point`] needs no solver:
//!
//! ```
//! use tdp_runs::point::{Options, PointTest};
//!
//! // In uniaxial tension, p jumps by (3μ + H) Δp_min / (E + H).
//! let [jump, _drop] = PointTest::new(&Options::default())?.first_burst()?;
//! let closed_form = (1.5 * 200e3 / 1.3 + 10e3) * 2e-4 / 210e3;
//! assert!((jump / closed_form - 1.0).abs() < 1e-3);
//! # Ok::<(), tdp_base::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod bands;
pub mod bundled;
pub mod calculix;
pub mod compare;
pub mod engine;
pub mod fenicsx;
pub mod measure;
pub mod point;
mod progress;
pub mod results;
pub mod slip;
