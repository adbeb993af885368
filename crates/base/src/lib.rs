//! What every library of tdp's laboratory needs: one [`Error`], an [`Observer`] of long calls, text
//! files however they were saved, and result folders in which nothing of the user's is lost.
//!
//! ```
//! use tdp_base::folder::{Destination, Plan, Work};
//! use tdp_base::{ErrorKind, Observer};
//!
//! let scratch = tempfile::tempdir()?;
//! let destination = Destination::at(scratch.path());
//! let plan = Plan::new(Work::Report, ["notes.txt"], &[]);
//! let claim = || destination.claim("unused".as_ref(), &plan, &Observer::default());
//! claim()?.write("notes.txt", "Six serrations")?;
//!
//! // Without `overwrite`, earlier results are never replaced.
//! assert_eq!(claim().err().map(|error| error.kind()), Some(ErrorKind::FolderInUse));
//! # Ok::<(), tdp_base::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod check;
mod choice;
mod error;
pub mod files;
pub mod folder;
pub mod fortran;
mod observer;
pub mod sample;
pub mod text;

pub use choice::{Choice, Named};
pub use error::{Context, Error, ErrorKind, Result};
pub use observer::{Event, Observer, Progress};
