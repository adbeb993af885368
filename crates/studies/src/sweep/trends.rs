//! What a sweep measures in each case, as a table and a page.

use super::cases::Case;
use crate::plot::page::{INDEX, Page};
use crate::plot::{Chart, Figure, Mark, figures};
use std::collections::BTreeSet;
use tdp_base::text::{exact, round, short, to_csv};
use tdp_base::{Context, Result};
use tdp_curves::curve::{Columns, Curve};
use tdp_curves::stats::StatsOptions;
use tdp_runs::bands::BandOptions;
use tdp_runs::measure::{self, Recorded};

const TABLE: &str = "sweep.csv";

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

pub struct Trends {
    /// Each with its name.
    pub files: Vec<(String, String)>,
    pub text: String,
    /// Each trend's name, with its value in each case that has enough events for it.
    pub columns: Vec<(&'static str, Vec<Option<f64>>)>,
    pub figures: Vec<Figure>,
    pub warnings: BTreeSet<String>,
}

/// Every name that they may have.
pub fn names() -> impl Iterator<Item = String> {
    let plots =
        TRENDS.iter().filter(|trend| !trend.1.is_empty()).map(|trend| trend.0).chain(["curve"]);
    plots.map(|name| format!("{name}.svg")).chain([TABLE, INDEX].map(Into::into))
}

struct Measured {
    value: f64,
    curve: Curve,
    /// In the order of [`TRENDS`].
    trends: [Option<f64>; TRENDS.len()],
    warnings: Vec<String>,
}

fn measure(case: &Case, stats: &StatsOptions, bands: &BandOptions) -> Result<Measured> {
    let (curve, stats) =
        Recorded::read(&case.folder, &Columns::default())?.however_coarse().into_stats(stats)?;
    let bands = measure::fields(&case.folder, bands)?
        .and_then(|fields| fields.bands)
        .context("the run has no fields")?;
    let count = |count: usize| Some(count as f64);
    let trends = [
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
    Ok(Measured { value: case.value, curve, trends, warnings: stats.warnings })
}

pub fn find(
    name: &str,
    cases: &[&Case],
    stats: &StatsOptions,
    bands: &BandOptions,
) -> Result<Trends> {
    let measured: Vec<_> =
        cases.iter().map(|case| measure(case, stats, bands)).collect::<Result<_>>()?;
    let table = |cell: fn(Option<f64>) -> String| {
        let header =
            std::iter::once(name).chain(TRENDS.map(|trend| trend.0)).map(str::to_owned).collect();
        let rows = measured
            .iter()
            .map(|case| std::iter::once(exact(case.value)).chain(case.trends.map(cell)).collect());
        std::iter::once(header).chain(rows).collect::<Vec<Vec<String>>>()
    };
    let csv = to_csv(table(|value| value.map(|value| exact(round(value, 7))).unwrap_or_default()))?;
    let warnings: BTreeSet<String> =
        measured.iter().flat_map(|case| case.warnings.clone()).collect();

    let mut page = Page::new(&format!("Sweep of {name}"));
    let shown = table(|value| value.map_or("-".into(), short));
    page.table(&shown);
    page.note("A dash stands where a case has too few events; `tdp stats` and `tdp bands` on its folder give the reason.");
    warnings.iter().for_each(|warning| page.note(&format!("Warning: {warning}.")));
    let curves: Vec<_> = measured.iter().map(|case| (exact(case.value), &case.curve)).collect();
    let mut figures = vec![figures::tensile_curves(&curves)?];
    for (column, (trend, label)) in TRENDS.into_iter().enumerate() {
        let points: Vec<_> =
            measured.iter().filter_map(|case| Some((case.value, case.trends[column]?))).collect();
        if !label.is_empty() && !points.is_empty() {
            figures.push(Figure::new(
                trend,
                format!("{label} against {name}."),
                Chart::new(name, label).with("", Mark::Joined, points).svg()?,
            ));
        }
    }
    figures.iter().for_each(|figure| page.figures([figure.clone()]));
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&shown[0])
            .map(|(cell, title)| format!("{cell:>0$}", title.len().max(7)));
        cells.collect::<Vec<_>>().join("  ")
    };
    let text = shown.iter().map(line).collect::<Vec<_>>().join("\n");
    let column = |(i, trend): (usize, (&'static str, _))| {
        (trend.0, measured.iter().map(|case| case.trends[i]).collect())
    };
    let columns = TRENDS.into_iter().enumerate().map(column).collect();
    let files = [(TABLE.into(), csv)].into_iter().chain(page.files()).collect();
    Ok(Trends { files, text, columns, figures, warnings })
}
