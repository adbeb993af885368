//! A folder that this command alone may write to.

use super::checksum::Checksums;
use super::manifest::{self, Manifest, Work};
use super::{lock, unrecorded};
use crate::files;
use crate::{Context, Observer, Result, bail, ensure};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// In a run's folder. It is derived from the run, and goes with it.
pub const REPORT: &str = "report";
/// Holds the earlier work. It goes when the command ends, or after a kill, when the next one does.
pub(super) const BACKUP: &str = ".tdp-earlier";
/// Starts the name of a file that is not yet whole.
const PARTIAL: &str = ".tdp-partial-";

/// What a command is about to write, and what it read.
#[derive(Clone)]
pub struct Plan {
    pub work: Work,
    pub names: Vec<String>,
    pub inputs: Vec<PathBuf>,
}

impl Plan {
    pub fn new<S: Into<String>>(
        work: Work,
        names: impl IntoIterator<Item = S>,
        inputs: &[PathBuf],
    ) -> Self {
        Self { work, names: names.into_iter().map(Into::into).collect(), inputs: inputs.to_vec() }
    }
}

pub struct Folder {
    path: PathBuf,
    pub(super) plan: Plan,
    manifest: Manifest,
    /// Of the files that are not being written.
    checksums: Checksums,
    /// Whether the manifest on disk is this command's to keep up.
    written: bool,
    /// The folders that were made for it, innermost first.
    made: Vec<PathBuf>,
    lock: Option<File>,
    pub(super) observer: Observer,
}

pub(super) fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn partial(path: &Path) -> PathBuf {
    path.with_file_name(format!("{PARTIAL}{}", path.file_name().unwrap_or_default().display()))
}

fn remove(path: &Path) -> Result<()> {
    match files::when_free(|| fs::remove_file(path)) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(error).with_context(|| format!("cannot remove {}", path.display()))
        }
        _ => Ok(()),
    }
}

