//! A curve with all that was read from it, so that a wrong reading is seen at once.

use super::canvas::Figure;
use super::chart::{Chart, Mark};
use tdp_base::Result;
use tdp_base::text::short;
use tdp_curves::curve::Curve;
use tdp_curves::drop::Drop;
use tdp_curves::stats::Stats;

const MOST_MARKED: usize = 2000;
/// In the close view.
const DROPS_SHOWN: usize = 12;

pub fn figures(curve: &Curve, stats: &Stats) -> Result<Vec<Figure>> {
    let (large, small) = stats.large_and_small();
    let mut figures = vec![whole(curve, stats, &large)?];
    figures.extend(start(curve, stats)?);
    figures.extend(close(curve, stats, &large, &small)?);
    Ok(figures)
}

fn point(curve: &Curve, row: usize) -> (f64, f64) {
    (100.0 * curve.strain[row], curve.stress[row])
}

/// Where the curve meets the line that is offset by 0.2%.
fn proof_point(curve: &Curve, stats: &Stats) -> Option<(f64, f64)> {
    let (line, sign) = (stats.reading.line.as_ref()?, curve.loading().direction(0));
    let stress = sign * stats.proof_stress?;
    Some((100.0 * (line.origin + stress / line.slope) + 0.2 * sign, stress))
}

fn whole(curve: &Curve, stats: &Stats, large: &[&Drop]) -> Result<Figure> {
    let marked = large.iter().step_by(large.len().div_ceil(MOST_MARKED).max(1));
    let ends = marked.flat_map(|drop| [drop.from, drop.to]).map(|row| point(curve, row));
    let greatest = curve.points().find(|point| point.1.abs() == stats.greatest_stress);
    let onset = large.iter().find(|drop| Some(curve.strain[drop.from]) == stats.onset_strain);
    // An extensometer may fly off at the break.
    let last = point(curve, curve.strain.len() - 1);
    let broken = stats.reading.left_out.after_the_break.iter().copied();
    let broken = broken.take_while(|point| (point.0 - last.0).abs() < 0.2 * last.0.abs());
    let broken = Vec::from_iter([last].into_iter().chain(broken));
    let has_broken = !stats.reading.left_out.after_the_break.is_empty();
    let chart = Chart::new("Strain (%)", "Stress")
        .with("", Mark::Line, curve.points())
        .with("large drops", Mark::Pairs, ends)
        .with("proof stress", Mark::Ring, proof_point(curve, stats))
        .with("greatest", Mark::Ring, greatest)
        .with("first serration", Mark::Ring, onset.map(|drop| point(curve, drop.from)))
        .with(
            "break",
            if broken.len() > 1 { Mark::Line } else { Mark::Ring },
            broken.into_iter().filter(|_| has_broken),
        );
    let some = if large.len() > MOST_MARKED { " Only some of the drops are marked." } else { "" };
    Ok(Figure::new("reading", format!("What was found on the curve.{some}"), chart.svg()?))
}

fn start(curve: &Curve, stats: &Stats) -> Result<Option<Figure>> {
    let Some(line) = &stats.reading.line else { return Ok(None) };
    let sign = curve.loading().direction(0);
    let is_early =
        |&row: &usize| row < line.rows.end || sign * line.plastic_strain(curve, row) < 0.004;
    let rows = (0..curve.strain.len()).take_while(is_early).count();
    let rows = 0..curve.strain.len().min(rows + 1);
    let top = sign * rows.clone().map(|row| sign * curve.stress[row]).fold(0.0, f64::max);
    let on_line = |stress: f64| (100.0 * (line.origin + stress / line.slope), stress);
    let proof = proof_point(curve, stats);
    let offset = proof.into_iter().flat_map(|end| [(on_line(0.0).0 + 0.2 * sign, 0.0), end]);
    let fitted = [line.rows.start, line.rows.end - 1].map(|row| point(curve, row));
    let chart = Chart::new("Strain (%)", "Stress")
        .with("", Mark::Line, rows.map(|row| point(curve, row)))
        .with(&format!("slope {}", short(line.slope)), Mark::Line, [0.0, top].map(on_line))
        .with("0.2% offset", Mark::Joined, offset)
        .with("straight part", Mark::Ring, fitted)
        .with("slack", Mark::Line, stats.reading.left_out.slack.iter().copied());
    let caption = "The start. The slope is fitted between the two rings.";
    Ok(Some(Figure::new("reading-start", caption, chart.svg()?)))
}

/// Against the row, since the strain may stand still or go back in a drop.
fn close(curve: &Curve, stats: &Stats, large: &[&Drop], small: &[&Drop]) -> Result<Option<Figure>> {
    let shown = &large[large.len().saturating_sub(DROPS_SHOWN) / 2..];
    let shown = &shown[..shown.len().min(DROPS_SHOWN)];
    let (Some(first), Some(last)) = (shown.first(), shown.last()) else { return Ok(None) };
    let margin = 2 + (last.to - first.from) / shown.len() / 3;
    let rows = first.from.saturating_sub(margin)..curve.stress.len().min(last.to + margin);
    let at =
        |row: usize| ((stats.reading.left_out.slack.len() + row + 1) as f64, curve.stress[row]);
    let small = small.iter().filter(|drop| rows.contains(&drop.from) && rows.contains(&drop.to));
    let chart = Chart::new("Row", "Stress")
        .with("", Mark::Line, rows.clone().map(at))
        .with("peaks", Mark::Dots, shown.iter().map(|drop| at(drop.from)))
        .with("valleys", Mark::Dots, shown.iter().map(|drop| at(drop.to)))
        .with("small drops", Mark::Dots, small.map(|drop| at(drop.from)));
    let caption = "The drops in the middle of the test, from near.";
    Ok(Some(Figure::new("reading-drops", caption, chart.svg()?)))
}
