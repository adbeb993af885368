//! A run's tables, a row at a time.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::path::Path;
use tdp_base::files::place;
use tdp_base::text::exact;
use tdp_base::{Context, Result};

pub const CURVE: &str = "curve.csv";
/// In place of the curve, for a model that is no tensile test.
pub const INCREMENTS: &str = "increments.csv";
pub const BURSTS: &str = "bursts.csv";
pub const PLOT: &str = "curve.svg";
pub const SUMMARY: &str = "summary.txt";
/// What the caller of a run writes when it has ended.
pub const SUMMARIES: [&str; 2] = [PLOT, SUMMARY];
pub const MESH: &str = "mesh.inp";

/// A converged increment.
#[derive(Clone, Copy, Default, Deserialize)]
pub struct Row {
    pub increment: usize,
    pub time: f64,
    pub strain: Option<f64>,
    pub stress: Option<f64>,
    pub iterations: usize,
    /// In a run from event to event: 1 just after one, and 0 otherwise.
    pub event: Option<u8>,
}

impl Row {
    pub fn header(has_curve: bool, has_events: bool) -> Vec<String> {
        let curve = ["strain", "stress"].into_iter().filter(|_| has_curve);
        ["increment", "time"]
            .into_iter()
            .chain(curve)
            .chain(["iterations"])
            .chain(has_events.then_some("event"))
            .map(Into::into)
            .collect()
    }

    pub fn cells(&self) -> Vec<String> {
        let reals = [Some(self.time), self.strain, self.stress].into_iter().flatten().map(exact);
        [self.increment.to_string()]
            .into_iter()
            .chain(reals)
            .chain([self.iterations.to_string()])
            .chain(self.event.map(|event| event.to_string()))
            .collect()
    }
}

/// An element that flowed.
#[derive(Clone, Copy, Deserialize)]
pub struct Burst {
    pub increment: usize,
    pub element: usize,
    pub dp: f64,
}

impl Burst {
    pub const HEADER: [&str; 3] = ["increment", "element", "dp"];

    pub fn cells(&self) -> Vec<String> {
        vec![self.increment.to_string(), self.element.to_string(), exact(self.dp)]
    }
}

pub fn read_rows(folder: &Path) -> Result<Vec<Row>> {
    let curve = folder.join(CURVE);
    let other = Some(folder.join(INCREMENTS)).filter(|other| other.exists() && !curve.exists());
    read(&other.unwrap_or(curve))
}

/// `None` if the run recorded no fields.
pub fn read_bursts(folder: &Path) -> Result<Option<Vec<Burst>>> {
    let path = folder.join(BURSTS);
    path.exists().then(|| read(&path)).transpose()
}

pub fn read<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    let mut reader = (csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path))
        .with_context(|| format!("cannot open {}", path.display()))?;
    let (mut rows, mut records) = (Vec::new(), reader.deserialize().peekable());
    while let Some(record) = records.next() {
        match record {
            Ok(row) => rows.push(row),
            // Only the last line may be cut short, by a run that was killed.
            Err(error) if records.peek().is_none() && !error.is_io_error() => {}
            Err(error) => return Err(error).context(place(path, rows.len() + 2)),
        }
    }
    Ok(rows)
}
