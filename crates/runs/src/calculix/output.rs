//! CalculiX's `.dat` and `.sta` files, read as they grow.

use super::program::JOB;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use tdp_base::Result;
use tdp_base::fortran::real;

/// The whole lines of a file that another program is still writing.
pub struct Tail {
    path: PathBuf,
    reader: Option<BufReader<File>>,
    line: Vec<u8>,
}

impl Tail {
    pub fn new(folder: &Path, extension: &str) -> Self {
        Self { path: folder.join(JOB).with_extension(extension), reader: None, line: Vec::new() }
    }

    pub fn next(&mut self) -> Result<Option<String>> {
        // CalculiX makes, deletes and remakes its files before it writes to them.
        if self.reader.is_none() && self.path.metadata().is_ok_and(|about| about.len() > 0) {
            self.reader = Some(BufReader::new(File::open(&self.path)?));
        }
        let Some(reader) = &mut self.reader else { return Ok(None) };
        reader.read_until(b'\n', &mut self.line)?;
        Ok(self
            .line
            .ends_with(b"\n")
            .then(|| String::from_utf8_lossy(&std::mem::take(&mut self.line)).into_owned()))
    }

    pub fn ends_within_a_line(&self) -> bool {
        !self.line.is_empty()
    }
}

/// A row of the `.sta` file.
pub struct Converged {
    pub step: usize,
    pub iterations: usize,
    /// The total time, to six digits.
    pub time: f64,
}

impl Converged {
    /// `None` for a heading, or a failed attempt, which is marked "1U".
    pub fn parse(line: &str) -> Option<Self> {
        let values: Vec<f64> = line.split_whitespace().map(real).collect::<Option<_>>()?;
        let [step, _, _, iterations, time, _, _] = values[..] else { return None };
        Some(Self { step: step as usize, iterations: iterations as usize, time })
    }

    pub fn all(folder: &Path) -> Result<Vec<Self>> {
        let (mut tail, mut all) = (Tail::new(folder, "sta"), Vec::new());
        while let Some(line) = tail.next()? {
            all.extend(Self::parse(&line));
        }
        Ok(all)
    }
}

/// What a block of the `.dat` file holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Block {
    /// The deck's own output.
    Foreign,
    Force,
    Displacement,
    PlasticStrain,
    Slips,
    Stress,
    Volume,
}

impl Block {
    /// `None` unless the line is a title. Ours name a set that starts with `prefix`.
    pub fn titled(line: &str, prefix: &str) -> Option<Self> {
        let title = line.trim_start();
        (title.starts_with(char::is_alphabetic) && !title.starts_with("NaN")).then_some(())?;
        Some(match title.split(' ').next().filter(|_| title.contains(prefix)) {
            Some("total" | "forces") => Self::Force,
            Some("displacements") => Self::Displacement,
            Some("internal") if title.contains("_SLIPS") => Self::Slips,
            Some("equivalent" | "internal") => Self::PlasticStrain,
            Some("stresses") => Self::Stress,
            Some("volume") => Self::Volume,
            _ => Self::Foreign,
        })
    }
}

/// The first numbers of a row.
pub fn numbers<const N: usize>(line: &str) -> Option<[f64; N]> {
    let (mut cells, mut values) = (line.split_ascii_whitespace(), [0.0; N]);
    for value in &mut values {
        *value = real(cells.next()?)?;
    }
    Some(values)
}

/// From xx, yy, zz, xy, xz and yz.
pub fn tensor([xx, yy, zz, xy, xz, yz]: [f64; 6]) -> tdp::nalgebra::Matrix3<f64> {
    tdp::nalgebra::Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz)
}
