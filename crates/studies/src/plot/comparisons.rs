//! Figures that set several runs, or their meshes, side by side.

use super::canvas::{Figure, WIDTH, render};
use super::chart::{Chart, Mark};
use super::figures::{histogram, log_density};
use super::view::View;
use plotters::prelude::*;
use tdp_base::Result;
use tdp_base::sample::range;
use tdp_curves::Stats;

pub type Samples = Vec<(String, Vec<f64>)>;

pub fn densities(what: &str, samples: &Samples) -> Result<String> {
    let mut chart = Chart::new(what, "Probability density");
    for (label, values) in samples {
        let [low, high] = range(values.iter().copied());
        let bins = ((values.len() as f64).sqrt() as usize).clamp(4, 20);
        let width = (high - low) / bins as f64;
        let points = histogram(values, [low, high], bins).map(|(x, share)| (x, share / width));
        chart = chart.with(label, Mark::Joined, points.filter(|_| width > 0.0));
    }
    chart.svg()
}

pub fn tails(what: &str, samples: &Samples) -> Result<String> {
    let mut chart = Chart::new(what, "Probability density").logarithmic();
    for (label, values) in samples {
        let dots = log_density(values, range(values.iter().copied())[0]);
        chart = chart.with(label, Mark::Dots, dots.unwrap_or_default());
    }
    chart.svg()
}

/// The share of the values that are at least each.
pub fn exceedance(what: &str, samples: &Samples) -> Result<String> {
    let mut chart = Chart::new(what, "Share that is greater").logarithmic();
    for (label, values) in samples {
        let mut sorted = values.clone();
        sorted.sort_by(|a, b| b.total_cmp(a));
        let share = |(size, count): (f64, u32)| (size, f64::from(count) / values.len() as f64);
        chart = chart.with(label, Mark::Line, sorted.into_iter().zip(1..).map(share));
    }
    chart.svg()
}

pub fn drops(all: &[(String, &Stats)]) -> Result<Figure> {
    let sizes = all.iter().map(|(label, stats)| (label.clone(), stats.sizes())).collect();
    let caption = "The share of each curve's stress drops that are at least as great as each size.";
    Ok(Figure::new("drops", caption, exceedance("Stress drop", &sizes)?))
}

pub fn wireframe(view: &View) -> Result<String> {
    let [[left, right], [bottom, top]] = view.extent;
    let scale = f64::from(WIDTH - 20) / (right - left);
    render((scale * (top - bottom)) as u32 + 20, |canvas| {
        let pixel = |&(x, y): &(f64, f64)| {
            ((scale * (x - left)) as i32 + 10, (scale * (top - y)) as i32 + 10)
        };
        for (_, outline) in &view.faces {
            let closed: Vec<_> = outline.iter().chain(outline.first()).map(pixel).collect();
            canvas.draw(&PathElement::new(closed, RGBColor(0, 114, 178).stroke_width(2)))?;
        }
        Ok(())
    })
}
