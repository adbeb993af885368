//! Keeps the earlier work within reach while it is replaced, so that it can be put back.

use super::owner::{BACKUP, Folder, REPORT, exists};
use super::{manifest, unrecorded};
use crate::{Context, Result, files};
use std::fs;
use std::path::{Path, PathBuf};

/// Gives each file, with the folders that it needs, a place in `to`.
fn carry<'a>(
    names: impl IntoIterator<Item = &'a String>,
    [from, to]: [&Path; 2],
    carry_one: impl Fn(&str, &Path, &Path) -> std::io::Result<()>,
) -> Result<()> {
    for name in names.into_iter().filter(|name| exists(&from.join(name))) {
        let (from, to) = (from.join(name), to.join(name));
        to.parent().map_or(Ok(()), files::create_folder)?;
        carry_one(name, &from, &to)
            .with_context(|| format!("cannot put {} at {}", from.display(), to.display()))?;
    }
    Ok(())
}

fn rename(_: &str, from: &Path, to: &Path) -> std::io::Result<()> {
    files::when_free(|| fs::rename(from, to))
}

impl Folder {
    /// Before [`Self::clear`]. Returns the names for [`Self::put_back`], or none if nothing is replaced.
    pub fn back_up(&mut self) -> Result<Vec<String>> {
        self.drop_backup();
        let mut names = self.outdated();
        if names.is_empty() {
            return Ok(names);
        }
        self.save_manifest()?;
        let of_report = manifest::read(&self.path().join(REPORT))?
            .map_or_else(|| unrecorded::recognise(&self.path().join(REPORT)), |(files, _)| files);
        let of_report = of_report.into_keys().chain([manifest::NAME.into()]);
        names.extend(of_report.map(|name| format!("{REPORT}/{name}")));
        names.push(manifest::NAME.into());
        // A link takes no room. An edited file stays under another name too, so it needs a copy.
        carry(&names, [self.path(), &self.path().join(BACKUP)], |name, from, to| {
            let is_linked = !self.has_changed(name) && fs::hard_link(from, to).is_ok();
            if is_linked { Ok(()) } else { fs::copy(from, to).map(drop) }
        })?;
        Ok(names)
    }

    /// Restores the earlier work. The new work moves to an inner folder, which is returned.
    /// Nothing more may be written after that.
    pub fn put_back(&mut self, earlier: &[String]) -> Result<PathBuf> {
        let mut places = (1..).map(|count| self.path().join(format!("failed-{count}")));
        let place = places.find(|place| !exists(place)).unwrap_or_default();
        let mut failed = Self::open(&place, self.plan.clone(), &self.observer)?;
        let new = self.outdated();
        failed.adopt(new.clone())?;
        // If a move fails, both the list on the disk and the backup must stay.
        self.let_go();
        carry(&new, [self.path(), &place], rename)?;
        carry(earlier, [&self.path().join(BACKUP), self.path()], rename)?;
        self.drop_backup();
        Ok(place)
    }
}
