use crate::analysis::elastic::middle_slope;
use crate::analysis::reading::Kind;
use crate::analysis::stats::{Stats, StatsOptions};
use crate::calculix::solver::SolverOptions;
use crate::calibration::hardening::Law;
use crate::calibration::outcome::Outcome;
use crate::calibration::search::{self, Problem};
use crate::calibration::specimen::{Dimensions, Specimen};
use crate::calibration::{Features, page};
use crate::curve::{Columns, Curve};
use crate::engine::{Engine, Solver};
use crate::fenicsx::{self, python::Python};
use crate::folder::{Destination, Plan, Work};
use crate::measure;
use crate::plot::page::INDEX;
use crate::results::{About, curve_file};
use crate::table::units::Size;
use crate::text::{aligned, finite, positive, print, round, short, warn};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

const FILES: [&str; 5] = [INDEX, "fit.json", "material.inp", "dogbone.inp", "mesh.inp"];

#[derive(clap::Args)]
pub struct Options {
    /// A table or a workbook with a tensile curve, or a run's folder
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    destination: Destination,
    /// Young's modulus, if you know it [default: from the curve]
    #[arg(long, value_parser = positive)]
    young: Option<f64>,
    /// Poisson's ratio, which the curve does not tell
    #[arg(long, default_value_t = 0.3, value_parser = finite, allow_hyphen_values = true)]
    poisson: f64,
    /// The hardening curve [default: linear, or Voce's if that is far better]
    #[arg(long, value_enum, ignore_case = true)]
    law: Option<Law>,
    /// As in `tdp stats`
    #[arg(long, value_enum, ignore_case = true)]
    kind: Option<Kind>,
    /// The machine's own stiffness, as force over length [default: from the file's travel, if it has that and the specimen is given; else rigid]
    #[arg(long, value_parser = positive, value_name = "K")]
    machine_stiffness: Option<f64>,
    /// About the most bands in each simulation [default: 100; 40 in CalculiX]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(15..))]
    bands: Option<u16>,
    /// [default: FEniCSx if it is found]
    #[arg(long, value_enum, ignore_case = true)]
    solver: Option<Solver>,
    /// As in `tdp run`
    #[arg(long, env = "TDP_PYTHON", value_name = "PROGRAM")]
    python: Option<PathBuf>,
    #[command(flatten)]
    calculix: SolverOptions,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    dimensions: Dimensions,
}

impl Options {
    fn engine(&self) -> Engine {
        let has_dolfinx = || self.python.is_some() || Python::find(None, 1).is_ok();
        let usual = || if has_dolfinx() { Solver::Fenicsx } else { Solver::Calculix };
        let fenicsx = fenicsx::job::Options { python: self.python.clone(), ..Default::default() };
        Engine {
            solver: self.solver.unwrap_or_else(usual),
            calculix: self.calculix.clone(),
            fenicsx,
        }
    }

    /// That of the machine and the specimen together, if the file has a force and a travel.
    fn stiffness_at_the_crosshead(&self, curve: &Curve, stats: &Stats) -> Option<f64> {
        let (column, area) = (curve.taken.travel?, curve.taken.stress.over?);
        let columns = Columns {
            strain: Some((column + 1).to_string()),
            gauge_length: Some(Size { value: 1.0, has_unit: true }),
            percent: false,
            ..self.columns.clone()
        };
        let travel = Curve::read(&self.file, &columns).ok()?;
        Some(area * middle_slope(&travel, stats.proof_stress.unwrap_or(stats.greatest_stress))?)
    }
}

pub fn main(options: &Options) -> Result<()> {
    let (file, name) = (&options.file, options.file.file_stem().unwrap_or_default().display());
    let how = StatsOptions { kind: options.kind, ..StatsOptions::default() };
    let (curve, stats) = measure::read_stats(file, &options.columns, &how)?;
    stats.warnings.iter().for_each(warn);
    if About::read(file).is_ok_and(|about| !about.law.is_mises()) {
        warn("this run is a crystal's, and the constants that are fitted are those of von Mises");
    }
    ensure!(!stats.has_doubtful_units, "the curve's units are in doubt, so it is not fitted");
    let data = Features::new(&curve, &stats).with_context(|| file.display().to_string())?;
    let young = options.young.unwrap_or(data.slope.value);
    tdp::Material::from_constants(&[young, options.poisson, 1.0, 0.0, 0.0])?;

    let (engine, area) = (options.engine(), curve.taken.stress.over);
    let (across, bands) = if engine.solver == Solver::Fenicsx { (8.0, 100) } else { (5.0, 40) };
    let specimen = Specimen::new(&options.dimensions, area, across);
    ensure!(
        options.machine_stiffness.is_none() || !specimen.is_the_papers || area.is_none(),
        "--machine-stiffness counts against the specimen's own, so give its --width and --length, or its --mesh"
    );
    let (mut frame, mut inputs) = specimen.frame()?;
    let mut notes = Vec::new();
    frame.machine = options.machine_stiffness;
    let is_known = frame.machine.is_none() && !specimen.is_the_papers;
    let has_own_slope = options.young.is_some() || !curve.taken.is_from_travel();
    if let Some(both) = (is_known && has_own_slope)
        .then(|| options.stiffness_at_the_crosshead(&curve, &stats))
        .flatten()
    {
        let compliance = both.recip() - (young * frame.shape).recip();
        frame.machine = (compliance * both > 0.02).then(|| round(compliance.recip(), 3));
        notes.push(format!(
            "the file's travel gives a stiffness of {} for the machine and the specimen together",
            short(both)
        ));
    }
    if let Some(area) =
        area.filter(|area| !specimen.is_the_papers && (frame.section / area - 1.0).abs() > 0.05)
    {
        notes.push(format!(
            "the simulated section is {}, and --area is {}",
            short(frame.section),
            short(area)
        ));
    }
    notes.extend((!has_own_slope).then(|| {
        "the strain is from the machine's travel, so the curve cannot determine E; give --young"
            .into()
    }));

    inputs.push(curve_file(file));
    let names =
        FILES.map(String::from).into_iter().chain(page::FIGURES.map(|name| format!("{name}.svg")));
    let plan = Plan::new(Work::Fit, names, &inputs);
    let mut folder = options.destination.claim(Path::new(&format!("results/{name}-fit")), &plan)?;

    let problem = Problem {
        data: &data,
        frame,
        young: options.young,
        poisson: options.poisson,
        law: options.law,
    };
    let search = search::run(&problem, &specimen, &engine, options.bands.unwrap_or(bands))?;
    let mut outcome = Outcome::new(&problem, &specimen, &search, &stats);
    outcome.notes.extend(notes);
    let json = serde_json::to_string_pretty(&outcome)?;
    let text = outcome.notes.iter().map(|note| format!("Note: {note}.\n")).collect::<String>();
    let facts = aligned(&[curve.taken.facts(), outcome.facts()].concat());
    print(if options.json { json.clone() } else { format!("{facts}\n\n{}\n{text}", outcome.card) });

    let mut files =
        page::page(&name.to_string(), &outcome, &search, (&curve, &stats, &data))?.files();
    files.extend([("fit.json".into(), json + "\n"), ("material.inp".into(), outcome.card)]);
    match specimen.deck(&search.estimate.constants, &frame, data.flow.end()) {
        Ok(deck) => files.extend(deck.files()),
        Err(error) => warn(format!("there is no deck of the whole test: {error:#}")),
    }
    folder.clear()?;
    files.iter().try_for_each(|(name, text)| folder.write(name, text))?;
    eprintln!("The page, the card and a deck of the whole test are in {}", folder.path().display());
    Ok(())
}
