//! Ctrl-C and its like, for commands that have something to save.

#[cfg(unix)]
use signal_hook::{consts::signal::*, flag::register};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Once};

static ASKED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn asked() -> bool {
    ASKED.load(Relaxed)
}

/// From now on Ctrl-C and `kill` only ask, so that the converged part can be saved.
pub fn catch() {
    static ONCE: Once = Once::new();
    ONCE.call_once(listen);
}

#[cfg(unix)]
fn listen() {
    let _ = [SIGINT, SIGTERM].map(|signal| register(signal, ASKED.clone()));
    if !under_nohup() {
        let _ = register(SIGHUP, ASKED.clone());
    }
}

/// To the console itself, since C runtimes differ in how they imitate signals.
#[cfg(windows)]
fn listen() {
    let _ = ctrlc::set_handler(|| ASKED.store(true, Relaxed));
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
