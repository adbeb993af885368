use crate::calculix::job::Choices;
use crate::engine::{Engine, Solver};
use crate::folder::{Folder, Plan, Work};
use crate::paper::studies::{Case, FULL, QUICK};
use crate::plot::page::INDEX;
use crate::results::Status;
use crate::sweep::cases::DECK;
use crate::sweep::schedule;
use crate::text::print;
use crate::{fenicsx, interrupt, paper};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;

/// Frames of the plate, whose stress is drawn.
const PLATE_FRAMES: u32 = 25;
const OTHER_FRAMES: u32 = 2000;

#[derive(clap::Args)]
pub struct Options {
    /// The paper's own resolution, h/L = 0.5%, at which the first of some 35 runs takes 45 minutes on a core
    #[arg(long)]
    full: bool,
    /// The folder; the same command resumes [default: results/paper-quick or results/paper-full]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Make only these runs, such as reference,plate; the page has all that are complete
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    only: Vec<String>,
    /// Make the runs again
    #[arg(long)]
    overwrite: bool,
    /// Runs side by side [default: the cores, over the ranks]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// MPI ranks for each run [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    ranks: Option<u16>,
    /// As in `tdp run`
    #[arg(long, env = "TDP_PYTHON", value_name = "PROGRAM")]
    python: Option<PathBuf>,
}

impl Options {
    fn engine(&self, case: Option<&Case>) -> Engine {
        let is_plate = case.is_some_and(|case| case.name == "plate");
        let fenicsx = fenicsx::job::Options {
            ranks: self.ranks,
            events: case.is_some_and(|case| case.events),
            fields_every: Some(if is_plate { PLATE_FRAMES } else { OTHER_FRAMES }),
            python: self.python.clone(),
            iterative: false,
        };
        Engine { solver: Solver::Fenicsx, fenicsx, ..Engine::default() }
    }
}

pub fn main(options: &Options) -> Result<()> {
    options.engine(None).check()?;
    let setting = if options.full { &FULL } else { &QUICK };
    let path =
        options.out.clone().unwrap_or_else(|| format!("results/paper-{}", setting.name).into());
    let cases = setting.cases();
    let names: Vec<&str> = cases.iter().map(|case| &*case.name).collect();
    for name in &options.only {
        ensure!(names.contains(&&**name), "there is no run {name}; they are {}", names.join(", "));
    }
    let page = Plan::new(Work::Report, [INDEX], &[]);
    let mut folder = Folder::open(&path, page)?;
    folder.check()?;

    let (mut jobs, mut complete) = (Vec::new(), 0);
    for case in &cases {
        let (own, is_wanted) =
            (path.join(&case.name), options.only.is_empty() || options.only.contains(&case.name));
        if !is_wanted && !own.exists() {
            continue;
        }
        // Also for a run that is only shown, which must be of this setting.
        let (deck, scratch) =
            (case.test()?.deck().context(case.name.clone())?, tempfile::tempdir()?);
        let file = deck.write(Folder::open(scratch.path(), deck.plan())?)?;
        let job = options.engine(Some(case)).job(&file, &Choices::default(), &[])?;
        let anew = options.overwrite && is_wanted;
        let status = if anew { None } else { job.checked_status_in(&own)? };
        if status == Some(Status::Complete) {
            complete += 1;
        } else if is_wanted {
            deck.write(Folder::open(&own.join(DECK), deck.plan())?)?;
            let plan = job.plan();
            jobs.push((job, Folder::open(&own, plan)?));
        }
    }
    print(format!("{} runs to make, {complete} already complete", jobs.len()));
    let failures = schedule::run(jobs, options.jobs, &options.engine(None), options.overwrite)?;
    ensure!(!interrupt::asked(), "interrupted; the same command resumes");

    let files = paper::page(&path, setting)?.files();
    folder.clear()?;
    files.iter().try_for_each(|(name, text)| folder.write(name, text))?;
    print(format!("The page: {}", path.join(INDEX).display()));
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}
