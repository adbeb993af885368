//! The run that wrote a restart file, as far as the step that is read.

use super::file::{Restart, WRITTEN};
use super::step::Step;
use crate::calculix::output::Converged;
use crate::results::{About, Burst, Row, read_bursts, read_rows};
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use tdp_base::files;

pub struct Earlier {
    pub folder: PathBuf,
    pub about: About,
    pub rows: Vec<Row>,
    /// If it recorded them.
    pub bursts: Option<Vec<Burst>>,
}

impl Earlier {
    /// Looks in the restart file's own folder, and then for the same file among the runs in `parents`.
    pub fn find(restart: &Restart, parents: &[&Path]) -> Option<Self> {
        let own = dunce::canonicalize(&restart.path).ok()?.parent()?.to_owned();
        let inside = |parent: &&Path| fs::read_dir(Path::new(".").join(parent)).ok();
        let mut others: Vec<PathBuf> =
            parents.iter().filter_map(inside).flatten().flatten().map(|run| run.path()).collect();
        others.sort();
        let step = restart.step.as_ref()?;
        std::iter::once(own)
            .chain(others)
            .filter(|folder| same_contents(&folder.join(WRITTEN), &restart.path) == Some(true))
            .find_map(|folder| Self::read(folder, step))
    }

    /// `None` unless its curve has a row that is surely the end of `step`.
    fn read(folder: PathBuf, step: &Step) -> Option<Self> {
        let about = About::read(&folder).ok()?;
        let mut rows = read_rows(&folder).ok()?;
        // CalculiX prints the time with seven digits, and a step may set it back.
        let in_time = |&i: &usize| (rows[i].time - step.time).abs() <= 5e-7 * step.time;
        let mut ends: Vec<usize> = (0..rows.len()).filter(in_time).collect();
        if ends.len() > 1 {
            let later =
                Converged::all(&folder).ok()?.iter().rev().position(|at| at.step == step.number)?;
            ends.retain(|&i| rows[i].increment + later == about.increments);
        }
        rows.truncate(ends.first()? + 1);
        let (last, mut bursts) = (rows.last()?.increment, read_bursts(&folder).ok()?);
        bursts.iter_mut().for_each(|bursts| bursts.retain(|burst| burst.increment <= last));
        Some(Self {
            about,
            rows,
            bursts,
            folder: folder.strip_prefix(".").unwrap_or(&folder).to_owned(),
        })
    }

    /// Whether its first row, if that is elastic, can be of a tensile test.
    pub fn starts_at_its_modulus(&self) -> bool {
        let Row { increment, strain, stress, .. } = self.rows[0];
        let flowed = self.bursts.iter().flatten().any(|burst| burst.increment == increment);
        let least = if flowed || self.about.start_time.is_some() { 1e-4 } else { 0.8 };
        let slope = stress.zip(strain).map(|(stress, strain)| stress / strain);
        slope.zip(self.about.modulus()).is_none_or(|(slope, e)| (least..1.4).contains(&(slope / e)))
    }
}

fn same_contents(one: &Path, other: &Path) -> Option<bool> {
    if files::is_same(one, other) {
        return Some(true);
    }
    if one.metadata().ok()?.len() != other.metadata().ok()?.len() {
        return Some(false);
    }
    let bytes = |path| Some(BufReader::new(File::open(path).ok()?).bytes().map(Result::ok));
    Some(bytes(one)?.eq(bytes(other)?))
}
