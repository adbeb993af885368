use super::run::summarise;
use crate::analysis::bands::BandOptions;
use crate::analysis::stats::StatsOptions;
use crate::calculix::interrupted;
use crate::calculix::job::{Choices, Job};
use crate::calculix::solver::{self, SolverOptions, cores};
use crate::curve::{Columns, Curve};
use crate::deck::test::Test;
use crate::files;
use crate::plot::page::Page;
use crate::plot::{Chart, Figure, Mark, figures};
use crate::results::About;
use crate::text::{exact, finite, positive, print, round, short, warn};
use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use indicatif::{MultiProgress, ProgressBar};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

#[derive(Clone, Copy, ValueEnum)]
enum Parameter {
    Threshold,
    Hardening,
    Poisson,
    /// h/L
    Size,
    Increment,
    GaugeLength,
}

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
    /// Cases to run side by side [default: the cores]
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
    solver: SolverOptions,
}

/// Each column of the table after the parameter: its name, and its plot's label if it has one.
const TRENDS: [(&str, &str); 10] = [
    ("yield_stress", "Effective yield stress"),
    ("plateau", "First plateau"),
    ("large_drops", ""),
    ("serrations", "Number of serrations"),
    ("mean_drop", "Mean large drop"),
    ("alpha", "Exponent of small drops"),
    ("bands", ""),
    ("band_strain", "Band plastic strain"),
    ("band_width", "Band width / L"),
    ("band_angle", ""),
];

struct Case {
    value: f64,
    folder: PathBuf,
}

impl Case {
    fn is_complete(&self) -> bool {
        About::read(&self.folder).is_ok_and(|about| about.status == "complete")
    }
}

impl Parameter {
    fn set(self, test: &Test, value: f64) -> Result<Test> {
        let mut test = test.clone();
        let geometric = matches!(self, Self::Size | Self::GaugeLength);
        ensure!(
            !geometric || test.specimen.mesh.is_none(),
            "a given --mesh has a fixed size and length"
        );
        ensure!(
            value > 0.0 || !geometric && !matches!(self, Self::Increment),
            "it must be positive"
        );
        match self {
            Self::Threshold => test.material.threshold = value,
            Self::Hardening => test.material.hardening = value,
            Self::Poisson => test.material.poisson = value,
            Self::Size => test.specimen.size = Some(value),
            Self::Increment => test.loading.increment = value,
            Self::GaugeLength => test.specimen.gauge_length = Some(value),
        }
        Ok(test)
    }
}

pub fn main(options: &Options) -> Result<()> {
    let name = options
        .vary
        .to_possible_value()
        .map(|value| value.get_name().to_owned())
        .unwrap_or_default();
    let folder = options.out.clone().unwrap_or_else(|| format!("results/sweep-{name}").into());
    let mut values = options.values.clone();
    values.sort_by(f64::total_cmp);
    values.dedup();
    let cases: Vec<Case> = values
        .iter()
        .map(|&value| Case { value, folder: folder.join(format!("{name}-{}", exact(value))) })
        .collect();

    // Every deck is made before anything runs or is written, so that a bad value costs nothing.
    let mut pending = Vec::new();
    for case in cases.iter().filter(|case| options.overwrite || !case.is_complete()) {
        let deck = options.vary.set(&options.test, case.value).and_then(|test| test.deck());
        pending.push((case, deck.with_context(|| format!("{name} {}", exact(case.value)))?));
    }
    claim(&folder, &json!({ "format": 1, "vary": name, "test": options.test }), options.overwrite)?;
    let mut jobs = Vec::new();
    for (case, deck) in &pending {
        deck.warnings
            .iter()
            .for_each(|warning| warn(format!("{name} {}: {warning}", exact(case.value))));
        jobs.push((*case, Job::new(&deck.write(&case.folder.join("deck"))?, &Choices::default())?));
    }
    print(format!("{} cases to run, {} already complete", jobs.len(), cases.len() - jobs.len()));
    let failures = run_side_by_side(options, jobs)?;

    let complete: Vec<&Case> = cases.iter().filter(|case| case.is_complete()).collect();
    if !complete.is_empty() {
        write_trends(options, &name, &complete, &folder)?;
    }
    ensure!(
        !interrupted(),
        "interrupted, with {} of {} cases complete; the same command resumes",
        complete.len(),
        cases.len()
    );
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(())
}

/// Marks the folder as this sweep's, unless it holds something else.
fn claim(folder: &Path, sweep: &Value, overwrite: bool) -> Result<()> {
    let path = folder.join("sweep.json");
    let earlier: Option<Value> =
        std::fs::read(&path).ok().and_then(|text| serde_json::from_slice(&text).ok());
    if earlier.as_ref() != Some(sweep) && !files::is_free(folder) {
        if !overwrite {
            bail!(
                "{} holds other results, or a sweep with other flags; choose another --out, or pass --overwrite",
                folder.display()
            );
        }
        // The other sweep's cases must not pass for finished ones of this.
        for entry in std::fs::read_dir(folder)?
            .flatten()
            .filter(|entry| earlier.is_some() && entry.path().join("deck").is_dir())
        {
            let _ = std::fs::remove_file(entry.path().join(crate::results::ABOUT));
        }
    }
    files::create_folder(folder)?;
    files::write(&path, serde_json::to_string_pretty(sweep)? + "\n")
}

