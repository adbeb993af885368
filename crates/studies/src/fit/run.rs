//! A fit, from the curve's file to its folder.

use super::features::Features;
use super::options::Options;
use super::outcome::Outcome;
use super::page;
use super::scaling::Frame;
use super::search::{self, Problem};
use super::specimen::Specimen;
use crate::plot::Figure;
use crate::plot::page::INDEX;
use std::path::PathBuf;
use tdp_base::folder::{Plan, Work};
use tdp_base::text::{aligned, round, short};
use tdp_base::{Error, Event, Observer, Result, ensure};
use tdp_curves::elastic::middle_slope;
use tdp_curves::table::units::Size;
use tdp_curves::{Columns, Curve, Stats, StatsOptions};
use tdp_runs::engine::Solver;
use tdp_runs::measure::Recorded;
use tdp_runs::results::curve_file;

const FILES: [&str; 5] = [INDEX, "fit.json", "material.inp", "dogbone.inp", "mesh.inp"];

pub struct Fit {
    /// It has the page, the card and a deck of the whole test.
    pub folder: PathBuf,
    pub outcome: Outcome,
    pub figures: Vec<Figure>,
    pub summary: String,
}

/// If the folder cannot be written, the observer is told the constants.
pub fn run(given: &Recorded, options: &Options, observer: &Observer) -> Result<Fit> {
    options.check()?;
    let file = given.source.as_ref().map(|(path, _)| path.as_path());
    let name = file.unwrap_or("curve".as_ref()).file_stem().unwrap_or_default().display();
    let (curve, stats) = analyse(given, options, observer)?;
    let data = Features::new(&curve, &stats).map_err(|error| given.blame(error))?;
    let (young, poisson) =
        (options.young.unwrap_or(data.slope.value), options.poisson.unwrap_or(0.3));
    tdp::Material::from_constants(&[young, poisson, 1.0, 0.0, 0.0]).map_err(Error::of)?;

    let (engine, area) = (options.engine(observer), curve.taken.stress.over);
    let (across, bands) = if engine.solver == Solver::Fenicsx { (8.0, 100) } else { (5.0, 40) };
    let specimen = Specimen::new(&options.dimensions, area, across);
    ensure!(
        options.machine_stiffness.is_none() || !specimen.is_the_papers || area.is_none(),
        "--machine-stiffness counts against the specimen's own, so give its --width and --length, or its --mesh"
    );
    let (mut frame, mut inputs) = specimen.frame(observer)?;
    frame.machine = options.machine_stiffness;
    let has_own_slope = options.young.is_some() || !curve.taken.is_from_travel();
    let mut notes = Vec::new();
    if !specimen.is_the_papers {
        let both = (frame.machine.is_none() && has_own_slope)
            .then(|| stiffness_at_the_crosshead(given, &curve, &stats));
        notes.extend(both.flatten().map(|both| infer_machine(&mut frame, young, both)));
        notes.extend(area.filter(|area| (frame.section / area - 1.0).abs() > 0.05).map(|area| {
            format!(
                "the simulated section is {}, and --area is {}",
                short(frame.section),
                short(area)
            )
        }));
    }
    notes.extend((!has_own_slope).then(|| {
        "the strain is from the machine's travel, so the curve cannot determine E; give --young"
            .into()
    }));

    inputs.extend(file.map(curve_file));
    let names =
        FILES.map(String::from).into_iter().chain(page::FIGURES.map(|name| format!("{name}.svg")));
    let (plan, default) = (Plan::new(Work::Fit, names, &inputs), format!("results/{name}-fit"));
    let mut folder = options.destination.claim(default.as_ref(), &plan, observer)?;

    let problem = Problem { data: &data, frame, young: options.young, poisson, law: options.law };
    let search =
        search::run(&problem, &specimen, &engine, options.bands.unwrap_or(bands), observer)?;
    ensure!(!observer.asks_to_stop(), Interrupted: "interrupted; nothing was written");
    let mut outcome = Outcome::new(&problem, &specimen, &search, &stats);
    outcome.notes.extend(notes);
    let text = outcome.notes.iter().map(|note| format!("Note: {note}.\n")).collect::<String>();
    let facts = aligned(&[curve.taken.facts(), outcome.facts()].concat());
    let summary = format!("{facts}\n\n{}\n{text}", outcome.card);

    let mut write = || {
        let page = page::page(&name.to_string(), &outcome, &search, (&curve, &stats, &data))?;
        let (figures, mut files) = (page.shown().to_vec(), page.files());
        files.push(("fit.json".into(), serde_json::to_string_pretty(&outcome)? + "\n"));
        files.push(("material.inp".into(), outcome.card.clone()));
        match specimen.deck(&search.estimate.constants, &frame, data.flow.end(), observer) {
            Ok(deck) => files.extend(deck.files()),
            Err(error) => observer.warn(format!("there is no deck of the whole test: {error}")),
        }
        folder.clear()?;
        files.iter().try_for_each(|(name, text)| folder.write(name, text)).and(Ok(figures))
    };
    let figures = write().inspect_err(|_| observer.tell(Event::Result(summary.clone())))?;
    Ok(Fit { folder: folder.path().to_owned(), outcome, figures, summary })
}

fn analyse(given: &Recorded, options: &Options, observer: &Observer) -> Result<(Curve, Stats)> {
    let how = StatsOptions { kind: options.kind, ..StatsOptions::default() };
    let (curve, stats) = given.clone().into_stats(&how)?;
    observer.warn_of(&stats.warnings);
    if given.about.as_ref().is_some_and(|about| !about.law.is_mises()) {
        observer.warn(
            "this run is a crystal's, and the constants that are fitted are those of von Mises",
        );
    }
    ensure!(!stats.has_doubtful_units, "the curve's units are in doubt, so it is not fitted");
    Ok((curve, stats))
}

/// That of the machine and the specimen together, if the file has a force and a travel.
fn stiffness_at_the_crosshead(given: &Recorded, curve: &Curve, stats: &Stats) -> Option<f64> {
    let (file, columns) = given.source.as_ref()?;
    let (column, area) = (curve.taken.travel?, curve.taken.stress.over?);
    let columns = Columns {
        strain: Some((column + 1).to_string()),
        gauge_length: Some(Size { value: 1.0, has_unit: true }),
        percent: false,
        ..columns.clone()
    };
    let travel = Curve::read(file, &columns).ok()?;
    Some(area * middle_slope(&travel, stats.proof_stress.unwrap_or(stats.greatest_stress))?)
}

/// From the stiffness of `both` together. Returns the note that says so.
fn infer_machine(frame: &mut Frame, young: f64, both: f64) -> String {
    let compliance = both.recip() - (young * frame.shape).recip();
    frame.machine = (compliance * both > 0.02).then(|| round(compliance.recip(), 3));
    format!(
        "the file's travel gives a stiffness of {} for the machine and the specimen together",
        short(both)
    )
}
