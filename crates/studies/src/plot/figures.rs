//! The paper's figures.

use super::canvas::Figure;
use super::chart::{Chart, Mark};
use super::map::Map;
use super::view::{Outline, View};
use tdp_base::Result;
use tdp_base::sample::{Gaussian, range};
use tdp_base::text::short;
use tdp_curves::curve::Curve;
use tdp_curves::distribution::PowerLaw;
use tdp_curves::stats::Stats;
use tdp_runs::bands::{Axis, Band, Bands};
use tdp_runs::results::History;

pub fn tensile_curves(curves: &[(String, &Curve)]) -> Result<Figure> {
    let mut chart = Chart::new("Strain (%)", "Stress");
    for (label, curve) in curves {
        // A run's first row is its first increment, from rest.
        chart = chart.with(label, Mark::Line, std::iter::once((0.0, 0.0)).chain(curve.points()));
    }
    Ok(Figure::new("curve", "The tensile curve.", chart.svg()?))
}

/// The centres of `bins` equal bins from `low` to `high`, and the share of the values in each.
pub fn histogram(
    values: &[f64],
    [low, high]: [f64; 2],
    bins: usize,
) -> impl Iterator<Item = (f64, f64)> {
    let (width, mut shares) = ((high - low) / bins as f64, vec![0.0; bins]);
    for value in values {
        shares[(((value - low) / width) as usize).min(bins - 1)] += 1.0 / values.len() as f64;
    }
    shares.into_iter().enumerate().map(move |(i, share)| (low + (i as f64 + 0.5) * width, share))
}

fn grid([low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..=200).map(move |i| low + (high - low) * f64::from(i) / 200.0)
}

fn bell(name: &str, what: &str, values: &[f64], fit: Option<&Gaussian>) -> Result<Option<Figure>> {
    if values.is_empty() {
        return Ok(None);
    }
    let [low, high] = range(values.iter().copied());
    let margin = 0.1 * (high - low).max(0.1 * high);
    let (span, bins) = (
        [low - margin, high + margin],
        ((1.5 * (values.len() as f64).sqrt()) as usize).clamp(5, 40),
    );
    let width = (span[1] - span[0]) / bins as f64;
    // A Gaussian much narrower than a bin would dwarf the bars.
    let fit = fit.filter(|fit| fit.deviation > Some(width / 4.0));
    let chart = Chart::new(what, "Probability density")
        .with(
            &format!("{} events", values.len()),
            Mark::Bars(width),
            histogram(values, span, bins).map(|(x, share)| (x, share / width)),
        )
        .with("Gaussian", Mark::Line, grid(span).filter_map(|x| Some((x, fit?.density(x)?))));
    Ok(Some(Figure::new(name, format!("{what}."), chart.svg()?)))
}

/// The density of the values from `least` on, in bins that grow in proportion.
pub fn log_density(values: &[f64], least: f64) -> Option<Vec<(f64, f64)>> {
    let logs: Vec<f64> = values.iter().filter(|&&x| x >= least).map(|x| x.ln()).collect();
    let span = [least.ln(), range(logs.iter().copied())[1]];
    let bins = ((logs.len() as f64).sqrt() as usize).clamp(4, 30);
    let half = Some((span[1] - span[0]) / (2 * bins) as f64)
        .filter(|half| half.is_finite() && *half > 0.0)?;
    let dot = |(t, share): (f64, f64)| (t.exp(), share / ((t + half).exp() - (t - half).exp()));
    Some(histogram(&logs, span, bins).map(dot).collect())
}

/// On logarithmic axes: all `values` from the fit's lower bound on, and the fit over its range.
fn tail(what: &str, values: &[f64], fit: &PowerLaw) -> Option<Chart> {
    let (dots, count) =
        (log_density(values, fit.xmin)?, values.iter().filter(|&&x| x >= fit.xmin).count());
    let share = fit.count as f64 / count as f64;
    let line = grid([fit.xmin.ln(), fit.cut.ln()])
        .filter_map(|t| Some((t.exp(), share * fit.density(t.exp())?)));
    let chart = Chart::new(what, "Probability density").logarithmic();
    let chart = chart.with(&format!("{count} events"), Mark::Dots, dots);
    Some(chart.with(&format!("exponent {}", fit.describe()), Mark::Line, line))
}

