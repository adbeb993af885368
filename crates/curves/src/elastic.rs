//! The straight part of a curve: its slope, its origin, and the proof stress that they give.

use crate::curve::Curve;
use std::ops::Range;
use tdp_base::sample::{mean, range};

const PROOF_STRAIN: f64 = 0.002;
/// Stretches are tried this share of the stress apart.
const STRIDE: f64 = 0.025;
/// A stretch grows while its scatter stays within this many times what it was.
const MOST_SCATTER: f64 = 1.5;
/// The stress is halved this often in the search for a low yield point.
const LOWEST: usize = 16;
/// A line found there must be this many times as steep.
const STEEPER: f64 = 1.1;

/// The slope of the first loading, up to a third of its greatest stress or to its first drop.
/// There is none if a steeper `line` ends before that.
pub fn initial_slope(curve: &Curve, line: Option<&Line>) -> Option<f64> {
    let loading = curve.loading();
    let peak = range(loading.first_stresses())[1];
    let mut highest = f64::NEG_INFINITY;
    let rising = loading.first_stresses().take_while(|&stress| {
        highest = highest.max(stress);
        stress < peak / 3.0 && stress > highest - 0.05 * peak
    });
    let count = rising.count().max(2);
    let has_yielded =
        |slope| line.is_some_and(|line| line.rows.end < count && line.slope > 1.001 * slope);
    mean_slope(curve, 0..count).filter(|&slope| !has_yielded(slope))
}

/// The mean slope of the first rise from 20% to 70% of `top`, for a travel: grips bed in as the
/// force grows, so that has no straight part.
pub fn middle_slope(curve: &Curve, top: f64) -> Option<f64> {
    let row = |share: f64| curve.stress.iter().position(|&stress| stress >= share * top);
    mean_slope(curve, row(0.2)?..row(0.7)?)
}

fn mean_slope(curve: &Curve, rows: Range<usize>) -> Option<f64> {
    let (strain, stress) = (curve.strain.get(rows.clone())?, curve.stress.get(rows)?);
    Some(moment(strain, stress) / moment(strain, strain))
        .filter(|slope| slope.is_finite() && *slope > 0.0)
}

fn moment(first: &[f64], second: &[f64]) -> f64 {
    let centres = (mean(first), mean(second));
    first.iter().zip(second).map(|(a, b)| (a - centres.0) * (b - centres.1)).sum()
}

#[derive(Clone)]
pub struct Line {
    pub slope: f64,
    /// The strain at no stress.
    pub origin: f64,
    pub rows: Range<usize>,
    /// The strain's standard deviation about the line.
    scatter: f64,
    /// The slope's standard error, as a share of it.
    error: f64,
}

impl Line {
    /// The steepest stretch of the first loading, grown for as long as it stays straight.
    pub fn find(curve: &Curve) -> Option<Self> {
        let rise = Rise::new(curve)?;
        // The yield stress may be far below the peak, and only a slope can tell where it is.
        let rough = rise.steepest(rise.peak(), 0.1, 0.0..1.0)?;
        let from_rest = || Self::from_rest(curve).filter(|own| own.slope > STEEPER * rough.slope);
        if let Some(low) = rise.low_line(&rough).or_else(from_rest) {
            return Some(low);
        }
        let top = rough.proof_stress(curve).unwrap_or(rise.peak());
        // A simulation's line is exact, and may end before a quarter of the way.
        let is_as_good =
            |own: &Line| own.slope >= rough.slope || own.scatter <= 1e3 * rough.scatter;
        let is_above = rough.rows.start > rise.row(top, 0.5);
        let short = rise.steepest(top, 0.25, 0.0..0.75).filter(|own| is_above || is_as_good(own));
        let short = short.unwrap_or(rough);
        // As in the standards, unless it has a toe or a knee in it.
        let long = rise.steepest(top, 0.45, 0.1..0.75);
        let core = long
            .filter(|long| long.slope > 0.95 * short.slope && long.scatter <= 8.0 * short.scatter);
        let core = core.unwrap_or(short);
        Some(rise.grown(core, top))
    }

    /// A run's first rows, if they are in line with the origin. Two are enough.
    fn from_rest(curve: &Curve) -> Option<Self> {
        let secant = |row: usize| curve.stress[row] / curve.strain[row];
        let rows =
            (0..curve.strain.len()).take_while(|&row| (secant(row) / secant(0) - 1.0).abs() < 1e-4);
        Self::through(curve, 0..rows.count()).filter(|_| curve.is_of_a_run)
    }

    /// The strain is fitted to the stress, since it is the coarser of the two.
    fn through(curve: &Curve, rows: Range<usize>) -> Option<Self> {
        let (strain, stress) = (curve.strain.get(rows.clone())?, curve.stress.get(rows.clone())?);
        let spread = moment(stress, stress);
        let compliance = moment(strain, stress) / spread;
        let origin = mean(strain) - compliance * mean(stress);
        let misses = strain.iter().zip(stress).map(|(e, s)| (e - origin - compliance * s).powi(2));
        let scatter = (misses.sum::<f64>() / (rows.len().max(3) - 2) as f64).sqrt();
        let (slope, error) = (compliance.recip(), scatter / spread.sqrt() / compliance);
        (slope.is_finite() && slope > 0.0).then_some(Self { slope, origin, rows, scatter, error })
    }

    pub fn plastic_strain(&self, curve: &Curve, row: usize) -> f64 {
        curve.strain[row] - self.origin - curve.stress[row] / self.slope
    }

