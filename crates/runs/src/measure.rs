//! The statistics of a curve or a run, with what the run knows of itself.

use crate::bands::{Axis, BandOptions, Bands};
use crate::results::{About, History, MESH, read_bursts, read_curve, read_rows};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use tdp_base::{Context, Error, Result, ensure};
use tdp_curves::curve::{Columns, Curve};
use tdp_curves::stats::{Stats, StatsOptions};
use tdp_specimen::detection::{Overrides, Setup, grip};
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh;

/// With more of its increments left out than this share, a curve's drops are merged.
const MOST_SKIPPED: f64 = 0.2;

const TOO_COARSE: &str = "the increments are over half of dp_min, so the drops measure them and not the material; keep them under 5% of it";

pub const CLASSICAL: &str =
    "with dp_min = 0 the flow is smooth, and a drop is only the plastic strain of an increment";

/// A curve, with all that its run knows of it. Nothing more is read from the disk, so it stays
/// true when its folder is used again.
#[derive(Clone)]
pub struct Recorded {
    pub curve: Curve,
    /// The file or the folder that it was read from, and how.
    pub source: Option<(PathBuf, Columns)>,
    pub about: Option<About>,
    /// For each row, whether nothing flowed. Only the statistics need it.
    elastic: Result<Vec<bool>>,
    coarse_mesh: Option<String>,
    shows_coarse_drops: bool,
}

impl From<Curve> for Recorded {
    fn from(curve: Curve) -> Self {
        Self {
            curve,
            source: None,
            about: None,
            elastic: Ok(Vec::new()),
            coarse_mesh: None,
            shows_coarse_drops: false,
        }
    }
}

impl Recorded {
    /// `path` is a run's folder, a table or a workbook.
    pub fn read(path: &Path, columns: &Columns) -> Result<Self> {
        let (curve, about) = read_curve(path, columns)?;
        let own = match about {
            Some(about) => Self::of_run(path, curve, about),
            None => curve.into(),
        };
        Ok(Self { source: Some((path.into(), columns.clone())), ..own })
    }

    pub fn of_run(folder: &Path, curve: Curve, about: About) -> Self {
        let elastic =
            if curve.has_events { Ok(curve.elastic.clone()) } else { elastic_rows(folder) };
        let coarse_mesh = about.material().and_then(|_| {
            let unstored = about.setup.axis.is_none().then(|| found_again(folder, &about.setup));
            unstored.flatten().as_ref().unwrap_or(&about.setup).coarse_mesh()
        });
        Self {
            curve,
            source: None,
            about: Some(about),
            elastic,
            coarse_mesh,
            shows_coarse_drops: false,
        }
    }

    /// For a study, which may be of the increment's own effect: coarse ones then only get a warning.
    pub fn however_coarse(self) -> Self {
        Self { shows_coarse_drops: true, ..self }
    }

    /// The curve is trimmed in place, as by [`Stats::new`].
    pub fn stats(&mut self, options: &StatsOptions) -> Result<Stats> {
        let Some(about) = &self.about else { return Stats::new(&mut self.curve, options, None) };
        let About { skipped, increments, .. } = *about;
        let thinned = format!(
            "the curve skips {skipped} of {increments} increments, as FREQUENCY or TIME POINTS asked, so its drops are merged"
        );
        ensure!(
            skipped as f64 <= MOST_SKIPPED * increments as f64,
            "{thinned}, and it has no statistics"
        );
        ensure!(!about.too_coarse || self.shows_coarse_drops, "{TOO_COARSE}");
        self.curve.elastic = self.elastic.clone()?;
        let mut stats = Stats::new(&mut self.curve, options, about.modulus())?;
        if about.start_time.is_some() {
            stats.forget_the_start("unknown: the curve starts at a restart");
        }
        stats.warnings.extend((skipped > 0).then_some(thinned));
        stats.warnings.extend(about.too_coarse.then(|| TOO_COARSE.into()));
        let classical = about.is_classical().then(|| CLASSICAL.into());
        stats.warnings.extend(classical.or(self.coarse_mesh.clone()));
        Ok(stats)
    }

    /// The trimmed curve, and its statistics. An error names the file.
    pub fn into_stats(mut self, options: &StatsOptions) -> Result<(Curve, Stats)> {
        let stats = self.stats(options).map_err(|error| self.blame(error))?;
        Ok((self.curve, stats))
    }

    /// Puts the file's name before an error that its contents caused.
    pub fn blame(&self, error: Error) -> Error {
        match &self.source {
            Some((path, _)) => error.context(path.display()),
            None => error,
        }
    }
}

/// With the default options.
pub fn read_stats(folder: &Path) -> Result<(Curve, Stats)> {
    Recorded::read(folder, &Columns::default())?.into_stats(&StatsOptions::default())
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
    let flags = Overrides { axis: Some([1.0, 0.0, 0.0]), gauge: setup.gauge, section: None };
    Some(grip(&mesh, &flags).ok()?.layout.setup())
}

pub struct Fields {
    pub history: History,
    pub axis: Axis,
    /// Only in a tensile test of a tdp material.
    pub bands: Option<Bands>,
}

/// `None` if the run recorded none.
pub fn fields(folder: &Path, options: &BandOptions) -> Result<Option<Fields>> {
    options.check()?;
    let about = About::read(folder)?;
    let Some(history) = History::read(folder, &about)? else { return Ok(None) };
    let axis = Axis::new(&history.aligned, about.setup.gauge, options.line)?;
    let material = about.material().filter(|_| about.setup.no_curve.is_none());
    let bands =
        material.map(|material| Bands::new(&history, &axis, &material, options.least_strain));
    Ok(Some(Fields { history, axis, bands }))
}

pub fn bands(folder: &Path, options: &BandOptions) -> Result<Bands> {
    fields(folder, options)?.and_then(|fields| fields.bands).with_context(|| {
        format!(
            "{} has no bands: they need a tensile test of a tdp material, and a run without --no-fields",
            folder.display()
        )
    })
}
