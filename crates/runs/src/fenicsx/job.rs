//! One run of a deck in FEniCSx, from its start or its checkpoint.

use super::options::Options;
use super::problem::Problem;
use super::protocol::Deck;
use super::python::Python;
use super::server::{Host, Server};
use super::{arrays, detection, frames, link};
use crate::progress::Progress;
use crate::results::crystal::{self, Crystals};
use crate::results::external::{self, ExternalRun};
use crate::results::{About, Ending, SUMMARIES, Status, Warnings};
use serde_json::json;
use std::path::{Path, PathBuf};
use tdp_base::folder::{Folder, Plan, Work};
use tdp_base::{Context, Event, Observer, Result, ensure, error};
use tdp_specimen::detection::{Overrides, Setup};
use tdp_specimen::mesh::Mesh;
use tdp_specimen::model::Model;

const FIELDS_EVERY: u32 = 200;

pub struct Job {
    problem: Problem,
    mesh: Mesh,
    inputs: Vec<PathBuf>,
    about: About,
    flags: Overrides,
    options: Options,
    observer: Observer,
    /// Those that the observer has been told.
    warnings: Warnings,
}

impl Job {
    pub fn new(
        deck: &Path,
        flags: &Overrides,
        options: &Options,
        observer: &Observer,
    ) -> Result<Self> {
        let (warnings, observer) = Warnings::kept_from(observer);
        let Model { input, warnings: changes, .. } = Model::read(deck)?;
        observer.warn_of(changes);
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
            observer,
            warnings,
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

    /// `warnings` are those of the choice of the solver. `found` is told the test, before the first
    /// increment.
    pub fn run(
        &self,
        python: &Python,
        (folder, overwrite): (Folder, bool),
        name: &str,
        warnings: &[String],
        found: &dyn Fn(&Setup) -> Result<()>,
    ) -> Result<Ending> {
        let Self { problem, options, observer, .. } = self;
        observer.tell(Event::SolverStarts);
        let scratch = tdp_base::files::scratch()?;
        let mut oriented = self.mesh.clone();
        oriented.orient().with_context(|| self.inputs[0].display().to_string())?;
        let mut external = ExternalRun::default();
        let deck = Deck {
            law: problem.law,
            constants: problem.constants.clone(),
            mesh: arrays::write(&self.mesh, &problem.angles, scratch.path())?,
            loads: problem.loads(),
            steps: problem.steps.clone(),
            folder: std::path::absolute(folder.path())?,
            resumes: external.open(folder, self.about.clone(), self.mesh.clone(), overwrite)?,
            events: options.events,
            iterative: options.iterative,
            fields_every: options.fields_every.unwrap_or(FIELDS_EVERY),
        };
        let detect = |response: &[u8]| {
            let (setup, weights) = detection::detect(problem, &oriented, response, &self.flags)?;
            found(&setup).map(|()| (setup, weights))
        };
        let duration = problem.steps.iter().map(|step| step.period).sum();
        let progress = Progress::new(observer, name, duration);
        let host = Host { name, deck, detect: &detect, progress };
        let mut server = Server::new(external, Some(host), scratch.path(), observer);
        server.warnings = [&self.warnings.all(), warnings].concat();
        let command = python.command(scratch.path())?;
        let failure = link::serve(command, scratch.path(), observer, &mut server).err();

        let Some(mut record) = server.into_record() else {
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
        let failure =
            failure.map(|error| if problem.has_forces() { record.explain(error) } else { error });
        let written = problem.grains.clone().map(|grains| {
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
