//! Everything that knows CalculiX.

mod checks;
mod diagnosis;
pub mod job;
mod materials;
mod output;
mod probe;
mod procedures;
mod program;
mod restart;
pub mod solver;
mod taps;
mod temperature;
mod version;

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// From now on Ctrl-C and `kill` only ask, so that the converged part can be saved.
fn catch_interruptions() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| drop(ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed))));
}
