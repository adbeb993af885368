//! A deck's run in either solver.

use crate::calculix::job::{self as calculix, Choices};
use crate::calculix::program;
use crate::calculix::solver::{self, SolverOptions, cores};
use crate::fenicsx::job as fenicsx;
use crate::fenicsx::link;
use crate::fenicsx::python::Python;
use crate::folder::{Folder, Plan};
use crate::results::{Ending, Status};
use crate::specimen::Setup;
use crate::summary;
use crate::text::print;
use anyhow::{Result, bail, ensure};
use indicatif::ProgressBar;
use std::path::Path;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Solver {
    /// Takes any deck
    #[default]
    #[value(alias = "ccx")]
    Calculix,
    /// Takes the decks of `tdp deck`; far quicker on fine meshes, and resumes
    Fenicsx,
}

#[derive(clap::Args, Clone, Default)]
pub struct Engine {
    #[arg(long, value_enum, ignore_case = true, default_value = "calculix", help_heading = None)]
    pub solver: Solver,
    #[command(flatten)]
    pub calculix: SolverOptions,
    #[command(flatten)]
    pub fenicsx: fenicsx::Options,
}

pub enum Job {
    Calculix(Box<calculix::Job>),
    Fenicsx(Box<fenicsx::Job>),
}

pub enum Program {
    Calculix(program::Program),
    Fenicsx(Python),
}

impl Engine {
    pub fn check(&self) -> Result<()> {
        if self.solver == Solver::Fenicsx {
            link::ensure_possible()?;
        }
        let fenicsx::Options { ranks, events, iterative, fields_every, .. } = self.fenicsx;
        ensure!(
            self.solver == Solver::Fenicsx
                || !(ranks.is_some() || fields_every.is_some() || events || iterative),
            "--ranks, --events, --iterative and --fields-every need --solver fenicsx"
        );
        Ok(())
    }

    /// The run that wrote its restart file is looked for in the folders `runs`.
    pub fn job(&self, deck: &Path, choices: &Choices, runs: &[&Path]) -> Result<Job> {
        self.check()?;
        if self.solver == Solver::Calculix {
            return Ok(Job::Calculix(calculix::Job::new(deck, choices, runs)?.into()));
        }
        ensure!(
            !choices.are_for_calculix() && self.calculix.threads.is_none(),
            "--no-fields, --keep-frequency, --restart and --threads are for CalculiX; FEniCSx has --ranks, and resumes by itself"
        );
        Ok(Job::Fenicsx(fenicsx::Job::new(deck, &choices.overrides, &self.fenicsx)?.into()))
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
    ) -> Result<Program> {
        let needs = jobs.filter_map(|job| match job {
            Job::Calculix(job) => Some(&job.needs),
            Job::Fenicsx(_) => None,
        });
        // Jobs differ only in their numbers and sizes, so the largest one's needs serve all.
        Ok(match needs.max_by_key(|needs| needs.nodes) {
            Some(needs) => Program::Calculix(solver::prepare(&self.calculix, needs, at_once)?),
            None => Program::Fenicsx(Python::find(
                self.fenicsx.python.as_deref(),
                self.fenicsx.ranks(),
            )?),
        })
    }
}

impl Job {
    /// Every name that it and its summary may write.
    pub fn plan(&self) -> Plan {
        let others = [summary::PLOT, summary::SUMMARY];
        match self {
            Self::Calculix(job) => job.plan(&others),
            Self::Fenicsx(job) => job.plan(&others),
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

    /// With `anew`, it starts again even if it could go on. `found` is told the test first.
    pub fn run(
        &self,
        program: &Program,
        (folder, anew): (Folder, bool),
        bar: &ProgressBar,
        found: &dyn Fn(&Setup) -> Result<()>,
    ) -> Result<Ending> {
        match (self, program) {
            (Self::Fenicsx(job), Program::Fenicsx(python)) => {
                job.run(python, (folder, anew), bar, found)
            }
            (Self::Calculix(job), Program::Calculix(program)) => {
                let ready = job.prepare(program)?;
                if let Some(earlier) = ready.earlier {
                    print(format!("Carrying on the curve of {}", earlier.folder.display()));
                }
                found(&ready.about.setup)?;
                ready.run(folder, bar)
            }
            _ => bail!("the job is for another solver"),
        }
    }
}
