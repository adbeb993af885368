//! Which folder a command writes to.

use super::lock;
use super::owner::{Folder, Plan};
use crate::{Observer, Result};
use std::path::{Path, PathBuf};

#[derive(Clone, Default)]
pub struct Destination {
    /// The folder to write to. By default: a new one
    pub out: Option<PathBuf>,
    /// Replace the earlier results that tdp wrote in that folder
    pub overwrite: bool,
}

impl Destination {
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self { out: Some(folder.into()), overwrite: false }
    }

    /// For a folder whose earlier results are to be replaced.
    pub fn over(folder: impl Into<PathBuf>) -> Self {
        Self { overwrite: true, ..Self::at(folder) }
    }

    /// Takes the folder asked for, or `default`, numbered if that is in use. Nothing in it changes yet.
    pub fn claim(&self, default: &Path, plan: &Plan, observer: &Observer) -> Result<Folder> {
        let open = |path: &Path| -> Result<Folder> {
            let folder = Folder::open(path, plan.clone(), observer)?;
            if !self.overwrite {
                folder.ensure_empty()?;
            }
            folder.check()?;
            Ok(folder)
        };
        if self.out.is_some() || self.overwrite {
            return open(self.out.as_deref().unwrap_or(default));
        }
        let (mut path, mut count) = (default.to_owned(), 1);
        loop {
            match open(&path) {
                Err(_) if is_in_use(&path) => count += 1,
                opened => return opened,
            }
            path = format!("{}-{count}", default.display()).into();
        }
    }
}

fn is_in_use(path: &Path) -> bool {
    let is_empty = path.read_dir().is_ok_and(|mut entries| entries.next().is_none());
    path.exists() && !(is_empty && lock::is_abandoned(path))
}
