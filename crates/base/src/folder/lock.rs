//! Keeps two commands out of one folder. The system frees the lock when its holders end.

use crate::{Result, bail};
use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;

/// On Windows, the file that is in a folder while it is held.
pub const NAME: &str = ".tdp-lock";

/// `None` on a file system without locks, as some clusters have.
pub fn take(folder: &Path) -> Result<Option<File>> {
    let mut held = hold(folder);
    // A reader may be asking, for an instant, whether the folder is abandoned.
    for _ in 0..5 {
        if held.is_err() {
            std::thread::sleep(Duration::from_millis(10));
            held = hold(folder);
        }
    }
    if let Err(TryLockError::WouldBlock) = held {
        bail!(FolderInUse: "another run is writing to {}", folder.display());
    }
    Ok(held.ok())
}

#[cfg(unix)]
fn hold(folder: &Path) -> Result<File, TryLockError> {
    let file = File::open(folder).map_err(TryLockError::Error)?;
    file.try_lock().map(|()| file)
}

/// Windows locks no folder, and its locks on files end with the process that took them. A file
/// that is opened without sharing stays taken until the last copy of its handle is closed, a
/// child's too, and Windows then removes it.
#[cfg(windows)]
fn hold(folder: &Path) -> Result<File, TryLockError> {
    use std::os::windows::fs::OpenOptionsExt;
    const DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const DO_NOT_FOLLOW_LINKS: u32 = 0x0020_0000;

    let mut options = File::options();
    options.read(true).write(true).create(true).share_mode(0);
    options.custom_flags(DELETE_ON_CLOSE | DO_NOT_FOLLOW_LINKS);
    options.open(folder.join(NAME)).map_err(|error| match error.raw_os_error() {
        Some(crate::files::SHARING_VIOLATION) => TryLockError::WouldBlock,
        _ => TryLockError::Error(error),
    })
}

/// Whether it is certain that nothing holds the folder.
pub fn is_abandoned(folder: &Path) -> bool {
    if cfg!(windows) {
        // A power cut, or a copy of the folder, may leave the file with no holder.
        let refusal = File::open(folder.join(NAME)).err();
        return refusal.is_none_or(|error| error.kind() == ErrorKind::NotFound);
    }
    File::open(folder).is_ok_and(|file| file.try_lock_shared().is_ok())
}