    /// The magnitude of the stress at 0.2% plastic strain, if the first loading gets there.
    pub fn proof_stress(&self, curve: &Curve) -> Option<f64> {
        let loading = curve.loading();
        let plastic = |row| loading.direction(0) * self.plastic_strain(curve, row);
        let mut rows = self.rows.start + 1..loading.first_stresses().count();
        let row = rows.find(|&row| plastic(row) >= PROOF_STRAIN - 1e-12)?;
        let share = (PROOF_STRAIN - plastic(row - 1)) / (plastic(row) - plastic(row - 1));
        let [before, after] = [row - 1, row].map(|row| curve.stress[row].abs());
        Some(before + share.clamp(0.0, 1.0) * (after - before))
    }

    /// The rows in which the grips take up their play: those before the curve first meets the line.
    pub fn slack(&self, curve: &Curve) -> usize {
        let direction = curve.stress[self.rows.end - 1].signum();
        let lag = |row| -direction * self.plastic_strain(curve, row);
        let span = (curve.strain[self.rows.end - 1] - self.origin).abs();
        if lag(0) <= 0.02 * span + 3.0 * self.scatter {
            return 0;
        }
        let low = 0.3 * direction * curve.stress[self.rows.end - 1];
        let is_taut =
            |&row: &usize| lag(row) <= self.scatter || direction * curve.stress[row] > low;
        (0..self.rows.start).find(is_taut).unwrap_or(self.rows.start)
    }

    /// As a share of the slope. Most of it is how far the two halves differ, since rows are not
    /// independent and no curve is quite straight.
    pub fn uncertainty(&self, curve: &Curve) -> f64 {
        let Range { start, end } = self.rows;
        let halves = [start..start.midpoint(end), start.midpoint(end)..end];
        let [first, second] = halves.map(|rows| Self::through(curve, rows).map(|half| half.slope));
        let bend = first.zip(second).map_or(0.0, |(a, b)| 0.5 * (a - b) / self.slope);
        self.error.hypot(bend)
    }
}

/// The first loading, by the highest stress so far.
struct Rise<'a> {
    curve: &'a Curve,
    highest: Vec<f64>,
}

impl<'a> Rise<'a> {
    fn new(curve: &'a Curve) -> Option<Self> {
        let so_far = |highest: &mut f64, stress: f64| {
            *highest = highest.max(stress);
            Some(*highest)
        };
        let highest = curve.loading().first_stresses().scan(0.0, so_far).collect();
        Some(Self { curve, highest }).filter(|rise| rise.peak() > rise.highest[0])
    }

    fn peak(&self) -> f64 {
        self.highest[self.highest.len() - 1]
    }

    /// The first row at this share of the way to the stress `top`.
    fn row(&self, top: f64, share: f64) -> usize {
        let level = self.highest[0] + share * (top - self.highest[0]);
        self.highest.partition_point(|&stress| stress < level)
    }

    /// Of the stretches that span the share `height` of the way to `top`, `within` these shares.
    fn steepest(&self, top: f64, height: f64, within: Range<f64>) -> Option<Line> {
        let stretch = |i: u32| {
            let low = within.start + STRIDE * f64::from(i);
            let (start, strain) = (self.row(top, low), &self.curve.strain[..self.highest.len()]);
            // An extensometer that moves in steps must make a few, but a coarse record has few rows.
            let is_coarse = self.row(top, within.end) < 12;
            let mut steps = (start + 1..strain.len()).filter(|&row| strain[row] != strain[row - 1]);
            let least = steps.nth(if is_coarse { 0 } else { 2 })?;
            Line::through(self.curve, start..self.row(top, low + height).max(least + 1))
        };
        let surely = |line: &Line| line.slope / (1.0 + 2.0 * line.error);
        let all = (0..=((within.end - within.start - height) / STRIDE).round() as u32)
            .filter_map(stretch);
        // Among equals the first, whatever the rounding.
        all.reduce(|best, line| if surely(&line) > 1.001 * surely(&best) { line } else { best })
    }

    /// A pure crystal yields at a hundredth of its peak, below the stretches that found `rough`.
    /// Sensors mislead down there, so such a line must be both steeper and sure.
    fn low_line(&self, rough: &Line) -> Option<Line> {
        let first = self.highest[0];
        let tops = (1..).map(|i| first + (self.peak() - first) * 0.5f64.powi(i));
        let lines =
            tops.take(LOWEST).filter_map(|top| Some((self.steepest(top, 0.1, 0.0..0.1)?, top)));
        let is_sure = |line: &Line| match line.rows.len() {
            0..3 => false,
            3..20 => line.error < 1e-4,
            _ => line.error < 5e-3,
        };
        let lines = lines.filter(|(line, _)| is_sure(line) && line.slope > STEEPER * rough.slope);
        // Those that reach past the yield point are less steep.
        let steeper = |best: (Line, f64), own: (Line, f64)| {
            if own.0.slope > (1.0 + 1e-6 + 3.0 * own.0.error) * best.0.slope { own } else { best }
        };
        let (line, top) = lines.reduce(steeper)?;
        Some(self.grown(line, top))
    }

    fn grown(&self, mut line: Line, top: f64) -> Line {
        let most = MOST_SCATTER * line.scatter + 1e-9 * top / line.slope;
        let straight = |rows| Line::through(self.curve, rows).filter(|line| line.scatter <= most);
        let rows = Vec::from_iter((0..=36).map(|i| self.row(top, STRIDE * f64::from(i))));
        for &end in &rows {
            if end > line.rows.end {
                let Some(longer) = straight(line.rows.start..end) else { break };
                line = longer;
            }
        }
        // The lowest stresses stay out, where a toe hides in the scatter.
        for &start in rows[4..].iter().rev() {
            if start < line.rows.start {
                let Some(longer) = straight(start..line.rows.end) else { break };
                line = longer;
            }
        }
        line
    }
}
