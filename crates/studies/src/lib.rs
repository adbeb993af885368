//! Whole experiments, each from its options to a folder with figures: a [`run`] of a deck, a
//! [`point`], a [`report`], a [`sweep`], a [`fit`], and the [`paper`] again. The `tdp` command and
//! the Python package are thin layers over this crate.
//!
//! ```
//! use tdp_base::{Observer, folder::Destination};
//! use tdp_studies::{point, report};
//!
//! let scratch = tempfile::tempdir()?;
//! let [data, page] = ["point", "report"].map(|name| Destination::at(scratch.path().join(name)));
//! let quiet = Observer::default();
//! let point = point::run(&Default::default(), &data, &quiet)?;
//! let page = report::write(&point.folder, &Default::default(), &page, &quiet)?;
//! assert!(std::fs::read_to_string(page)?.contains("Stress drops"));
//! # Ok::<(), tdp_base::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod fit;
pub mod paper;
pub mod plot;
pub mod point;
pub mod report;
pub mod run;
mod schedule;
mod summary;
pub mod sweep;
