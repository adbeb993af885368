//! The drops of a measured curve: each from a peak to its valley, over however many rows.

use crate::curve::Curve;
use crate::drop::{Drop, natural_cut};
use crate::elastic::Line;
use tdp_base::sample::{quantile, range};
use tdp_base::text::round;

/// No load cell or drive is steadier than this share of the greatest stress.
const LEAST_SHARE: f64 = 1e-3;
/// A drop along the elastic line by more than this share of its peak is an unloading.
const UNLOADING: f64 = 0.2;
const MOST_SAMPLES: usize = 200_000;

pub struct PeakToValley {
    /// The deepest drop that the scatter alone could give.
    pub noise: f64,
    pub xmin: f64,
    pub cut: f64,
    /// In order.
    pub drops: Vec<Drop>,
    pub unloadings: usize,
}

impl PeakToValley {
    pub fn new(curve: &Curve, line: &Line, xmin: Option<f64>, cut: Option<f64>) -> Self {
        let [low, high] = range(curve.stress.iter().copied());
        let noise = noise(curve, line);
        let usual = round((1.1 * noise).max(LEAST_SHARE * high.max(-low)), 2);
        let least = xmin.unwrap_or(usual.min(cut.unwrap_or(usual))).max(noise);
        let (all, _) = over(curve, line, least);
        let natural =
            natural_cut(all.iter().map(|drop| drop.size)).map_or(0.0, |cut| round(cut, 2));
        let cut = cut.unwrap_or(natural.max(xmin.map_or(least, |xmin| 2.0 * xmin)));
        // A large drop is one, though the stress may falter on its way down.
        let (mut drops, unloadings) = over(curve, line, cut.max(noise));
        let is_within = |drop: &Drop, large: &[Drop]| {
            let before = large.partition_point(|other| other.from <= drop.from);
            large[..before].last().is_some_and(|other| drop.from < other.to)
        };
        let is_apart = |drop: &Drop| !is_within(drop, &drops) && !is_within(drop, &unloadings);
        let small: Vec<Drop> =
            all.into_iter().filter(|drop| drop.size <= cut && is_apart(drop)).collect();
        drops.extend(small);
        drops.sort_by_key(|drop| drop.from);
        Self { noise, xmin: xmin.unwrap_or(least), cut, drops, unloadings: unloadings.len() }
    }
}

/// The drops of more than `least`, and the unloadings.
pub fn over(curve: &Curve, line: &Line, least: f64) -> (Vec<Drop>, Vec<Drop>) {
    let is_drop = |&Drop { from, to, size }: &Drop| {
        let back = (curve.strain[from] - curve.strain[to]) * curve.stress[from].signum();
        size <= UNLOADING * curve.stress[from].abs() || back <= 0.7 * size / line.slope
    };
    descents(curve, least).into_iter().partition(is_drop)
}

/// Those in which the stress goes down by more than `least`, and then up again by more.
fn descents(curve: &Curve, least: f64) -> Vec<Drop> {
    let mut found = Vec::new();
    for (rows, direction) in curve.loading().legs() {
        let stress = |row: usize| direction * curve.stress[row];
        let (mut peak, mut valley) = (*rows.start(), None);
        for row in rows {
            match valley {
                None if stress(row) >= stress(peak) => peak = row,
                None => valley = (stress(peak) - stress(row) > least).then_some(row),
                Some(lowest) if stress(row) < stress(lowest) => valley = Some(row),
                Some(to) if stress(row) - stress(to) > least => {
                    found.push(Drop { from: peak, to, size: stress(peak) - stress(to) });
                    (peak, valley) = (row, None);
                }
                Some(_) => {}
            }
        }
    }
    found
}

fn noise(curve: &Curve, line: &Line) -> f64 {
    if curve.is_of_a_run {
        return 2.0 * curve.resolution[1];
    }
    // A filter makes neighbours alike, so the straight part is also read at wider spacings.
    let straight = &curve.stress[line.rows.clone()];
    let lags = [1, 2, 4, 8, 16].into_iter().filter(|lag| straight.len() >= 20 * lag);
    let filtered = lags.map(|lag| deviation(straight, lag, 0.5, 0.6745));
    // Serrations may bend the curve at half of its rows.
    let deviation = filtered.fold(deviation(&curve.stress, 1, 0.25, 0.3186), f64::max);
    let extremes = 2.0 * deviation * (2.0 * (curve.stress.len() as f64).ln()).sqrt();

    let steps = || curve.stress.windows(2).map(|two| (two[1] - two[0]).abs());
    let is_stepped = 10 * steps().filter(|&step| step == 0.0).count() > curve.stress.len();
    let least_step = range(steps().filter(|&step| step > 0.0))[0];
    let is_fine = least_step < 0.01 * range(curve.stress.iter().map(|stress| stress.abs()))[1];
    let step = if is_stepped && is_fine { least_step } else { 0.0 };
    extremes + 2.01 * step.max(curve.resolution[1])
}

/// Of one reading, from the quantile `share` of the second differences, which for a unit normal
/// variable's magnitude is `expected`.
fn deviation(values: &[f64], lag: usize, share: f64, expected: f64) -> f64 {
    let rows = (2 * lag..values.len()).step_by(1 + values.len() / MOST_SAMPLES);
    let bends = rows.map(|i| (values[i] - 2.0 * values[i - lag] + values[i - 2 * lag]).abs());
    quantile(bends, share).map_or(0.0, |bend| bend / expected / 6f64.sqrt())
}
