//! What the fit compares: a curve's slope, its mean flow stress, and the depth of its serrations.

use tdp_base::sample::{median, range};
use tdp_base::text::short;
use tdp_base::{Context, Result, ensure};
use tdp_curves::curve::Curve;
use tdp_curves::elastic::Line;
use tdp_curves::peak_to_valley;
use tdp_curves::reading::Kind;
use tdp_curves::stats::Stats;

/// With fewer, they may be a yield point and its plateau.
pub const FEWEST_DROPS: usize = 8;

#[derive(Clone, Copy)]
pub struct Measure {
    pub value: f64,
    /// One standard error, as a share of the value.
    pub error: f64,
}

pub struct Features {
    pub slope: Measure,
    pub flow: Flow,
    /// From each large serration's peak to its valley.
    pub drops: Vec<f64>,
    /// Their mean, weighted by their size, so that the small ones hardly count.
    pub drop: Option<Measure>,
}

impl Features {
    pub fn new(curve: &Curve, stats: &Stats) -> Result<Self> {
        ensure!(
            !curve.loading().changes_sides(),
            "the curve goes through both tension and compression, and the fit takes one loading"
        );
        let line = stats.reading.line.as_ref().context("the curve has no straight rise")?;
        let drops = large_drops(curve, line, stats);
        let drop = weighted_mean(&drops).filter(|_| drops.len() >= FEWEST_DROPS);
        // Past its greatest stress, a real specimen necks.
        let depth = drop.map_or(0.0, |drop| drop.value);
        let is_high = |&stress: &f64| stress >= stats.greatest_stress - depth;
        let last = match stats.kind {
            Kind::Measured => curve.stress.iter().rposition(is_high),
            Kind::Simulated => None,
        };
        let flow = Flow::new(curve, line, last.unwrap_or(curve.stress.len() - 1));
        let elastic = stats.greatest_stress / line.slope;
        ensure!(
            flow.end() > 0.1 * elastic,
            "the curve has a plastic strain of only {}% at its greatest stress, which is too little to fit",
            short(100.0 * flow.end())
        );
        let slope = stats.reading.slope.unwrap_or(line.slope);
        let slope = Measure { value: slope, error: line.uncertainty(curve) };
        Ok(Self { slope, flow, drops, drop })
    }
}

fn large_drops(curve: &Curve, line: &Line, stats: &Stats) -> Vec<f64> {
    // The loading goes on between two rows, and hides that much of a drop.
    let rises = curve.stress.windows(2).map(|two| two[1] - two[0]).filter(|&rise| rise > 0.0);
    let rises = rises.skip(line.rows.len()).step_by(1 + curve.stress.len() / 100_000);
    let hidden =
        if curve.has_events { 0.0 } else { (median(rises).unwrap_or(0.0) - stats.noise).max(0.0) };
    let over = |least: f64| {
        let found = peak_to_valley::over(curve, line, least.max(stats.noise)).0;
        Vec::from_iter(found.iter().map(|drop| drop.size + hidden))
    };
    let all = over(stats.small.cut / 2.0);
    weighted_mean(&all).map_or(all, |mean| over(mean.value / 4.0))
}

fn weighted_mean(sizes: &[f64]) -> Option<Measure> {
    let total: f64 = sizes.iter().sum();
    let value = sizes.iter().map(|size| size * size).sum::<f64>() / total;
    let spread = sizes.iter().map(|size| (size * (size - value)).powi(2)).sum::<f64>().sqrt();
    (total > 0.0).then(|| Measure { value, error: spread / total / value })
}

/// The plastic work against the plastic strain. Its slope is a mean stress that does not depend on
/// how the rows are spaced, and in which noise cancels.
pub struct Flow {
    /// Where the plastic strain is greater than ever before.
    points: Vec<(f64, f64)>,
}

impl Flow {
    fn new(curve: &Curve, line: &Line, last: usize) -> Self {
        let (mut points, mut work) = (vec![(0.0, 0.0)], 0.0);
        for row in line.rows.end..=last {
            let [from, to] = [row - 1, row].map(|row| line.plastic_strain(curve, row));
            let from = if row == line.rows.end { 0.0 } else { from };
            work += curve.stress[row - 1].midpoint(curve.stress[row]) * (to - from);
            points.extend((to > points[points.len() - 1].0).then_some((to, work)));
        }
        Self { points }
    }

    pub fn end(&self) -> f64 {
        range(self.points.last().map(|point| point.0))[1]
    }

    fn work(&self, strain: f64) -> f64 {
        let after =
            self.points.partition_point(|point| point.0 < strain).clamp(1, self.points.len() - 1);
        let [(from, before), (to, later)] = [self.points[after - 1], self.points[after]];
        before + (later - before) * (strain - from) / (to - from)
    }

    pub fn mean_stress(&self, [from, to]: [f64; 2]) -> f64 {
        (self.work(to) - self.work(from)) / (to - from)
    }
}
