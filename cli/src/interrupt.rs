//! Ctrl-C and its like, for commands that have something to save.

use signal_hook::consts::signal::*;
use signal_hook::flag::register;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Once};

static ASKED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn asked() -> bool {
    ASKED.load(Relaxed)
}

/// From now on Ctrl-C and `kill` only ask, so that the converged part can be saved.
pub fn catch() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let _ = [SIGINT, SIGTERM].map(|signal| register(signal, ASKED.clone()));
        #[cfg(unix)]
        if !under_nohup() {
            let _ = register(SIGHUP, ASKED.clone());
        }
    });
}

/// A write past the limit on a file's size then fails like any other, and does not end the process.
pub fn survive_size_limits() {
    #[cfg(unix)]
    let _ = register(SIGXFSZ, Arc::default());
}

#[cfg(unix)]
fn under_nohup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).is_some_and(|m| m & 1 == 1)
}
