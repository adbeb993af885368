//! One run of CalculiX, from a checked deck to its results.

use super::checks;
use super::detection::Detection;
use super::diagnosis::{SPOOLES_LOG, diagnose, ensure_readable, is_full, was_cut_off};
use super::frequency;
use super::materials::UserMaterial;
use super::monitor::Monitor;
use super::pre_run::PreRun;
use super::presets;
use super::program::{JOB, LIBRARY, Program};
use super::requests::Requests;
use super::restart::Restart;
use super::restart::earlier::Earlier;
use super::restart::step::Step;
use super::sections::{Sections, measured_mesh};
use super::solver::Needs;
use crate::progress::Progress;
use crate::results::crystal::{self, Crystals};
use crate::results::{About, Ending, Kinematics, Record, SUMMARIES, Status, Warnings, edits};
use std::collections::HashMap;
use std::path::Path;
use std::process::Child;
use std::time::Duration;
use tdp_base::folder::{Folder, Plan, Work};
use tdp_base::{Context, Error, Event, Observer, Result, bail, ensure};

use tdp_specimen::crystal::grains::Grains;
use tdp_specimen::detection::Overrides;
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh::Mesh;
use tdp_specimen::model::Model;

/// Those of the files that CalculiX may write or remove under the job's name.
const EXTENSIONS: &str =
    "inp log dat sta cvg frd 12d rin rout cel eig fcv net out nam equ mtx sti mas dof rig";
/// What it writes under other names.
const OTHER_FILES: [&str; 3] = [LIBRARY, SPOOLES_LOG, "ResultsForLastIterations.frd"];

/// Those that CalculiX needs, or may write.
fn solvers_names() -> impl Iterator<Item = String> {
    let of_job = EXTENSIONS.split(' ').map(|extension| format!("{JOB}.{extension}"));
    of_job.chain(OTHER_FILES.map(String::from))
}

/// CalculiX numbers eight freedoms for each node, in 32 bits.
const LAST_NODE: usize = (i32::MAX / 8) as usize;

pub struct Job {
    input: Input,
    mesh: Mesh,
    ours: Vec<UserMaterial>,
    restart: Option<Restart>,
    earlier: Option<Earlier>,
    grains: Option<Grains>,
    /// A deck whose test is not looked for may run though they cannot be read.
    sections: Result<Sections>,
    choices: Choices,
    pub(crate) observer: Observer,
    /// Those that the observer has been told.
    warnings: Warnings,
    pub needs: Needs,
}

/// The choices that are not in the deck.
#[derive(Clone, Default)]
pub struct Choices {
    /// Record only the curve. Maps and bands need 30 bytes a point and increment while CalculiX runs
    pub no_fields: bool,
    /// Keep the deck's FREQUENCY and TIME POINTS, though the curve then skips increments and has no statistics
    pub keep_frequency: bool,
    /// For `*RESTART, READ`: the earlier run's folder, or its restart file. By default: the deck's .rin
    pub restart: Option<std::path::PathBuf>,
    pub overrides: Overrides,
}

/// A job whose test has been found.
pub struct Ready<'a> {
    job: &'a Job,
    solver: &'a Program,
    requests: Requests,
    pub about: About,
    /// The run whose results this one carries on.
    pub earlier: Option<&'a Earlier>,
}

impl Choices {
    pub fn are_for_calculix(&self) -> bool {
        self.no_fields || self.keep_frequency || self.restart.is_some()
    }
}

impl Job {
    /// The run that wrote its restart file is looked for in the folders `runs`.
    pub fn new(
        deck: &Path,
        choices: &Choices,
        runs: &[&Path],
        observer: &Observer,
    ) -> Result<Self> {
        let (warnings, observer) = &Warnings::kept_from(observer);
        let Model { input, warnings: changes, last_node } = Model::read(deck)?;
        observer.warn_of(changes);
        ensure!(
            last_node <= LAST_NODE,
            "{} has a node {last_node}, and CalculiX can count to {LAST_NODE}; number the nodes again",
            deck.display()
        );
        let restart = Restart::of(&input, choices.restart.as_deref(), observer)?;
        let (ours, mut needs) = checks::check(&input, restart.as_ref(), observer)?;
        let mesh = restart.as_ref().map_or_else(|| measured_mesh(&input, &ours), Restart::mesh)?;
        needs.nodes = mesh.points.len();
        let earlier = (restart.as_ref().and_then(|restart| Earlier::find(restart, runs)))
            .filter(|earlier| earlier.about.setup.agrees_with(&choices.overrides));
        let sections = Sections::read(&input, &mesh, &ours);
        let grains = match (&restart, &earlier) {
            _ if ours.iter().all(|material| material.kind.is_mises()) => None,
            (None, _) => sections.as_ref().map_err(Clone::clone)?.grains.clone(),
            (_, Some(earlier)) => Crystals::read(&earlier.folder, &mesh)?.map(|own| own.grains),
            _ => None,
        };
        if let Some(grains) = &grains {
            checks::check_crystals(&mesh, grains)?;
        }
        let (choices, observer, warnings) = (choices.clone(), observer.clone(), warnings.clone());
        Ok(Self {
            input,
            mesh,
            ours,
            restart,
            earlier,
            grains,
            sections,
            choices,
            observer,
            warnings,
            needs,
        })
    }

