//! The one owner of the folders that tdp writes to. It replaces only what it recorded as its own.

mod destination;
mod ledger;
mod lock;
mod owner;
mod unrecorded;

pub use destination::Destination;
pub use ledger::Work;
pub use lock::is_abandoned;
pub use owner::{Folder, Plan, REPORT};
