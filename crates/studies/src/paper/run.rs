//! Makes the runs that are still missing, and then the page.

use super::page;
use super::studies::{Case, FULL, QUICK};
use crate::plot::page::INDEX;
use crate::schedule;
use crate::sweep::DECK;
use std::path::PathBuf;
use tdp_base::folder::{Destination, Folder, Plan, Work};
use tdp_base::{Context, Event, Observer, Result, ensure};
use tdp_runs::calculix::job::Choices;
use tdp_runs::engine::{Engine, Solver};
use tdp_runs::fenicsx;
use tdp_runs::results::{Status, edits};

/// Frames of the plate, whose stress is drawn.
const PLATE_FRAMES: u32 = 25;
const OTHER_FRAMES: u32 = 2000;

#[derive(Clone, Default)]
pub struct Options {
    /// The paper's own resolution, h/L = 0.5%
    pub full: bool,
    /// The same call resumes. By default: `results/paper-quick` or `results/paper-full`
    pub destination: Destination,
    /// Make only the runs of these names; the page has all that are complete
    pub only: Vec<String>,
    /// Runs side by side. By default: the cores, over the ranks
    pub jobs: Option<u16>,
    /// Each run sets its own `events` and `fields_every`
    pub fenicsx: fenicsx::Options,
}

impl Options {
    fn engine(&self, case: Option<&Case>) -> Engine {
        let is_plate = case.is_some_and(|case| case.name == "plate");
        let fenicsx = fenicsx::Options {
            events: case.is_some_and(|case| case.events),
            fields_every: Some(if is_plate { PLATE_FRAMES } else { OTHER_FRAMES }),
            ..self.fenicsx.clone()
        };
        Engine { solver: Solver::Fenicsx, fenicsx, ..Engine::default() }
    }
}

/// Returns the page's path. If a run fails, the page has the others, and the observer is told of it.
pub fn run(options: &Options, observer: &Observer) -> Result<PathBuf> {
    options.engine(None).check()?;
    let setting = if options.full { &FULL } else { &QUICK };
    let path = options
        .destination
        .out
        .clone()
        .unwrap_or_else(|| format!("results/paper-{}", setting.name).into());
    let cases = setting.cases();
    let names: Vec<&str> = cases.iter().map(|case| &*case.name).collect();
    for name in &options.only {
        ensure!(names.contains(&&**name), "there is no run {name}; they are {}", names.join(", "));
    }
    let page = Plan::new(Work::Report, [INDEX], &[]);
    let mut folder = Folder::open(&path, page, observer)?;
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
            (case.test.deck(observer).context(case.name.clone())?, tdp_base::files::scratch()?);
        let file = deck.write(&Destination::at(scratch.path()), observer)?;
        let job = options.engine(Some(case)).job(&file, &Choices::default(), &[], observer)?;
        let anew = options.destination.overwrite && is_wanted;
        let status = if anew { None } else { job.checked_status_in(&own)? };
        let edited = edits::first_in(&own);
        if status == Some(Status::Complete) && edited.is_none() {
            complete += 1;
        } else if is_wanted {
            deck.write(&Destination::over(own.join(DECK)), observer)?;
            jobs.push(schedule::Task::new(job, own, &[], observer)?);
        } else if let Some(name) = edited {
            observer.warn(format!(
                "the page shows {}, which has been edited",
                own.join(name).display()
            ));
        }
    }
    observer
        .tell(Event::Result(format!("{} runs to make, {complete} already complete", jobs.len())));
    let failures = schedule::run(
        jobs,
        options.jobs,
        &options.engine(None),
        options.destination.overwrite,
        observer,
    )?;
    ensure!(!observer.asks_to_stop(), Interrupted: "interrupted; the same command resumes");

    let files = page::page(&path, setting)?.files();
    folder.clear()?;
    files.iter().try_for_each(|(name, text)| folder.write(name, text))?;
    let page = path.join(INDEX);
    schedule::ensure_none_failed(&failures)
        .inspect_err(|_| observer.tell(Event::Result(format!("The page: {}", page.display()))))?;
    Ok(page)
}
