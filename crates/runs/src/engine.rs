//! A deck's run in either solver.

use crate::calculix::job::{self as calculix, Choices};
use crate::calculix::program;
use crate::calculix::solver::{self, SolverOptions, cores};
use crate::fenicsx::python::Python;
use crate::fenicsx::{self, link};
use crate::results::{Ending, Status, Warnings};
use std::path::Path;
use tdp_base::folder::{Folder, Plan};
use tdp_base::{Event, Observer, Result, bail, check, ensure};
use tdp_specimen::detection::Setup;

tdp_base::choices! {
    pub enum Solver {
        /// Takes any deck
        Calculix = "calculix" | "ccx",
        /// Takes the decks of `tdp deck`; far quicker on fine meshes, and resumes
        Fenicsx = "fenicsx",
    }
}

/// A solver, and how to start it. The default is CalculiX.
#[derive(Clone)]
pub struct Engine {
    pub solver: Solver,
    pub calculix: SolverOptions,
    pub fenicsx: fenicsx::Options,
}

impl Default for Engine {
    fn default() -> Self {
        let (calculix, fenicsx) = Default::default();
        Self { solver: Solver::Calculix, calculix, fenicsx }
    }
}

/// A deck that has been read and checked.
pub enum Job {
    Calculix(Box<calculix::Job>),
    Fenicsx(Box<fenicsx::job::Job>),
}

/// A solver that is ready, with the warnings of its choice, which every run keeps.
pub struct Program(Chosen, Vec<String>);

enum Chosen {
    Calculix(program::Program),
    Fenicsx(Python),
}

impl Engine {
    pub fn check(&self) -> Result<()> {
        if self.solver == Solver::Fenicsx {
            link::ensure_possible()?;
        }
        let fenicsx::Options { ranks, events, iterative, fields_every, .. } = self.fenicsx;
        check::positive(&[
            ("ranks", ranks.map(f64::from)),
            ("fields-every", fields_every.map(f64::from)),
            ("threads", self.calculix.threads.map(f64::from)),
        ])?;
        ensure!(
            self.solver == Solver::Fenicsx
                || !(ranks.is_some() || fields_every.is_some() || events || iterative),
            "--ranks, --events, --iterative and --fields-every need --solver fenicsx"
        );
        Ok(())
    }

    /// The run that wrote its restart file is looked for in the folders `runs`.
    pub fn job(
        &self,
        deck: &Path,
        choices: &Choices,
        runs: &[&Path],
        observer: &Observer,
    ) -> Result<Job> {
        self.check()?;
        choices.overrides.check()?;
        if self.solver == Solver::Calculix {
            return Ok(Job::Calculix(calculix::Job::new(deck, choices, runs, observer)?.into()));
        }
        ensure!(
            !choices.are_for_calculix() && self.calculix.threads.is_none(),
            "--no-fields, --keep-frequency, --restart and --threads are for CalculiX; FEniCSx has --ranks, and resumes by itself"
        );
        Ok(Job::Fenicsx(
            fenicsx::job::Job::new(deck, &choices.overrides, &self.fenicsx, observer)?.into(),
        ))
    }

    /// How many runs the cores can take side by side.
    pub fn room(&self) -> usize {
        (cores() / self.fenicsx.ranks()).max(1)
    }

    /// For these jobs, of which `at_once` will share the cores.
    pub fn program<'a>(
        &self,
        jobs: impl Iterator<Item = &'a Job>,
        at_once: usize,
        observer: &Observer,
    ) -> Result<Program> {
        let (warnings, observer) = &Warnings::kept_from(observer);
        let needs = jobs.filter_map(|job| match job {
            Job::Calculix(job) => Some(&job.needs),
            Job::Fenicsx(_) => None,
        });
        // Jobs differ only in their numbers and sizes, so the largest one's needs serve all.
        let chosen = match needs.max_by_key(|needs| needs.nodes) {
            Some(needs) => {
                Chosen::Calculix(solver::prepare(&self.calculix, needs, at_once, observer)?)
            }
            None => Chosen::Fenicsx(Python::find(&self.fenicsx, observer)?),
        };
        Ok(Program(chosen, warnings.all()))
    }
}

impl Job {
    /// Every name that it and its summary may write.
    pub fn plan(&self) -> Plan {
        match self {
            Self::Calculix(job) => job.plan(),
            Self::Fenicsx(job) => job.plan(),
        }
    }

    /// How this run ended in that folder, if it can go on from there.
    pub fn status_in(&self, folder: &Path) -> Option<Status> {
        self.checked_status_in(folder).ok()?
    }

    /// The same, but another run that could go on is refused.
    pub fn checked_status_in(&self, folder: &Path) -> Result<Option<Status>> {
        let Self::Fenicsx(job) = self else { return Ok(None) };
        job.status_in(folder)
    }

    /// With `anew`, it starts again even if it could go on. `found` is told the test first,
    /// and the observer knows the run by its `name`.
    pub fn run(
        &self,
        Program(program, warnings): &Program,
        (folder, anew): (Folder, bool),
        name: &str,
        found: &dyn Fn(&Setup) -> Result<()>,
    ) -> Result<Ending> {
        match (self, program) {
            (Self::Fenicsx(job), Chosen::Fenicsx(python)) => {
                job.run(python, (folder, anew), name, warnings, found)
            }
            (Self::Calculix(job), Chosen::Calculix(program)) => {
                let ready = job.prepare(program)?;
                if let Some(earlier) = ready.earlier {
                    let text = format!("Carrying on the curve of {}", earlier.folder.display());
                    job.observer.tell(Event::Result(text));
                }
                found(&ready.about.setup)?;
                ready.run(folder, name, warnings)
            }
            _ => bail!("the job is for another solver"),
        }
    }
}
