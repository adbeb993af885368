//! A sweep, from its options to its page.

use super::cases::{self, Case, DECK, DESCRIPTION, Parameter};
use super::trends::{self, Trends};
use crate::plot::page::INDEX;
use crate::schedule;
use serde_json::json;
use std::path::PathBuf;
use tdp_base::folder::{Destination, Folder, Plan, Work};
use tdp_base::text::exact;
use tdp_base::{Choice, Context, Event, Observer, Result, check, ensure, error};
use tdp_curves::StatsOptions;
use tdp_runs::bands::BandOptions;
use tdp_runs::calculix::job::Choices;
use tdp_runs::engine::{Engine, Solver};
use tdp_specimen::{Test, mesh};

#[derive(Clone)]
pub struct Options {
    pub vary: Parameter,
    pub values: Vec<f64>,
    /// Finished cases in it are kept, so the same call resumes. By default: `results/sweep-PARAMETER`
    pub destination: Destination,
    /// Cases to run side by side. By default: the cores, over the ranks
    pub jobs: Option<u16>,
    /// As in [`StatsOptions`]
    pub xmin: Option<f64>,
    /// As in [`StatsOptions`]
    pub cut: Option<f64>,
    pub test: Test,
    pub bands: BandOptions,
    pub engine: Engine,
}

impl Options {
    fn stats(&self) -> StatsOptions {
        StatsOptions { xmin: self.xmin, cut: self.cut, ..StatsOptions::default() }
    }

    fn check(&self) -> Result<()> {
        ensure!(!self.values.is_empty(), "a sweep needs at least one value");
        check::finite(&Vec::from_iter(self.values.iter().map(|&value| ("values", Some(value)))))?;
        self.stats().check().and(self.bands.check()).and(self.engine.check())
    }
}

/// One whose cases are all complete.
pub struct Sweep {
    pub folder: PathBuf,
    /// In rising order.
    pub cases: Vec<Case>,
    pub trends: Trends,
    pub summary: String,
}

/// If a case fails or is stopped, the page has the others, and the observer is told their summary.
pub fn run(options: &Options, observer: &Observer) -> Result<Sweep> {
    options.check()?;
    let (name, overwrite) = (options.vary.name(), options.destination.overwrite);
    let path =
        options.destination.out.clone().unwrap_or_else(|| format!("results/sweep-{name}").into());
    let mut values = options.values.clone();
    values.sort_by(f64::total_cmp);
    values.dedup();
    let case = |&value: &f64| Case { value, folder: path.join(format!("{name}-{}", exact(value))) };
    let cases: Vec<Case> = values.iter().map(case).collect();

    let given = options.test.geometry.mesh.as_deref().map(mesh::import::read).transpose()?;
    let inputs = given.as_ref().map_or(&[][..], |given| &given.files);
    let mut folder = Folder::open(
        &path,
        Plan::new(Work::Sweep, trends::names().chain([DESCRIPTION.into()]), inputs),
        observer,
    )?;
    let (kept, pending): (Vec<&Case>, _) =
        cases.iter().partition(|case| !overwrite && case.is_complete());
    // Every deck is made before anything runs or is written, so that a bad value costs nothing.
    let mut decks = Vec::new();
    for case in pending {
        let deck = options.vary.set(&options.test, case.value).and_then(|test| test.deck(observer));
        decks.push((case, deck.with_context(|| format!("{name} {}", exact(case.value)))?));
    }
    let mut description = json!({ "format": 1, "vary": name, "test": options.test.completed() });
    if options.engine.solver == Solver::Fenicsx {
        description["fenicsx"] = json!({ "events": options.engine.fenicsx.events });
    }
    cases::make_way(&folder, &description, overwrite)?;
    let ensure_current =
        |case: &Case| case.ensure_is_of(&options.vary.set(&options.test, case.value)?, observer);
    kept.iter().try_for_each(|case| ensure_current(case))?;
    folder.clear_but(&[DESCRIPTION])?;
    folder.write(DESCRIPTION, serde_json::to_string_pretty(&description)? + "\n")?;

    let mut jobs = Vec::new();
    for (case, deck) in &decks {
        observer.warn_of(
            deck.warnings.iter().map(|warning| format!("{name} {}: {warning}", exact(case.value))),
        );
        let file = deck.write(&Destination::over(case.folder.join(DECK)), observer)?;
        let job = options.engine.job(&file, &Choices::default(), &[], observer)?;
        jobs.push(schedule::Task::new(job, case.folder.clone(), inputs, observer)?);
    }
    let count = format!("{} cases to run, {} already complete", jobs.len(), kept.len());
    observer.tell(Event::Result(count));
    let failures = schedule::run(jobs, options.jobs, &options.engine, overwrite, observer)?;

    // One that was to be run again may still hold its old results.
    let is_current = |case: &&Case| ensure_current(case).is_ok();
    let complete: Vec<&Case> =
        cases.iter().filter(|case| case.is_complete()).filter(is_current).collect();
    let ending = if observer.asks_to_stop() {
        let (done, all) = (complete.len(), cases.len());
        Err(
            error!(Interrupted: "interrupted, with {done} of {all} cases complete; the same command resumes"),
        )
    } else {
        schedule::ensure_none_failed(&failures)
    };
    if complete.is_empty() {
        ending.clone()?;
    }
    let trends = trends::find(name, &complete, &options.stats(), &options.bands)?;
    trends.files.iter().try_for_each(|(name, text)| folder.write(name, text))?;
    let summary = format!("{}\nReport: {}", trends.text, path.join(INDEX).display());
    ending.inspect_err(|_| observer.tell(Event::Result(summary.clone())))?;
    Ok(Sweep { folder: path, cases, trends, summary })
}
