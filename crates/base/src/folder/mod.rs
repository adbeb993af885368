//! The one owner of the folders that tdp writes to. It replaces only what it recorded as its own.

mod backup;
mod checksum;
mod destination;
mod lock;
mod manifest;
mod owner;
mod unrecorded;

pub use destination::Destination;
pub use lock::is_abandoned;
pub use manifest::{Work, has_changed};
pub use owner::{Folder, Plan, REPORT};
