//! The finished runs, with their statistics.

use super::studies::{Setting, Study, THRESHOLD};
use std::path::{Path, PathBuf};
use tdp_base::text::{exact, round};
use tdp_base::{Context, Result};
use tdp_curves::curve::{Columns, Curve};
use tdp_curves::distribution::PowerLaw;
use tdp_curves::stats::{Stats, StatsOptions};
use tdp_runs::bands::{BandOptions, Bands};
use tdp_runs::measure::{self, Fields, Recorded};
use tdp_runs::results::{About, Status};

/// The paper's cut, and a lower bound above the noise of its increments. Both scale with Δp_min.
const BOUNDS: [f64; 2] = [0.01, 2.5];
const PLATEAU_END: f64 = 0.0017;

pub struct Run {
    name: String,
    values: Vec<(Study, f64)>,
    pub folder: PathBuf,
    pub about: About,
    pub curve: Curve,
    pub stats: Stats,
    pub bands: Bands,
}

impl Run {
    /// They are large, and so read only when they are drawn.
    pub fn fields(&self) -> Result<Fields> {
        measure::fields(&self.folder, &BandOptions::default())?.context("the run has no fields")
    }
}

pub struct Runs {
    runs: Vec<Run>,
    pub missing: Vec<String>,
}

impl Runs {
    pub fn read(parent: &Path, setting: &Setting) -> Result<Self> {
        let (mut runs, mut missing) = (Vec::new(), Vec::new());
        for case in setting.cases() {
            let folder = parent.join(&case.name);
            let Some(about) =
                About::read(&folder).ok().filter(|about| about.status == Status::Complete)
            else {
                missing.push(case.name);
                continue;
            };
            let threshold = about.parameters().map(|own| own.threshold).filter(|&own| own > 0.0);
            let scale = threshold.map_or(1.0, |own| own / THRESHOLD);
            let [xmin, cut] = BOUNDS.map(|bound| Some(round(bound * scale, 6)));
            let plateau_end = (scale == 1.0).then_some(PLATEAU_END);
            let options = StatsOptions { xmin, cut, plateau_end, ..StatsOptions::default() };
            let (curve, stats) = Recorded::read(&folder, &Columns::default())?
                .however_coarse()
                .into_stats(&options)?;
            let bands =
                measure::fields(&folder, &BandOptions::default())?.and_then(|own| own.bands);
            let bands = bands.with_context(|| format!("{} has no fields", folder.display()))?;
            runs.push(Run {
                name: case.name,
                values: case.values,
                folder,
                about,
                curve,
                stats,
                bands,
            });
        }
        Ok(Self { runs, missing })
    }

    pub fn named(&self, name: &str) -> Option<&Run> {
        self.runs.iter().find(|run| run.name == name)
    }

    /// In the order of their values.
    pub fn of(&self, study: Study) -> Vec<(f64, &Run)> {
        let value = |run: &Run| Some(run.values.iter().find(|own| own.0 == study)?.1);
        let mut found: Vec<_> =
            self.runs.iter().filter_map(|run| Some((value(run)?, run))).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found
    }
}

/// To three digits, or a dash.
pub fn shown(value: impl Into<Option<f64>>) -> String {
    let digits = |value: f64| if value.abs() >= 100.0 { 4 } else { 3 };
    value.into().map_or("–".into(), |value| exact(round(value, digits(value))))
}

pub fn exponent(fit: &PowerLaw) -> String {
    let value =
        fit.alpha.zip(fit.alpha_error).map(|(alpha, error)| format!("{alpha:.2} ± {error:.2}"));
    format!(
        "{} ({} on [{}, {}])",
        value.unwrap_or("–".into()),
        fit.count,
        exact(fit.xmin),
        exact(fit.cut)
    )
}

/// Rows of a quantity, the paper's value and ours.
pub fn beside(
    rows: impl IntoIterator<Item = (&'static str, &'static str, String)>,
) -> Vec<Vec<String>> {
    let header = ("", "The paper", "Ours".into());
    let rows = [header].into_iter().chain(rows);
    rows.map(|(what, theirs, ours)| vec![what.into(), theirs.into(), ours]).collect()
}