impl Folder {
    /// Makes the folder if need be, and takes it. Nothing in it changes yet.
    pub fn open(path: &Path, plan: Plan, observer: &Observer) -> Result<Self> {
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
        let made = path.ancestors().take_while(is_missing).map(Path::to_owned).collect();
        files::create_folder(path)?;
        let lock = lock::take(path)?;
        let (manifest, checksums) = manifest::read(path)?
            .unwrap_or_else(|| (unrecorded::recognise(path), Checksums::default()));
        let (path, observer) = (path.to_owned(), observer.clone());
        Ok(Self { path, plan, manifest, checksums, written: false, made, lock, observer })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// For a child process, so that the folder stays taken while either lives.
    pub fn share_lock(&self) -> Option<File> {
        self.lock.as_ref()?.try_clone().ok()
    }

    /// The names in it, but for tdp's own bookkeeping.
    pub fn entries(&self) -> Vec<String> {
        let names = fs::read_dir(&self.path).into_iter().flatten().flatten();
        (names.map(|entry| entry.file_name().to_string_lossy().into_owned()))
            .filter(|name| {
                ![manifest::NAME, lock::NAME, BACKUP].contains(&&**name)
                    && !name.starts_with(PARTIAL)
            })
            .collect()
    }

    pub fn ensure_empty(&self) -> Result<()> {
        let path = self.path.display();
        let advice = "choose another --out, or pass --overwrite";
        ensure!(self.entries().is_empty(), FolderInUse: "{path} is not empty; {advice}");
        Ok(())
    }

    /// Refuses a plan that would replace an input, or a file that is not tdp's.
    pub fn check(&self) -> Result<()> {
        let mut touched = self.outdated().into_iter().chain(self.plan.names.iter().cloned());
        touched.try_for_each(|name| self.check_name(&name))
    }

    fn check_name(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        ensure!(manifest::is_inside(name), "{name} is not inside {}", self.path.display());
        if let Some(input) = self.plan.inputs.iter().find(|input| files::is_same(input, &path)) {
            bail!(FolderInUse: "this would overwrite its own input, {}; choose another --out", input.display());
        }
        ensure!(
            self.manifest.contains_key(name) || !exists(&path),
            FolderInUse: "this would overwrite {}, which tdp did not write; move it, or choose another --out",
            path.display()
        );
        Ok(())
    }

    /// The files of earlier work of this kind, and of any other that needs the same names.
    pub(super) fn outdated(&self) -> Vec<String> {
        let in_the_way = self.plan.names.iter().filter_map(|name| self.manifest.get(name));
        let works: Vec<&Work> = in_the_way.chain([&self.plan.work]).collect();
        let files = self.manifest.iter().filter(|(_, work)| works.contains(work));
        files.map(|(name, _)| name.clone()).collect()
    }

    /// Removes the earlier work. A name becomes tdp's only when its file is written, so a command
    /// that is killed leaves the others free.
    pub fn clear(&mut self) -> Result<()> {
        self.clear_but(&[])
    }

    /// `kept` stay until they are written again.
    pub fn clear_but(&mut self, kept: &[&str]) -> Result<()> {
        self.check()?;
        let mut outdated = self.outdated();
        outdated.retain(|name| !kept.contains(&name.as_str()));
        let report = self.path.join(REPORT);
        let is_run = |name: &String| self.manifest[name] == Work::Run;
        if outdated.iter().any(is_run) && report.is_dir() {
            self.discard(&report, Work::Report)?;
        }
        // Listed first, so that what a failure leaves is still known as ours.
        if !outdated.is_empty() && !self.path.join(manifest::NAME).exists() {
            let _ = self.save_manifest();
        }
        for name in outdated {
            let path = self.path.join(&name);
            self.keep_if_changed(&name)?;
            self.checksums.forget(&name);
            remove(&path).and(remove(&partial(&path)))?;
            if let Some(inner) = path.parent().filter(|_| name.contains('/')) {
                let _ = fs::remove_dir(inner);
            }
            self.manifest.remove(&name);
        }
        self.save_manifest()
    }

    /// Whether it is known to have changed since tdp wrote it.
    pub fn has_changed(&self, name: &str) -> bool {
        self.checksums.has_changed(&self.path, name)
    }

    /// Whether these contents start with what tdp wrote under that name, as far as that is known.
    pub fn agrees_with(&self, name: &str, contents: &[u8]) -> bool {
        self.checksums.agree_with(name, contents)
    }

    fn keep_if_changed(&self, name: &str) -> Result<()> {
        if self.has_changed(name) { self.keep(name) } else { Ok(()) }
    }

    /// A file that has changed since tdp wrote it holds someone's work, so it gets another name.
    pub fn keep(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        let mut names = (1..).map(|count| self.path.join(format!("{name}.kept-{count}")));
        let kept = names.find(|other| !exists(other)).unwrap_or_default();
        files::when_free(|| fs::rename(&path, &kept))
            .with_context(|| format!("cannot move {}", path.display()))?;
        self.observer.warn(format!(
            "{name} has changed since tdp wrote it, so it is kept as {}",
            kept.display()
        ));
        Ok(())
    }

    /// Removes one kind of work from an inner folder, and that folder if that was all.
    pub fn discard(&self, path: &Path, work: Work) -> Result<()> {
        let plan = Plan::new::<String>(work, [], &self.plan.inputs);
        let mut folder = Self::open(path, plan, &self.observer)?;
        if folder.manifest.values().any(|&own| own == work) {
            folder.made.push(path.to_owned());
            folder.clear()?;
        }
        Ok(())
    }

    /// For a file that is about to be written. Its name must be free or tdp's own.
    pub fn add(&mut self, name: &str) -> Result<PathBuf> {
        self.check_name(name)?;
        self.keep_if_changed(name)?;
        let is_new = self.manifest.insert(name.to_owned(), self.plan.work).is_none();
        let had_checksum = self.checksums.forget(name);
        if is_new || !self.written {
            self.save_manifest()?;
        } else if had_checksum {
            self.save_checksums();
        }
        let path = self.path.join(name);
        path.parent().map_or(Ok(()), files::create_folder)?;
        Ok(path)
    }

    /// Records the names of files that a solver has made here, or may make.
    pub fn adopt(&mut self, names: impl IntoIterator<Item = String>) -> Result<()> {
        self.manifest.extend(names.into_iter().map(|name| (name, self.plan.work)));
        self.save_manifest()
    }

    /// Notes that a file is whole, so that an edit to it is seen even if the command is killed.
    pub fn note_whole(&mut self, name: &str) {
        self.checksums.note_whole(&self.path, name);
        self.save_checksums();
    }

    /// The same for tables, to which rows of numbers may still be added.
    pub fn note_growing<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        names.into_iter().for_each(|name| self.checksums.note_growing(&self.path, name));
        self.save_checksums();
    }

