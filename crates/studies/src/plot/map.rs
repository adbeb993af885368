//! Coloured cells, with a colour bar or another key: fields on the specimen, and the space-time diagram.

use super::canvas::{Canvas, Drawn, FONT, WIDTH, render, tick};
use super::view::Outline;
use plotters::prelude::*;
use tdp_base::Result;
use tdp_base::sample::range;

pub const GREY: RGBColor = RGBColor(222, 222, 222);
pub const MARGIN: u32 = 30;
const LEFT: u32 = 140;
const BELOW: u32 = 100;
const BAR: u32 = 230;

pub struct Map {
    pub labels: [&'static str; 3],
    pub extent: [[f64; 2]; 2],
    /// Whether both axes have one scale.
    pub to_scale: bool,
    /// Drawn in this order; a value of 0 is grey.
    pub cells: Vec<(Outline, f64)>,
}

/// Cells of any colour, with lines over them.
pub struct Painting {
    pub labels: [&'static str; 2],
    pub extent: [[f64; 2]; 2],
    pub to_scale: bool,
    pub cells: Vec<(Outline, RGBColor)>,
    pub lines: Vec<(Outline, ShapeStyle)>,
}

impl Map {
    pub fn svg(&self) -> Result<String> {
        self.under(Vec::new())
    }

    pub fn under(&self, lines: Vec<(Outline, ShapeStyle)>) -> Result<String> {
        let most = Some(range(self.cells.iter().map(|cell| cell.1))[1])
            .filter(|&most| most > 0.0)
            .unwrap_or(1.0);
        let colour =
            |value: f64| if value > 0.0 { ViridisRGB::get_color(value / most) } else { GREY };
        let (Self { labels: [x, y, label], extent, to_scale, .. }, cells) =
            (self, self.cells.iter());
        let cells = cells.map(|(outline, value)| (outline.clone(), colour(*value))).collect();
        Painting { labels: [x, y], extent: *extent, to_scale: *to_scale, cells, lines }.svg(
            BAR,
            |side| {
                let mut builder = ChartBuilder::on(side);
                builder
                    .margin_top(MARGIN)
                    .margin_bottom(MARGIN + BELOW)
                    .margin_right(10)
                    .right_y_label_area_size(185);
                let mut bar = builder.build_cartesian_2d(0.0..1.0, 0.0..most)?;
                bar.configure_mesh()
                    .disable_mesh()
                    .y_labels(6)
                    .y_desc(*label)
                    .label_style(FONT)
                    .y_label_formatter(&tick)
                    .draw()?;
                let level = |i: u32| most * f64::from(i) / 100.0;
                bar.draw_series((0..100).map(|i| {
                    Rectangle::new(
                        [(0.0, level(i)), (1.0, level(i + 1))],
                        colour(level(i + 1)).filled(),
                    )
                }))?;
                Ok(())
            },
        )
    }
}

impl Painting {
    /// `key` draws on a strip of this width at its right.
    pub fn svg(self, key_width: u32, key: impl FnOnce(&Canvas) -> Drawn) -> Result<String> {
        let [[mut left, mut right], [mut bottom, mut top]] = self.extent;
        let mut height = 900.0;
        if self.to_scale {
            let width = f64::from(WIDTH - key_width - LEFT - 2 * MARGIN);
            height = (width * (top - bottom) / (right - left)).clamp(300.0, 1200.0);
            let scale = ((right - left) / width).max((top - bottom) / height);
            let spare = [scale * width - (right - left), scale * height - (top - bottom)]
                .map(|spare| spare / 2.0);
            (left, right, bottom, top) =
                (left - spare[0], right + spare[0], bottom - spare[1], top + spare[1]);
        }
        render(height as u32 + BELOW + 2 * MARGIN, |canvas| {
            let (main, side) = canvas.split_horizontally(WIDTH - key_width);
            let mut chart = ChartBuilder::on(&main)
                .margin(MARGIN)
                .x_label_area_size(BELOW)
                .y_label_area_size(LEFT)
                .build_cartesian_2d(left..right, bottom..top)?;
            (chart.configure_mesh().disable_mesh().x_desc(self.labels[0]).y_desc(self.labels[1]))
                .label_style(FONT)
                .y_labels(7)
                .x_label_formatter(&tick)
                .y_label_formatter(&tick)
                .draw()?;
            chart.draw_series(
                self.cells.into_iter().map(|(outline, colour)| Polygon::new(outline, colour)),
            )?;
            chart.draw_series(
                self.lines.into_iter().map(|(ends, style)| PathElement::new(ends, style)),
            )?;
            key(&side)
        })
    }
}