/// Returns why each failed case failed.
fn run_side_by_side(options: &Options, jobs: Vec<(&Case, Job)>) -> Result<Vec<String>> {
    if jobs.is_empty() {
        return Ok(Vec::new());
    }
    let workers = options.jobs.map_or(cores(), usize::from).min(jobs.len());
    // The cases differ only in their numbers and sizes, so the largest one's needs serve all.
    let (_, largest) = jobs.iter().max_by_key(|(_, job)| job.needs.nodes).unwrap_or(&jobs[0]);
    let solver = solver::prepare(&options.solver, &largest.needs, workers)?;
    let (queue, bars) = (Mutex::new(jobs.iter()), MultiProgress::new());
    let work = || {
        let next = || queue.lock().ok()?.next().filter(|_| !interrupted());
        let run = |(case, job): &(&Case, Job)| {
            let label = case.folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let result = job.run(
                &solver,
                &case.folder,
                &bars.add(ProgressBar::new(0).with_prefix(label.clone())),
            );
            let failure = result.and_then(|ending| {
                summarise(&case.folder, &ending).and(ending.failure.map_or(Ok(()), Err))
            });
            failure.err().map(|error| format!("{label}: {error:#}"))
        };
        std::iter::from_fn(next).filter_map(run).collect::<Vec<_>>()
    };
    Ok(std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|_| vec!["a worker panicked".into()]))
            .collect()
    }))
}

/// A case's curve, and its values in the order of [`TRENDS`].
fn measure(options: &Options, case: &Case) -> Result<(Curve, [Option<f64>; TRENDS.len()])> {
    let settings = StatsOptions { xmin: options.xmin, cut: options.cut, ..StatsOptions::default() };
    let (curve, _, stats) = super::stats::analyse(&case.folder, &Columns::default(), &settings)?;
    let bands = super::bands::analyse(&case.folder, &options.bands)?
        .and_then(|found| found.2)
        .context("the run has no fields")?;
    let count = |count: usize| Some(count as f64);
    let values = [
        stats.yield_stress,
        stats.plateau.stress,
        count(stats.large.count),
        count(stats.serrations),
        stats.large.mean,
        stats.small.alpha,
        count(bands.bands.len()),
        bands.plastic_strain.mean.map(|factor| factor * bands.threshold),
        bands.width.mean,
        bands.median_angle,
    ];
    Ok((curve, values))
}

fn write_trends(options: &Options, name: &str, cases: &[&Case], folder: &Path) -> Result<()> {
    let measured: Vec<_> = cases
        .iter()
        .map(|case| Ok((case.value, measure(options, case)?)))
        .collect::<Result<_>>()?;
    let table = |cell: fn(Option<f64>) -> String| {
        let header =
            std::iter::once(name).chain(TRENDS.map(|trend| trend.0)).map(str::to_owned).collect();
        let rows = measured.iter().map(|(value, (_, values))| {
            std::iter::once(exact(*value)).chain(values.map(cell)).collect()
        });
        std::iter::once(header).chain(rows).collect::<Vec<Vec<String>>>()
    };
    let csv = table(|value| value.map(|value| exact(round(value, 7))).unwrap_or_default());
    files::write(
        &folder.join("sweep.csv"),
        csv.iter().map(|row| row.join(",") + "\n").collect::<String>(),
    )?;

    let mut page = Page::new(&format!("Sweep of {name}"));
    let shown = table(|value| value.map_or("-".into(), short));
    page.table(&shown);
    page.note("A dash stands where a case has too few events; `tdp stats` and `tdp bands` on its folder give the reason.");
    let curves: Vec<_> =
        measured.iter().map(|(value, (curve, _))| (exact(*value), curve)).collect();
    page.figures([figures::tensile_curves(&curves)?]);
    for (column, (trend, label)) in TRENDS.into_iter().enumerate() {
        let points: Vec<_> = measured
            .iter()
            .filter_map(|(value, (_, values))| Some((*value, values[column]?)))
            .collect();
        if !label.is_empty() && !points.is_empty() {
            page.figures([Figure::new(
                trend,
                format!("{label} against {name}."),
                Chart::new(name, label).with("", Mark::Joined, points).svg()?,
            )]);
        }
    }
    for row in &shown {
        print(
            row.iter()
                .zip(&shown[0])
                .map(|(cell, title)| format!("{cell:>0$}", title.len().max(7)))
                .collect::<Vec<_>>()
                .join("  "),
        );
    }
    print(format!("Report: {}", page.write(folder)?.display()));
    Ok(())
}
