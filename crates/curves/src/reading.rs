//! Makes a record into a test: without its slack and its break, and known as measured or simulated.

use crate::curve::Curve;
use crate::elastic::{Line, initial_slope};
use crate::ends;
use crate::increments::Increments;
use serde::Serialize;

tdp_base::choices! {
    #[derive(Serialize)]
    #[serde(rename_all = "lowercase")]
    pub enum Kind {
        /// The paper's stress drop: E Δε less the change of stress, in one row
        Simulated = "simulated",
        /// A drop runs from a peak to its valley
        Measured = "measured",
    }
}

/// The rows that are no part of the test, as points for a plot.
#[derive(Default)]
pub struct LeftOut {
    pub slack: Vec<(f64, f64)>,
    pub after_the_break: Vec<(f64, f64)>,
}

pub struct Reading {
    pub kind: Kind,
    pub line: Option<Line>,
    /// The curve's own elastic slope.
    pub slope: Option<f64>,
    pub left_out: LeftOut,
    pub warnings: Vec<String>,
}

impl Reading {
    /// Trims the curve in place. A compression test is turned into a tensile one.
    pub fn new(curve: &mut Curve, kind: Option<Kind>) -> Self {
        curve.make_tensile();
        let kind = kind.or(curve.is_of_a_run.then_some(Kind::Simulated));
        let (mut left_out, mut warnings) = (LeftOut::default(), Vec::new());
        let may_trim = kind != Some(Kind::Simulated);
        if let Some(end) = may_trim.then(|| ends::find(curve)).flatten() {
            left_out.after_the_break = curve.remove(end.row + 1..curve.strain.len());
            warnings.extend(end.starts_again.then(|| {
                format!("another test follows the first {} rows, and is left out", end.row + 1)
            }));
        }
        let mut line = Line::find(curve);
        if let Some(line) = line.as_mut().filter(|_| may_trim) {
            left_out.slack = curve.remove(0..line.slack(curve));
            line.rows =
                line.rows.start - left_out.slack.len()..line.rows.end - left_out.slack.len();
        }

        // A simulation's first rows are its most exact, unless flow starts among them.
        let straight = line.as_ref().map(|line| line.slope);
        let agrees = |slope: &f64| straight.is_none_or(|own| (slope / own - 1.0).abs() < 0.02);
        let early =
            initial_slope(curve, line.as_ref()).filter(|slope| curve.is_of_a_run || agrees(slope));
        let exact = early.or(straight);
        let kind = match (kind, exact) {
            _ if line.is_none() && kind.is_none() => Kind::Simulated,
            (None, Some(slope)) if !Increments::new(curve, slope, exact).are_bursts(curve) => {
                Kind::Measured
            }
            (kind, _) => kind.unwrap_or(Kind::Simulated),
        };
        if let Some(line) = line.as_mut()
            && (kind == Kind::Measured || !left_out.slack.is_empty())
        {
            let origin = std::mem::take(&mut line.origin);
            curve.strain.iter_mut().for_each(|strain| *strain -= origin);
            let points = left_out.slack.iter_mut().chain(&mut left_out.after_the_break);
            points.for_each(|point| point.0 -= 100.0 * origin);
        }
        let slope = if kind == Kind::Measured { straight } else { exact };
        Self { kind, line, slope, left_out, warnings }
    }
}