    fn restarted_step(&self) -> Option<&Step> {
        self.restart.as_ref()?.step.as_ref()
    }

    /// Every name that it may write.
    pub fn plan(&self) -> Plan {
        let fields = !self.choices.no_fields;
        let own = Record::names(fields).into_iter().chain(SUMMARIES);
        let own = own.chain(crystal::NAMES.into_iter().filter(|_| self.grains.is_some()));
        let mut inputs = self.input.files.clone();
        inputs.extend(self.restart.iter().map(|restart| restart.path.clone()));
        Plan::new(Work::Run, own.map(String::from).chain(solvers_names()), &inputs)
    }

    /// Finds the deck's test, in an elastic pre-run.
    pub fn prepare<'a>(&'a self, solver: &'a Program) -> Result<Ready<'a>> {
        let Self { input, mesh, ours, sections, choices, observer, .. } = self;
        observer.tell(Event::SolverStarts);
        let (restart, step) = (self.restart.as_ref(), self.restarted_step());
        let pre_run = PreRun { input, mesh, ours, restart, observer };
        let detection =
            Detection::new(&pre_run, sections, solver, &choices.overrides, self.earlier.as_ref())?;
        let earlier = self.earlier.as_ref().filter(|_| detection.joined);
        observer.warn_of(earlier.and_then(|run| {
            let edited = run.folder.join(edits::first_in(&run.folder)?);
            Some(format!("the results go on from {}, which has been edited", edited.display()))
        }));
        let plastic = !ours.is_empty()
            || input.cards("PLASTIC").next().is_some()
            || step.is_some_and(|step| step.has_plastic && step.p.is_some());
        let wanted = !choices.no_fields && earlier.is_none_or(|run| run.bursts.is_some());
        let fields = wanted && plastic && detection.has_increments && mesh.dimension() > 1;
        let requests = Requests {
            curve: detection.curve,
            elements: mesh.elements.iter().filter(|_| fields).map(|element| element.id).collect(),
            slips: fields && self.grains.is_some(),
            keep_frequency: choices.keep_frequency,
        };
        observer.warn_of(frequency::warning(input).filter(|_| requests.unthins()));
        let about = About {
            solver: "CalculiX".into(),
            law: detection.law,
            constants: detection.constants,
            crystal_elsewhere: detection.law.is_mises() && self.grains.is_some(),
            setup: detection.setup,
            start_time: earlier.map_or(step.map(|step| step.time), |run| run.about.start_time),
            skipped: earlier.map_or(0, |run| run.about.skipped),
            ..About::default()
        };
        Ok(Ready { job: self, solver, requests, about, earlier })
    }

    /// `of_the_law` is what the material's constants alone would give.
    fn kinematics(&self, of_the_law: Kinematics) -> Kinematics {
        let mut nlgeom = self.input.cards("STEP").filter_map(|card| card.parameter("NLGEOM"));
        match of_the_law {
            _ if self.needs.large_strain_umat.is_some() => Kinematics::Large,
            Kinematics::Small if nlgeom.any(|value| value != "NO") => Kinematics::Green,
            other => other,
        }
    }

    /// The total time at the end of the last step.
    fn duration(&self) -> f64 {
        let timings =
            self.input.all_cards().filter_map(|card| frequency::timing(&self.input, &card));
        self.restarted_step().map_or(0.0, |step| step.time)
            + timings.map(|timing| timing[1]).sum::<f64>()
    }
}

