//! The statistics of a curve or a run, with what the run knows of itself.

use crate::analysis::bands::{Axis, BandOptions, Bands};
use crate::analysis::stats::{Stats, StatsOptions};
use crate::curve::{Columns, Curve};
use crate::inp::input::Input;
use crate::mesh;
use crate::results::{About, History, MESH, read_bursts, read_curve, read_rows};
use crate::specimen::{Overrides, Setup, mount};
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::path::Path;

/// With more of its increments left out than this share, a curve's drops are merged.
const MOST_SKIPPED: f64 = 0.2;

pub const CLASSICAL: &str =
    "with dp_min = 0 the flow is smooth, and a drop is only the plastic strain of an increment";

pub fn read_stats(
    path: &Path,
    columns: &Columns,
    options: &StatsOptions,
) -> Result<(Curve, Stats)> {
    let (mut curve, about) = read_curve(path, columns)?;
    let stats = stats(path, &mut curve, about.as_ref(), options)
        .with_context(|| path.display().to_string())?;
    Ok((curve, stats))
}

/// `path` is the run's folder, or the curve's file.
pub fn stats(
    path: &Path,
    curve: &mut Curve,
    about: Option<&About>,
    options: &StatsOptions,
) -> Result<Stats> {
    let Some(about) = about else { return Stats::new(curve, options, None) };
    let About { skipped, increments, .. } = *about;
    let thinned = format!(
        "the curve skips {skipped} of {increments} increments, as FREQUENCY or TIME POINTS asked, so its drops are merged"
    );
    ensure!(
        skipped as f64 <= MOST_SKIPPED * increments as f64,
        "{thinned}, and it has no statistics"
    );
    if !curve.has_events {
        curve.elastic = elastic_rows(path)?;
    }
    let mut stats = Stats::new(curve, options, about.modulus())?;
    if about.start_time.is_some() {
        stats.forget_the_start("unknown: the curve starts at a restart");
    }
    stats.warnings.extend((skipped > 0).then_some(thinned));
    if about.is_classical() {
        stats.warnings.push(CLASSICAL.into());
    } else if about.material().is_some() {
        let unstored =
            about.setup.axis.is_none().then(|| found_again(path, &about.setup)).flatten();
        stats.warnings.extend(unstored.as_ref().unwrap_or(&about.setup).coarse_mesh());
    }
    Ok(stats)
}

/// Empty if the run recorded no bursts.
fn elastic_rows(folder: &Path) -> Result<Vec<bool>> {
    let Some(bursts) = read_bursts(folder)? else { return Ok(Vec::new()) };
    let flowing: HashSet<usize> = bursts.iter().map(|burst| burst.increment).collect();
    Ok(read_rows(folder)?.iter().map(|row| !flowing.contains(&row.increment)).collect())
}

/// A folder of version 0.1.0 does not have the size of its elements, but it has the mesh.
fn found_again(folder: &Path, setup: &Setup) -> Option<Setup> {
    let mesh = mesh::inp::read(&Input::read(&folder.join(MESH)).ok()?).ok()?;
    let flags =
        Overrides { axis: Some([1.0, 0.0, 0.0]), gauge: setup.gauge.map(Vec::from), section: None };
    Some(mount(&mesh, &flags).ok()?.layout.setup())
}

pub struct Fields {
    pub history: History,
    pub axis: Axis,
    /// Only in a tensile test of a tdp material.
    pub bands: Option<Bands>,
}

/// `None` if the run recorded none.
pub fn fields(folder: &Path, options: &BandOptions) -> Result<Option<Fields>> {
    let about = About::read(folder)?;
    let Some(history) = History::read(folder, &about)? else { return Ok(None) };
    let axis = Axis::new(&history.aligned, about.setup.gauge, options.line)?;
    let material = about.material().filter(|_| about.setup.no_curve.is_none());
    let bands =
        material.map(|material| Bands::new(&history, &axis, &material, options.least_strain));
    Ok(Some(Fields { history, axis, bands }))
}