    /// This may fail on a full disk. At worst, a file is then kept that was not edited.
    fn save_checksums(&mut self) {
        let _ = self.save_manifest();
    }

    /// Where to write a file that [`Self::commit`] will put in place.
    pub fn stage(&mut self, name: &str) -> Result<PathBuf> {
        Ok(partial(&self.add(name)?))
    }

    /// Whenever the command is killed, the file is the old one or the new one, never a part.
    /// Both must be closed, for Windows.
    pub fn commit(&mut self, name: &str) -> Result<()> {
        self.put_in_place(name).map(|()| self.note_whole(name))
    }

    fn put_in_place(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        (File::options().write(true).open(partial(&path)))
            .and_then(|file| file.sync_data())
            .and_then(|()| files::when_free(|| fs::rename(partial(&path), &path)))
            .with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn write(&mut self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        self.add(name)?;
        self.replace(name, contents.as_ref()).map(|()| self.note_whole(name))
    }

    /// Writes a short file again. On a full disk that is done in the space that it already has.
    pub fn update(&mut self, name: &str, text: &str) -> Result<()> {
        let path = self.add(name)?;
        self.replace(name, text.as_bytes()).or_else(|error| {
            let in_place = || -> io::Result<()> {
                let mut file = File::options().write(true).open(&path)?;
                file.write_all(text.as_bytes())?;
                file.set_len(text.len() as u64)
            };
            in_place().or(Err(error))
        })?;
        self.note_whole(name);
        Ok(())
    }

    fn replace(&self, name: &str, contents: &[u8]) -> Result<()> {
        let path = self.path.join(name);
        let written = fs::write(partial(&path), contents)
            .with_context(|| format!("cannot write {}", path.display()))
            .and_then(|()| self.put_in_place(name));
        written.inspect_err(|_| drop(remove(&partial(&path))))
    }

    pub(super) fn drop_backup(&self) {
        let _ = fs::remove_dir_all(self.path.join(BACKUP));
    }

    /// For when the files are no longer this command's. The folder then stays as it is at the end.
    pub(super) fn let_go(&mut self) {
        self.written = false;
    }

    pub(super) fn save_manifest(&mut self) -> Result<()> {
        self.written = true;
        if self.manifest.is_empty() {
            return remove(&self.path.join(manifest::NAME));
        }
        self.replace(manifest::NAME, manifest::to_text(&self.manifest, &self.checksums)?.as_bytes())
    }
}

impl Drop for Folder {
    /// A name that was never used is free again, for the user too.
    fn drop(&mut self) {
        if self.written {
            for name in self.manifest.keys() {
                let _ = remove(&partial(&self.path.join(name)));
            }
            self.manifest.retain(|name, _| exists(&self.path.join(name)));
            self.checksums.retain(|name| self.manifest.contains_key(name));
            for (name, &work) in &self.manifest {
                let is_open = work == self.plan.work && !self.checksums.is_whole(name);
                if is_open && !self.has_changed(name) {
                    self.checksums.note_whole(&self.path, name);
                }
            }
            self.drop_backup();
            let _ = self.save_manifest();
        }
        // On Windows the lock is a file in the folder, as another command's would be.
        if cfg!(windows) {
            self.lock = None;
        }
        let _ = self.made.iter().try_for_each(fs::remove_dir);
    }
}
