use crate::analysis::bands::BandOptions;
use crate::analysis::stats::StatsOptions;
use crate::calculix::job::Choices;
use crate::deck::Test;
use crate::engine::{Engine, Solver};
use crate::folder::{Folder, Plan, Work};
use crate::plot::page::INDEX;
use crate::sweep::cases::{self, Case, DECK, DESCRIPTION, Parameter};
use crate::sweep::{schedule, trends};
use crate::text::{exact, finite, positive, print, warn};
use crate::{interrupt, mesh};
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The parameter to vary; the other flags are those of `tdp deck`
    #[arg(long, value_enum)]
    vary: Parameter,
    /// Its values, between commas
    #[arg(long, required = true, value_delimiter = ',', value_parser = finite, allow_hyphen_values = true)]
    values: Vec<f64>,
    /// The folder; finished cases in it are kept, so the same command resumes [default: results/sweep-PARAMETER]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run every case again
    #[arg(long)]
    overwrite: bool,
    /// Cases to run side by side [default: the cores, over the ranks]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// As in `tdp stats`
    #[arg(long, value_parser = positive)]
    xmin: Option<f64>,
    /// As in `tdp stats`
    #[arg(long, value_parser = positive)]
    cut: Option<f64>,
    #[command(flatten)]
    test: Test,
    #[command(flatten)]
    bands: BandOptions,
    #[command(flatten)]
    engine: Engine,
}

pub fn main(options: &Options) -> Result<()> {
    let name = options.vary.name();
    let path = options.out.clone().unwrap_or_else(|| format!("results/sweep-{name}").into());
    let mut values = options.values.clone();
    values.sort_by(f64::total_cmp);
    values.dedup();
    let case = |&value: &f64| Case { value, folder: path.join(format!("{name}-{}", exact(value))) };
    let cases: Vec<Case> = values.iter().map(case).collect();

    let given = options.test.specimen.mesh.as_deref().map(mesh::import::read).transpose()?;
    let inputs = given.as_ref().map_or(&[][..], |given| &given.files);
    let mut folder = Folder::open(
        &path,
        Plan::new(Work::Sweep, trends::names().chain([DESCRIPTION.into()]), inputs),
    )?;
    let (kept, pending): (Vec<&Case>, _) =
        cases.iter().partition(|case| !options.overwrite && case.is_complete());
    // Every deck is made before anything runs or is written, so that a bad value costs nothing.
    let mut decks = Vec::new();
    for case in pending {
        let deck = options.vary.set(&options.test, case.value).and_then(|test| test.deck());
        decks.push((case, deck.with_context(|| format!("{name} {}", exact(case.value)))?));
    }
    let mut description = json!({ "format": 1, "vary": name, "test": options.test.completed() });
    options.engine.check()?;
    if options.engine.solver == Solver::Fenicsx {
        description["fenicsx"] = json!({ "events": options.engine.fenicsx.events });
    }
    cases::make_way(&folder, &description, options.overwrite)?;
    if let Some(given) = &given {
        kept.iter().try_for_each(|case| case.ensure_mesh(&given.mesh))?;
    }
    folder.clear_but(&[DESCRIPTION])?;
    folder.write(DESCRIPTION, serde_json::to_string_pretty(&description)? + "\n")?;

    let mut jobs = Vec::new();
    for (case, deck) in &decks {
        deck.warnings
            .iter()
            .for_each(|warning| warn(format!("{name} {}: {warning}", exact(case.value))));
        let file = deck.write(Folder::open(&case.folder.join(DECK), deck.plan())?)?;
        let job = options.engine.job(&file, &Choices::default(), &[])?;
        let mut plan = job.plan();
        plan.inputs.extend_from_slice(inputs);
        let own = Folder::open(&case.folder, plan)?;
        own.check()?;
        jobs.push((job, own));
    }
    print(format!("{} cases to run, {} already complete", jobs.len(), kept.len()));
    let failures = schedule::run(jobs, options.jobs, &options.engine, options.overwrite)?;

    // One that was to be run again may still hold its old results.
    let is_current =
        |case: &&Case| given.as_ref().is_none_or(|given| case.ensure_mesh(&given.mesh).is_ok());
    let complete: Vec<&Case> =
        cases.iter().filter(|case| case.is_complete()).filter(is_current).collect();
    let stats = StatsOptions { xmin: options.xmin, cut: options.cut, ..StatsOptions::default() };
    let found =
        (!complete.is_empty()).then(|| trends::find(&name, &complete, &stats, &options.bands));
    if let Some(found) = found.transpose()? {
        found.files.iter().try_for_each(|(name, text)| folder.write(name, text))?;
        print(found.text);
        print(format!("Report: {}", path.join(INDEX).display()));
    }
    ensure!(
        !interrupt::asked(),
        "interrupted, with {} of {} cases complete; the same command resumes",
        complete.len(),
        cases.len()
    );
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}