pub fn drops(stats: &Stats) -> Result<Vec<Figure>> {
    let sizes = stats.sizes();
    let large = Vec::from_iter(stats.large_drops.iter().map(|drop| drop.size));
    let mut figures = Vec::new();
    if let Some(chart) = tail("Stress drop", &sizes, &stats.small) {
        let caption = format!(
            "All stress drops, with the truncated power law fitted below {}.",
            short(stats.small.cut)
        );
        figures.push(Figure::new("drops", caption, chart.svg()?));
    }
    figures.extend(bell("large-drops", "Large stress drop", &large, Some(&stats.large))?);
    Ok(figures)
}

pub fn bands(bands: &Bands) -> Result<Vec<Figure>> {
    let of = |value: &dyn Fn(&Band) -> Option<f64>| {
        bands.bands.iter().filter_map(value).collect::<Vec<f64>>()
    };
    let mut figures = Vec::new();
    figures.extend(bell(
        "band-width",
        "Band width / L",
        &of(&|band| Some(band.width)),
        Some(&bands.width),
    )?);
    let strains = of(&|band| Some(band.plastic_strain / bands.threshold));
    figures.extend(bell(
        "band-strain",
        "Band plastic strain / Δp_min",
        &strains,
        Some(&bands.plastic_strain),
    )?);
    figures.extend(bell(
        "band-angle",
        "Band angle to the axis (°)",
        &of(&|band| Some(band.angle)),
        None,
    )?);
    if let Some(chart) = tail("Distance / L", &of(&|band| band.distance), &bands.distance) {
        figures.push(Figure::new(
            "band-distance",
            "Distance between successive bands.",
            chart.svg()?,
        ));
    }
    Ok(figures)
}

/// A strain, in per cent, on the faces that are seen along the specimen's thickness.
pub fn field(history: &History, values: &[f64], label: &'static str) -> Result<String> {
    field_in(&View::of(&history.aligned), history, values, label)
}

pub fn field_in(
    view: &View,
    history: &History,
    values: &[f64],
    label: &'static str,
) -> Result<String> {
    map(view, history, &Vec::from_iter(values.iter().map(|value| 100.0 * value)), label)
}

pub fn map(view: &View, history: &History, values: &[f64], label: &'static str) -> Result<String> {
    let [along, across] = history.frame.coordinates();
    let cell = |(element, outline): &(usize, Outline)| (outline.clone(), values[*element]);
    let cells = view.faces.iter().map(cell).collect();
    Map { labels: [along, across, label], extent: view.extent, to_scale: true, cells }.svg()
}

/// For these shares of the run's duration.
pub fn space_time(history: &History, axis: &Axis, shares: [f64; 2]) -> Result<Figure> {
    const ROWS: usize = 150;
    const COLUMNS: usize = 300;
    let [start, end] = history.times;
    let [start, end] = shares.map(|share| start + share * (end - start).max(f64::MIN_POSITIVE));
    // Each cell shows the largest Δp in it, so that one increment among thousands stays visible.
    let rows = history.last_increment.clamp(1, ROWS);
    let mut largest = vec![[0f64; COLUMNS]; rows];
    for event in history.events.iter().filter(|event| (start..=end).contains(&event.time)) {
        let row = ((event.time - start) / (end - start) * rows as f64 - 1e-6) as usize;
        let row = &mut largest[row.min(rows - 1)];
        for ([from, to], dp) in axis.profile(event) {
            let [from, to] = [from, to].map(|x| (x * COLUMNS as f64).round() as usize);
            row[from..to].iter_mut().for_each(|cell| *cell = cell.max(dp));
        }
    }
    let mut cells = Vec::new();
    for (row, values) in largest.iter().enumerate() {
        let [early, late] =
            [row, row + 1].map(|row| start + (end - start) * row as f64 / rows as f64);
        let mut to = 0.0;
        for run in values.chunk_by(|a, b| a == b) {
            let from = to;
            to += run.len() as f64 / COLUMNS as f64;
            cells.extend((run[0] > 0.0).then(|| {
                (vec![(from, early), (to, early), (to, late), (from, late)], 100.0 * run[0])
            }));
        }
    }
    let map = Map {
        labels: ["Position / L", "Time", "Δp (%)"],
        extent: [[0.0, 1.0], [start, end]],
        to_scale: false,
        cells,
    };
    Ok(Figure::new(
        "space-time",
        "Where and when the specimen flows along its length. Each dash is an event.",
        map.svg()?,
    ))
}
