//! Lines, dots and bars on two axes.

use super::canvas::{Canvas, Drawn, FONT, WIDTH, render, tick};
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use std::ops::Range;
use tdp_base::Result;
use tdp_base::sample::range;

/// Okabe and Ito's, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(60, 60, 60),
];
/// Where the legend starts, and the height of its lines.
const LEFT: i32 = 180;
const TOP: i32 = 30;
const LINE: i32 = 50;
const MOST_POINTS: usize = 8000;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    Dots,
    /// Large enough to be seen among dots and lines.
    Ring,
    /// A line from each point of a pair to the other.
    Pairs,
    /// A line that is broken wherever it changes sign.
    Sided,
    /// A line with a dot at each point.
    Joined,
    /// Of this width, centred on each point.
    Bars(f64),
}

struct Series {
    label: String,
    mark: Mark,
    points: Vec<(f64, f64)>,
}

pub struct Chart {
    labels: [String; 2],
    logarithmic: bool,
    series: Vec<Series>,
}

impl Chart {
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self { labels: [x_label.into(), y_label.into()], logarithmic: false, series: Vec::new() }
    }

    pub fn logarithmic(self) -> Self {
        Self { logarithmic: true, ..self }
    }

    /// An empty label stays out of the legend.
    pub fn with(
        mut self,
        label: &str,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let shown = |value: f64| value.is_finite() && (value > 0.0 || !self.logarithmic);
        let points = points.into_iter().filter(|&(x, y)| shown(x) && shown(y)).collect();
        let points = if mark == Mark::Pairs { points } else { thin(points) };
        self.series.push(Series { label: label.into(), mark, points });
        self
    }

    pub fn svg(&self) -> Result<String> {
        render(1000, |canvas| match [0, 1].map(|axis| self.extent(axis)) {
            [x, y] if self.logarithmic => self.draw(canvas, x.log_scale(), y.log_scale()),
            [x, y] => self.draw(canvas, x, y),
        })
    }

    fn extent(&self, axis: usize) -> Range<f64> {
        let values = self.series.iter().flat_map(|series| {
            series.points.iter().flat_map(move |&(x, y)| match (series.mark, axis) {
                (Mark::Bars(width), 0) => [x - width / 2.0, x + width / 2.0],
                (Mark::Bars(_), _) => [0.0, y],
                _ => [[x, y][axis]; 2],
            })
        });
        match range(values) {
            [low, high] if low > high => 1.0..10.0,
            [low, high] if self.logarithmic => low / 1.5..high * 1.5,
            [low, high] => {
                let margin = 0.04 * (high - low).max(1e-3 * high.abs()).max(1e-12);
                (if low == 0.0 { 0.0 } else { low - margin })..high + margin
            }
        }
    }

    /// The place of each series's label, if it has one: above the axes, where it hides no data.
    fn legend(&self) -> Vec<Option<(i32, i32)>> {
        let (mut x, mut y) = (LEFT, TOP);
        let place = |Series { label, points, .. }: &Series| {
            let length = 15 * label.chars().count() as i32;
            (!label.is_empty() && !points.is_empty()).then(|| {
                if x > LEFT && x + 46 + length > WIDTH as i32 {
                    (x, y) = (LEFT, y + LINE);
                }
                x += 90 + length;
                (x - 90 - length, y)
            })
        };
        self.series.iter().map(place).collect()
    }

    fn draw<A>(&self, canvas: &Canvas, x: A, y: A) -> Drawn
    where
        A: AsRangedCoord<Value = f64>,
        A::CoordDescType: ValueFormatter<f64>,
    {
        let legend = self.legend();
        let mut chart = ChartBuilder::on(canvas)
            .margin(30)
            .margin_top(legend.iter().flatten().last().map_or(TOP, |place| place.1) + LINE)
            .x_label_area_size(100)
            .y_label_area_size(150)
            .build_cartesian_2d(x, y)?;
        (chart.configure_mesh().x_desc(&self.labels[0]).y_desc(&self.labels[1]).label_style(FONT))
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228).stroke_width(2))
            .draw()?;
        for ((series, place), colour) in self.series.iter().zip(legend).zip(COLOURS.iter().cycle())
        {
            let points = series.points.iter().copied();
            if let Mark::Bars(width) = series.mark {
                let bar = |(x, y): (f64, f64)| {
                    Rectangle::new(
                        [(x - 0.47 * width, 0.0), (x + 0.47 * width, y)],
                        colour.mix(0.6).filled(),
                    )
                };
                chart.draw_series(points.clone().map(bar))?;
            }
            if matches!(series.mark, Mark::Line | Mark::Sided | Mark::Joined) {
                for piece in
                    series.points.chunk_by(|a, b| series.mark != Mark::Sided || a.1 * b.1 > 0.0)
                {
                    chart.draw_series(LineSeries::new(
                        piece.iter().copied(),
                        colour.stroke_width(3),
                    ))?;
                }
            }
            if series.mark == Mark::Pairs {
                let line = |ends: &[_]| PathElement::new(ends, colour.stroke_width(4));
                chart.draw_series(series.points.chunks(2).map(line))?;
            }
            if series.mark == Mark::Ring {
                let ring = |point| Circle::new(point, 18, colour.stroke_width(6));
                chart.draw_series(points.clone().map(ring))?;
            }
            if matches!(series.mark, Mark::Dots | Mark::Joined) {
                chart.draw_series(points.map(|point| Circle::new(point, 9, colour.filled())))?;
            }
            if let Some((x, y)) = place {
                canvas.draw(&Rectangle::new([(x, y + 6), (x + 36, y + 18)], colour.filled()))?;
                canvas.draw(&Text::new(series.label.as_str(), (x + 46, y), FONT))?;
            }
        }
        Ok(())
    }
}

/// Keeps the lowest and the highest of each run of points, so that serrations survive.
fn thin(points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    if points.len() <= MOST_POINTS {
        return points;
    }
    let extremes = |run: &[(f64, f64)]| {
        let by_height = |a: &usize, b: &usize| run[*a].1.total_cmp(&run[*b].1);
        let (low, high) = (
            (0..run.len()).min_by(by_height).unwrap_or(0),
            (0..run.len()).max_by(by_height).unwrap_or(0),
        );
        [run[low.min(high)], run[low.max(high)]]
    };
    points.chunks(points.len().div_ceil(MOST_POINTS / 2)).flat_map(extremes).collect()
}