impl Ready<'_> {
    /// `warnings` are those of the choice of the solver.
    pub fn run(self, mut folder: Folder, name: &str, warnings: &[String]) -> Result<Ending> {
        let Self { job, solver, requests, about, earlier } = self;
        let observer = &job.observer;
        let (path, lock) = (folder.path().to_owned(), folder.share_lock());
        // CalculiX reads each step only when it gets there, and may yet refuse the deck.
        // On a full disk, the earlier run's room is what this one needs.
        let replaced = if is_full(&path) { Vec::new() } else { folder.back_up()? };
        let mut record =
            Record::start(folder, about, (!requests.elements.is_empty()).then_some(&job.mesh))?;
        record.checks.kinematics = job.kinematics(record.checks.kinematics);
        record.note(job.warnings.all().into_iter().chain(warnings.to_vec()));
        record.folder.adopt(solvers_names())?;
        let (before, notes) = (record.folder.entries(), record.about.setup.notes.len());
        if let Some(restart) = &job.restart {
            restart.copy_to(&path.join(JOB).with_extension("rin"))?;
        }
        let mut command =
            solver.command(&path, &requests.deck(&job.input, job.restarted_step()))?;
        record.folder.note_whole(&format!("{JOB}.inp"));
        // CalculiX reads nothing from there, and so the folder stays taken if it outlives this process.
        if let Some(lock) = lock {
            command.stdin(lock);
        }
        let mut sums = HashMap::new();
        let mut monitor = Monitor::new(&mut record, &requests, &mut sums)?;
        monitor.start_from(&presets::plastic_strain(&job.input));
        if let Some(step) = job.restarted_step() {
            monitor.resume(step, earlier)?;
        }
        let mut child = command.spawn().context("cannot start CalculiX")?;
        let shown = Progress::new(observer, name, job.duration());
        let watched = watch(&mut child, &mut monitor, shown, observer);
        let _ = child.kill();
        let status = child.wait()?;
        let (full, killed) = (is_full(&path), was_cut_off(status));
        let (progress, finished) = match watched {
            Ok(()) => monitor.finish(killed),
            Err(error) => (monitor.progress, Err(error)),
        };
        // If we stopped CalculiX, our reason is the cause.
        let stopped = killed && finished.is_err() && !observer.asks_to_stop();
        let diagnosis = diagnose(&path, status, progress.increments, &mut record, observer);
        let has_forces = job.input.all_cards().any(|card| card.keyword.ends_with("LOAD"));
        let diagnosis =
            diagnosis.map_err(|error| if has_forces { record.explain(error) } else { error });
        let failure = match (diagnosis, finished) {
            (Err(ended), Err(cause)) if stopped => {
                Some(Error::new(cause.kind(), format!("{cause}\n{ended}")))
            }
            (diagnosis, finished) => diagnosis.and(finished).err(),
        };

        let failure =
            failure.map(|error| if full { error.context("the disk is full") } else { error });

        let written = job.grains.clone().filter(|_| requests.slips).map(|grains| {
            let mean =
                |(sums, points): (Vec<f64>, f64)| sums.iter().map(|sum| sum / points).collect();
            let each =
                job.mesh.elements.iter().map(|own| sums.remove(&own.id).map_or(Vec::new(), mean));
            Crystals { grains, slips: failure.is_none().then(|| each.collect()) }
                .write(&mut record.folder, &job.mesh)
        });
        let failure = failure.or(written.and_then(Result::err));

        observer.warn_of(&record.about.setup.notes[notes..]);

        let is_new = |name: &String| name.starts_with(JOB) && !before.contains(name);
        let made: Vec<String> = record.folder.entries().into_iter().filter(is_new).collect();
        let adopted = record.folder.adopt(
            made.into_iter().filter(|name| name.ends_with(".nam") || name.ends_with(".frd")),
        );
        if failure.is_none() || requests.are_none() {
            record.about.increments = progress.increments.max(progress.rows);
            record.about.iterations = progress.iterations;
        }
        let described = record.describe(match failure {
            None => Status::Complete,
            Some(_) if observer.asks_to_stop() => Status::Interrupted,
            Some(_) => Status::Failed,
        });
        if failure.is_some()
            && !replaced.is_empty()
            && let Err(refusal) = ensure_readable(&path)
        {
            let place = record.folder.put_back(&replaced)?;
            bail!(
                "{refusal}\nThe earlier run stays, and what this one wrote is in {}",
                place.display()
            );
        }
        Ok(Ending { record, failure: failure.or(described.and(adopted).err()) })
    }
}

fn watch(
    child: &mut Child,
    monitor: &mut Monitor,
    shown: Progress,
    observer: &Observer,
) -> Result<()> {
    while child.try_wait()?.is_none() && !observer.asks_to_stop() {
        std::thread::sleep(Duration::from_millis(100));
        monitor.catch_up()?;
        shown.show(monitor.progress.time, monitor.progress.increments, &monitor.progress.last);
    }
    Ok(())
}
