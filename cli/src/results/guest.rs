//! The result folder of a solver that runs in another process, and can resume from a checkpoint.

use super::about::{About, Status};
use super::record::Record;
use super::tables::{Burst, Row};
use crate::folder::{Folder, Plan, Work};
use crate::mesh::{build::Builder, kind::Kind};
use crate::specimen::Overrides;
use crate::specimen::verdict::{Elasticity, Expected};
use crate::text::round;
use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::PathBuf;

const CHECKPOINT: &str = "checkpoint.npz";
const FIELDS: &str = "fields.pvd";
const ADVICE: &str = "choose another --out, or pass --overwrite";

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
pub enum Request {
    /// Takes the folder, and answers whether it holds this run, to be resumed. Nothing changes yet.
    Open {
        folder: PathBuf,
        overwrite: bool,
        inputs: Vec<PathBuf>,
        about: Box<About>,
    },
    /// Replaces what is there. The nodes of each cell count from 0; the ids in the files, from 1.
    Start {
        points: Vec<[f64; 3]>,
        kind: String,
        cells: Vec<Vec<usize>>,
    },
    /// Goes back to a checkpoint, which holds what `Sync` answered.
    Resume {
        lengths: [u64; 2],
        increments: usize,
        iterations: usize,
        seconds: f64,
    },
    /// An increment, with each cell that flowed and its Δp. Answers with what the user should know.
    Append {
        row: Row,
        bursts: Vec<(usize, f64)>,
    },
    /// Answers with the lengths of the curve and the bursts, once they are on the disk.
    Sync,
    /// Answers with the path at which to write a file, which `Commit` then puts in place.
    Stage {
        name: String,
    },
    Commit {
        name: String,
    },
    Describe {
        status: Status,
    },
}

#[derive(Default)]
pub struct Guest {
    opened: Option<(Folder, About)>,
    record: Option<Record>,
}

impl Guest {
    pub fn serve(&mut self, request: Request) -> Result<Value> {
        match request {
            Request::Open { folder, overwrite, inputs, about } => {
                let names = Record::names(true).into_iter().chain([CHECKPOINT, FIELDS]);
                let folder = Folder::open(&folder, Plan::new(Work::Run, names, &inputs))?;
                folder.check()?;
                let earlier = if overwrite { None } else { resumable(&folder, &about)? };
                let resumes = earlier.is_some();
                // What its first increment showed still holds.
                let shown =
                    earlier.map(|earlier| earlier.setup).filter(|setup| setup.axis.is_some());
                self.opened =
                    Some((folder, About { setup: shown.unwrap_or(about.setup), ..*about }));
                return Ok(json!(resumes));
            }
            Request::Start { points, kind, cells } => {
                let (kind, mut builder) =
                    (Kind::named(&kind).context("no such kind of cell")?, Builder::default());
                (1..).zip(points).for_each(|(id, point)| builder.node(id, point.into()));
                for (id, nodes) in (1..).zip(cells) {
                    builder.element(
                        id,
                        kind,
                        &nodes.iter().map(|node| node + 1).collect::<Vec<_>>(),
                    )?;
                }
                let (folder, about) = self.opened.take().context("no folder is open")?;
                self.record = Some(Record::start(folder, about, Some(&builder.finish()))?);
            }
            Request::Resume { lengths, increments, iterations, seconds } => {
                let (folder, about) = self.opened.take().context("no folder is open")?;
                let about = About { increments, iterations, seconds, ..about };
                self.record = Some(Record::resume(folder, about, lengths)?);
            }
            Request::Append { row, bursts } => {
                return Ok(json!(append(self.record()?, row, &bursts)?));
            }
            Request::Sync => return Ok(json!(self.record()?.sync()?)),
            Request::Stage { name } => return Ok(json!(self.record()?.folder.stage(&name)?)),
            Request::Commit { name } => self.record()?.folder.commit(&name)?,
            Request::Describe { status } => self.record()?.describe(status)?,
        }
        Ok(Value::Null)
    }

    fn record(&mut self) -> Result<&mut Record> {
        self.record.as_mut().context("no run has started")
    }

