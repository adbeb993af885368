//! Reads a tensile curve, simulated or measured, and gives the statistics of its stress drops
//! (Lamari et al., section 3.4). It knows nothing of meshes or solvers.
//!
//! [`table`] reads text and workbooks, [`curve`] finds the strain and the stress in them,
//! [`reading`] trims the record to the test, and [`stats`] finds the drops and fits their sizes.
//!
//! ```
//! use tdp_curves::{Curve, Stats, StatsOptions};
//!
//! // With E = 200,000, the stress drops by 20 whenever it has passed 120.
//! let strain = Vec::from_iter((1..=1000).map(|row| 2e-6 * f64::from(row)));
//! let saw = |strain: &f64| {
//!     let elastic = 200e3 * strain;
//!     elastic - 20.0 * ((elastic - 120.1) / 20.0).ceil().max(0.0)
//! };
//! let mut curve = Curve::new(&strain, &Vec::from_iter(strain.iter().map(saw)))?;
//! let stats = Stats::new(&mut curve, &StatsOptions::default(), None)?;
//! assert_eq!(stats.large_drops.len(), 14);
//! assert!(stats.large_drops.iter().all(|drop| (drop.size - 20.0).abs() < 1e-6));
//! # Ok::<(), tdp_base::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod curve;
pub mod distribution;
pub mod drop;
pub mod elastic;
mod ends;
mod increments;
pub mod peak_to_valley;
mod plateau;
pub mod reading;
pub mod stats;
pub mod table;

pub use curve::{Columns, Curve};
pub use stats::{Stats, StatsOptions};
