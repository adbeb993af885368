//! Keeps two commands out of one folder. The system frees the lock when its holders end.

use anyhow::{Result, bail};
use std::fs::{File, TryLockError};
use std::path::Path;
use std::time::Duration;

/// `None` on a file system without locks, as some clusters have.
pub fn take(folder: &Path) -> Result<Option<File>> {
    let Ok(file) = File::open(folder) else { return Ok(None) };
    // A reader may be asking, for an instant, whether the folder is abandoned.
    for _ in 0..5 {
        match file.try_lock() {
            Ok(()) => return Ok(Some(file)),
            Err(TryLockError::Error(_)) => return Ok(None),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
        }
    }
    bail!("another run is writing to {}", folder.display())
}

/// Whether it is certain that nothing holds the folder.
pub fn is_abandoned(folder: &Path) -> bool {
    File::open(folder).is_ok_and(|file| file.try_lock_shared().is_ok())
}