    /// A solver that goes without a word was killed.
    pub fn leave(self) -> Result<()> {
        match self.record {
            Some(mut record) if record.about.status == Status::Running => {
                record.describe(Status::Interrupted)
            }
            _ => Ok(()),
        }
    }
}

/// The run in the folder, if it is this one and has a checkpoint. Anything else that holds results is refused.
fn resumable(folder: &Folder, about: &About) -> Result<Option<About>> {
    let Ok(earlier) = About::read(folder.path()) else {
        return folder.ensure_empty().map(|()| None);
    };
    let place = folder.path().display();
    let setup = &about.setup;
    let same_setup = |flags| earlier.setup.agrees_with(&flags);
    let section = setup
        .section
        .filter(|_| earlier.setup.section.is_some() || about.case.contains_key("given_section"));
    let chief = [
        ("solver", json!(earlier.solver), json!(about.solver), earlier.solver == about.solver),
        (
            "constants",
            json!(earlier.constants),
            json!(about.constants),
            earlier.constants == about.constants,
        ),
    ];
    let case = about.case.iter().map(|(key, now)| {
        let then = earlier.case.get(key).cloned().unwrap_or_default();
        let same = then == *now;
        (key.as_str(), then, now.clone(), same)
    });
    let none = Overrides::default;
    let measured = [
        (
            "axis",
            json!(earlier.setup.frame().axis.as_slice()),
            json!(setup.axis),
            same_setup(Overrides { axis: setup.axis, ..none() }),
        ),
        (
            "gauge",
            json!(earlier.setup.gauge),
            json!(setup.gauge),
            same_setup(Overrides { gauge: setup.gauge.map(Vec::from), ..none() }),
        ),
        (
            "section",
            json!(earlier.setup.section),
            json!(setup.section),
            same_setup(Overrides { section, ..none() }),
        ),
    ];
    if let Some((key, then, now, _)) =
        chief.into_iter().chain(case).chain(measured).find(|item| !item.3)
    {
        bail!("{place} holds a run whose {key} is {then}, not {now}; {ADVICE}");
    }
    let has_checkpoint = folder.path().join(CHECKPOINT).exists();
    ensure!(
        has_checkpoint || earlier.increments == 0,
        "{place} holds a run of {} increments, but no {CHECKPOINT} to go on from; {ADVICE}",
        earlier.increments
    );
    Ok(has_checkpoint.then_some(earlier))
}

/// Returns the notes that the first increment gives, whose slope must be the material's.
fn append(record: &mut Record, row: Row, bursts: &[(usize, f64)]) -> Result<Vec<String>> {
    let [strain, stress] =
        [row.strain, row.stress].map(|value| value.map(|value| round(value, 12)));
    let mut notes = Vec::new();
    let slope = stress.zip(strain).map(|(stress, strain)| round(stress / strain, 6));
    if let (1, [], Some(slope), Some(material)) =
        (row.increment, bursts, slope, record.about.parameters())
    {
        ensure!(slope.is_finite() && slope > 0.0, "no force passes through the gauge");
        let expected =
            Expected::of(&[(Elasticity { young: material.young, poisson: material.poisson }, 1.0)]);
        if !record.about.case.contains_key("given_section") {
            let doubt = expected
                .doubt(slope)
                .map(|doubt| format!("this is no plain tensile test: {doubt}"));
            notes.extend(doubt.or_else(|| expected.note(slope)));
        }
        let setup = &mut record.about.setup;
        setup.slope = Some(slope);
        notes.retain(|note| !setup.notes.contains(note));
        setup.notes.extend(notes.clone());
    }
    let burst = |&(cell, dp): &(usize, f64)| Burst {
        increment: row.increment,
        element: cell + 1,
        dp: round(dp, 7),
    };
    let known = record.about.setup.notes.len();
    record
        .append(&[Row { strain, stress, ..row }], &bursts.iter().map(burst).collect::<Vec<_>>())?;
    notes.extend_from_slice(&record.about.setup.notes[known..]);
    Ok(notes)
}
