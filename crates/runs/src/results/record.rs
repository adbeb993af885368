//! Writes a run's results as they come, so that the folder is true whenever it stops.

use super::about::{ABOUT, About, Status};
use super::checks::{self, Checks};
use super::tables::{BURSTS, Burst, CURVE, INCREMENTS, MESH, Row, read_bursts, read_rows};
use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::time::Instant;
use tdp_base::folder::Folder;
use tdp_base::text::to_csv;
use tdp_base::{Context, Error, ErrorKind, Result};
use tdp_specimen::mesh::{self, Mesh};

const SECONDS_BETWEEN_UPDATES: u64 = 5;

/// A table that only ever ends in a whole row.
struct Log {
    path: PathBuf,
    file: File,
    length: u64,
}

impl Log {
    /// Keeps the first `length` bytes.
    fn open(path: PathBuf, length: u64) -> Result<Self> {
        // Windows cannot shorten a file that is opened for appending.
        let file = File::options().create(true).write(true).truncate(false).open(&path);
        let file = file.with_context(|| format!("cannot write {}", path.display()))?;
        file.set_len(length)?;
        Ok(Self { path, file, length })
    }

    fn append(&mut self, rows: impl IntoIterator<Item = Vec<String>>) -> Result<()> {
        let text = to_csv(rows)?;
        (self.file.seek(SeekFrom::Start(self.length)))
            .and_then(|_| self.file.write_all(text.as_bytes()))
            .inspect_err(|_| drop(self.file.set_len(self.length)))
            .with_context(|| format!("cannot write {}", self.path.display()))?;
        self.length += text.len() as u64;
        Ok(())
    }
}

pub struct Record {
    pub folder: Folder,
    pub about: About,
    rows: Log,
    bursts: Option<Log>,
    /// When it last wrote `run.json`.
    described: Instant,
    pub(crate) checks: Checks,
}

/// How a run ended. Whatever converged is in its record.
pub struct Ending {
    pub record: Record,
    pub failure: Option<Error>,
}

impl Record {
    /// The names that a run may write.
    pub fn names(fields: bool) -> Vec<&'static str> {
        let fields = [BURSTS, MESH].into_iter().filter(|_| fields);
        [ABOUT, CURVE, INCREMENTS].into_iter().chain(fields).collect()
    }

    pub(super) fn table(about: &About) -> &'static str {
        if about.setup.no_curve.is_none() { CURVE } else { INCREMENTS }
    }

    /// Replaces the folder's earlier run. With a mesh, it records the bursts too.
    pub fn start(mut folder: Folder, about: About, mesh: Option<&Mesh>) -> Result<Self> {
        folder.clear()?;
        folder.write(ABOUT, about.to_text()?)?;
        let mut tables = || -> Result<_> {
            let mut rows = Log::open(folder.add(Self::table(&about))?, 0)?;
            rows.append([Row::header(about.setup.no_curve.is_none(), about.events)])?;
            let Some(mesh) = mesh else { return Ok((rows, None)) };
            folder.write(MESH, mesh::inp::write(mesh))?;
            let mut bursts = Log::open(folder.add(BURSTS)?, 0)?;
            bursts.append([Burst::HEADER.map(Into::into).to_vec()])?;
            Ok((rows, Some(bursts)))
        };
        let (rows, bursts) = tables().or_else(|error| {
            let failed = About { status: Status::Failed, ..about.clone() };
            folder.update(ABOUT, &failed.to_text()?).and(Err(error))
        })?;
        let checks = Checks::new(&about, mesh.is_some());
        let mut record = Self { folder, about, rows, bursts, described: Instant::now(), checks };
        record.note_tables();
        Ok(record)
    }

    /// Goes back to the lengths that [`Self::sync`] gave.
    pub(super) fn resume(mut folder: Folder, about: About, lengths: [u64; 2]) -> Result<Self> {
        let [rows, bursts] = [folder.add(Self::table(&about))?, folder.add(BURSTS)?];
        let (rows, bursts) = (Log::open(rows, lengths[0])?, Some(Log::open(bursts, lengths[1])?));
        let checks = Checks::new(&about, true);
        let mut record = Self { folder, about, rows, bursts, described: Instant::now(), checks };
        let path = record.folder.path();
        record.check(&read_rows(path)?, &read_bursts(path)?.unwrap_or_default());
        record.describe(Status::Running)?;
        Ok(record)
    }

    /// The rows are written last, so bursts without one are of an unfinished increment.
    pub fn append(&mut self, rows: &[Row], bursts: &[Burst]) -> Result<()> {
        if let Some(log) = &mut self.bursts {
            log.append(bursts.iter().map(Burst::cells))?;
        }
        self.rows.append(rows.iter().map(Row::cells))?;
        self.check(rows, bursts);
        self.about.increments = rows.last().map_or(self.about.increments, |row| row.increment);
        self.about.iterations += rows.iter().map(|row| row.iterations).sum::<usize>();
        if self.described.elapsed().as_secs() >= SECONDS_BETWEEN_UPDATES {
            self.describe(Status::Running)?;
        }
        Ok(())
    }

    fn check(&mut self, rows: &[Row], bursts: &[Burst]) {
        let found = self.checks.take(&self.about, rows, bursts);
        self.about.too_coarse = self.checks.is_too_coarse();
        self.note(found);
    }

    /// Adds to the notes those warnings that they do not have yet.
    pub(crate) fn note(&mut self, warnings: impl IntoIterator<Item = String>) {
        let notes = &mut self.about.setup.notes;
        for warning in warnings {
            if !notes.iter().any(|note| checks::are_alike(note, &warning)) {
                notes.push(warning);
            }
        }
    }

    /// Names the limit load, if that is why a solver failed under prescribed forces.
    pub(crate) fn explain(&self, failure: Error) -> Error {
        match self.checks.limit_load(&self.about) {
            Some(cause) if failure.kind() == ErrorKind::Solver => {
                Error::new(failure.kind(), format!("{cause}.\n{failure}"))
            }
            _ => failure,
        }
    }

    /// Puts the tables on the disk, and returns the lengths of the curve and the bursts.
    pub fn sync(&self) -> Result<[u64; 2]> {
        for log in self.bursts.iter().chain([&self.rows]) {
            (log.file.sync_data())
                .with_context(|| format!("cannot write {}", log.path.display()))?;
        }
        Ok([self.rows.length, self.bursts.as_ref().map_or(0, |log| log.length)])
    }

    fn note_tables(&mut self) {
        let bursts = self.bursts.as_ref().map(|_| BURSTS);
        self.folder.note_growing([Self::table(&self.about)].into_iter().chain(bursts));
    }

    pub fn describe(&mut self, status: Status) -> Result<()> {
        let since = std::mem::replace(&mut self.described, Instant::now()).elapsed();
        self.about.seconds = (1e3 * (self.about.seconds + since.as_secs_f64())).round() / 1e3;
        self.about.status = status;
        self.note_tables();
        self.folder.update(ABOUT, &self.about.to_text()?)
    }
}

impl Drop for Record {
    /// Whatever error ends a run, it is no longer running.
    fn drop(&mut self) {
        if self.about.status == Status::Running {
            let _ = self.describe(Status::Failed);
        }
    }
}
