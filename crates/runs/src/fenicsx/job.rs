//! One run of a deck in FEniCSx, from its start or its checkpoint.

use super::options::Options;
use super::problem::Problem;
use super::python::Python;
use super::{arrays, finding, frames, link};
use crate::progress::Progress;
use crate::results::crystal::{self, Crystals};
use crate::results::external::{self, ExternalRun, Request};
use crate::results::{About, Ending, SUMMARIES, Status};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use tdp_base::folder::{Folder, Plan, Work};
use tdp_base::{Context, Event, Observer, Result, ensure, error};
use tdp_specimen::detection::{Overrides, Setup};
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh::Mesh;

pub struct Job {
    problem: Problem,
    mesh: Mesh,
    inputs: Vec<PathBuf>,
    about: About,
    flags: Overrides,
    options: Options,
    observer: Observer,
}

impl Job {
    pub fn new(
        deck: &Path,
        flags: &Overrides,
        options: &Options,
        observer: &Observer,
    ) -> Result<Self> {
        let input = Input::read(deck)?;
        let (problem, mesh) = Problem::read(&input)?;
        let mut about = About {
            solver: "FEniCSx".into(),
            law: problem.law,
            constants: problem.constants.clone(),
            events: options.events,
            ..About::default()
        };
        ensure!(
            !(options.events && about.is_classical()),
            "with dp_min = 0 the flow is continuous, and has no events; drop --events"
        );
        let ids: Vec<usize> = mesh.elements.iter().map(|element| element.id).collect();
        let parts = [arrays::bytes(&mesh, &problem.angles), serde_json::to_vec(&(&problem, ids))?];
        let [of_mesh, of_the_rest] = parts.map(|bytes| crc32fast::hash(&bytes));
        about.case.insert("deck_checksum".into(), json!(format!("{of_mesh:08x}{of_the_rest:08x}")));
        about.case.insert(
            "flags".into(),
            json!([json!(flags.axis), json!(flags.gauge), json!(flags.section)]),
        );
        Ok(Self {
            problem,
            mesh,
            inputs: input.files,
            about,
            flags: flags.clone(),
            options: options.clone(),
            observer: observer.clone(),
        })
    }

    /// Every name that it may write.
    pub fn plan(&self) -> Plan {
        let of_crystal = crystal::NAMES.into_iter().filter(|_| self.problem.grains.is_some());
        Plan::new(Work::Run, external::names().chain(of_crystal).chain(SUMMARIES), &self.inputs)
    }

    /// How this run ended in that folder, if it can go on from there. Another run is refused.
    pub fn status_in(&self, folder: &Path) -> Result<Option<Status>> {
        Ok(external::resumable(folder, &self.about)?.map(|about| about.status))
    }

    /// `found` is told the test, before the first increment.
    pub fn run(
        &self,
        python: &Python,
        (folder, overwrite): (Folder, bool),
        name: &str,
        found: &dyn Fn(&Setup) -> Result<()>,
    ) -> Result<Ending> {
        let observer = &self.observer;
        observer.tell(Event::SolverStarts);
        let scratch = tempfile::tempdir()?;
        let mut oriented = self.mesh.clone();
        oriented.orient().with_context(|| self.inputs[0].display().to_string())?;
        let mut told = serde_json::to_value(&self.problem)?;
        told["arrays"] = arrays::write(&self.mesh, &self.problem.angles, scratch.path())?;
        told["folder"] = serde_json::to_value(std::path::absolute(folder.path())?)?;
        let mut external = ExternalRun::default();
        external.mesh = Some(self.mesh.clone());
        told["resumes"] = json!(external.open(folder, self.about.clone(), overwrite)?);

        let progress =
            Progress::new(observer, name, self.problem.steps.iter().map(|step| step.period).sum());
        let answer = |request: Value| match request["do"].as_str() {
            Some("problem") => Ok(told.take()),
            Some("warn") => {
                observer.warn(request["text"].as_str().unwrap_or_default());
                Ok(Value::Null)
            }
            Some("respond") => {
                let response = std::fs::read(scratch.path().join("response"))?;
                let (setup, test) =
                    finding::find(&self.problem, &oriented, &response, &self.flags)?;
                found(&setup)?;
                external.has_found(setup);
                Ok(test)
            }
            _ => {
                let request = serde_json::from_value(request)?;
                match &request {
                    Request::Append { row, .. } => progress.show(row.time, row.increment, row),
                    Request::Resume { increments, .. } => {
                        observer.note(format!("{name}: resuming after increment {increments}"));
                    }
                    _ => {}
                }
                let answer = external.serve(request, observer)?;
                let notes = answer.as_array().into_iter().flatten().filter_map(Value::as_str);
                observer.warn_of(notes);
                Ok(answer)
            }
        };
        let mut command = python.command(scratch.path())?;
        let Options { events, iterative, fields_every, .. } = self.options;
        command.args(events.then_some("--events")).args(iterative.then_some("--iterative"));
        command.args(fields_every.map(|count| format!("--fields-every={count}")));
        let failure = link::serve(command, scratch.path(), observer, answer).err();
        drop(progress);

        let Some(mut record) = external.into_record() else {
            return Err(
                failure.unwrap_or(error!(Solver: "FEniCSx ended before the first increment"))
            );
        };
        if record.about.status == Status::Running {
            record.describe(Status::Failed)?;
        }
        let unfinished = record.about.status != Status::Complete;
        let failure = failure
            .or(unfinished.then(|| error!(Solver: "FEniCSx ended before the last increment")));
        let written = self.problem.grains.clone().map(|grains| {
            let (folder, count) = (record.folder.path(), grains.all[0].lattice.count());
            let last =
                (!unfinished).then(|| frames::array(folder, record.about.increments, "slip"));
            let slips =
                last.transpose()?.map(|(_, all)| all.chunks(count).map(Vec::from).collect());
            Crystals { grains, slips }.write(&mut record.folder, &self.mesh)
        });
        Ok(Ending { record, failure: failure.or(written.and_then(Result::err)) })
    }
}
