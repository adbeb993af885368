//! The result folder of a solver that runs in another process, and can resume from a checkpoint.

use super::about::{ABOUT, About};
use super::edits;
use super::record::Record;
use super::tables::{Burst, Row};
use serde_json::json;
use std::path::Path;
use tdp_base::folder::Folder;
use tdp_base::text::round;
use tdp_base::{Context, Result, bail, ensure};
use tdp_specimen::detection::uniaxiality::Expected;
use tdp_specimen::detection::{Overrides, Setup};
use tdp_specimen::mesh::Mesh;

const CHECKPOINT: &str = "checkpoint.npz";
const FIELDS: &str = "fields.pvd";
const ADVICE: &str = "choose another --out, or pass --overwrite";

/// Those that such a run may write, but for its frames.
pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    Record::names(true).into_iter().chain([CHECKPOINT, FIELDS])
}

#[derive(Default)]
pub struct ExternalRun {
    /// Of each cell.
    ids: Vec<usize>,
    opened: Option<(Folder, About, Mesh)>,
    record: Option<Record>,
}

impl ExternalRun {
    /// Returns whether the folder holds this run, to be resumed. Nothing changes yet.
    pub fn open(
        &mut self,
        folder: Folder,
        about: About,
        mesh: Mesh,
        overwrite: bool,
    ) -> Result<bool> {
        folder.check()?;
        let earlier = if overwrite { None } else { resumable(folder.path(), &about)? };
        if !overwrite && About::read(folder.path()).is_err() {
            folder.ensure_empty()?;
        }
        let resumes = earlier.is_some();
        // What its first increment showed still holds, unless someone has changed it.
        let earlier = earlier.filter(|_| !folder.has_changed(ABOUT));
        let shown = earlier.map(|earlier| earlier.setup).filter(|setup| setup.axis.is_some());
        let shown = shown.map(|shown| Setup { contents: about.setup.contents.clone(), ..shown });
        self.ids = mesh.elements.iter().map(|cell| cell.id).collect();
        self.opened = Some((folder, About { setup: shown.unwrap_or(about.setup), ..about }, mesh));
        Ok(resumes)
    }

    /// For a test that was not known when the folder was opened.
    pub fn has_found(&mut self, setup: Setup) {
        match self.opened.as_mut().map(|(_, about, _)| &mut about.setup) {
            Some(known) if known.axis.is_some() => known.contents = setup.contents,
            Some(unknown) => *unknown = setup,
            None => {}
        }
    }

    /// Replaces what the folder holds.
    pub fn start(&mut self) -> Result<()> {
        let (folder, about, mesh) = self.opened.take().context("no folder is open")?;
        self.record = Some(Record::start(folder, about, Some(&mesh))?);
        Ok(())
    }

    /// Goes back to a checkpoint, at which the curve and the bursts had these `lengths` in bytes.
    pub fn resume(
        &mut self,
        lengths: [u64; 2],
        increments: usize,
        iterations: usize,
        seconds: f64,
    ) -> Result<()> {
        let (mut folder, about, mesh) = self.opened.take().context("no folder is open")?;
        let about = About { increments, iterations, seconds, ..about };
        edits::undo(&mut folder, &about, &mesh, lengths)?;
        self.record = Some(Record::resume(folder, about, lengths)?);
        Ok(())
    }

    /// With the place of each cell that flowed, and its Δp. Returns what the user should know.
    pub fn append(&mut self, row: Row, bursts: &[(usize, f64)]) -> Result<Vec<String>> {
        let burst = |&(cell, dp): &(usize, f64)| {
            let element = *self.ids.get(cell)?;
            Some(Burst { increment: row.increment, element, dp: round(dp, 7) })
        };
        let bursts: Option<Vec<_>> = bursts.iter().map(burst).collect();
        append(self.record()?, row, &bursts.context("no such cell")?)
    }

    pub fn record(&mut self) -> Result<&mut Record> {
        self.record.as_mut().context("no run has started")
    }

    /// `None` if the run never started.
    pub fn into_record(self) -> Option<Record> {
        self.record
    }
}

/// The run in the folder, if it is this one and has a checkpoint. Another run is refused.
pub fn resumable(folder: &Path, about: &About) -> Result<Option<About>> {
    let Ok(earlier) = About::read(folder) else { return Ok(None) };
    let place = folder.display();
    let stepping = |about: &About| json!(if about.events { "--events" } else { "fixed" });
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
        ("stepping", stepping(&earlier), stepping(about), earlier.events == about.events),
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
            same_setup(Overrides { gauge: setup.gauge, ..none() }),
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
        bail!(FolderInUse: "{place} holds a run whose {key} is {then}, not {now}; {ADVICE}");
    }
    let has_checkpoint = folder.join(CHECKPOINT).exists();
    ensure!(
        has_checkpoint || earlier.increments == 0,
        FolderInUse: "{place} holds a run of {} increments, but no {CHECKPOINT} to go on from; {ADVICE}",
        earlier.increments
    );
    Ok(has_checkpoint.then_some(earlier))
}

/// Returns the new notes. Unless the slope is known, the first increment's must be the material's.
fn append(record: &mut Record, row: Row, bursts: &[Burst]) -> Result<Vec<String>> {
    let [strain, stress] =
        [row.strain, row.stress].map(|value| value.map(|value| round(value, 12)));
    let mut notes = Vec::new();
    let slope = stress.zip(strain).map(|(stress, strain)| round(stress / strain, 6));
    let slope = slope.filter(|_| record.about.setup.slope.is_none() && row.strain != Some(0.0));
    if let (1, [], Some(slope), Some(material)) =
        (row.increment, bursts, slope, record.about.parameters())
    {
        ensure!(slope.is_finite() && slope > 0.0, "no force passes through the gauge");
        let expected = Expected::isotropic(material.young, material.poisson);
        if !record.about.case.contains_key("given_section") {
            let objection = expected
                .objection(slope)
                .map(|objection| format!("this is no plain tensile test: {objection}"));
            notes.extend(objection.or_else(|| expected.note(slope)));
        }
        let setup = &mut record.about.setup;
        setup.slope = Some(slope);
        notes.retain(|note| !setup.notes.contains(note));
        setup.notes.extend(notes.clone());
    }
    let (known, event) = (record.about.setup.notes.len(), record.about.events);
    let event = event.then_some(u8::from(!bursts.is_empty()));
    record.append(&[Row { time: round(row.time, 15), strain, stress, event, ..row }], bursts)?;
    notes.extend_from_slice(&record.about.setup.notes[known..]);
    Ok(notes)
}
