//! What every figure is drawn on.

use plotters::coord::Shift;
use plotters::prelude::*;
use tdp_base::{Error, Result};

/// The backend rounds to whole pixels, so figures are drawn large and shown small.
pub const WIDTH: u32 = 1800;
pub const FONT: (&str, u32) = ("sans-serif", 36);

pub type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

#[derive(Clone)]
pub struct Figure {
    /// The file's name, without `.svg`.
    pub name: String,
    pub caption: String,
    pub svg: String,
}

impl Figure {
    pub fn new(name: &str, caption: impl Into<String>, svg: String) -> Self {
        Self { name: name.into(), caption: caption.into(), svg }
    }

    pub fn named(self, name: &str, caption: &str) -> Self {
        Self::new(name, caption, self.svg)
    }
}

pub fn render(height: u32, draw: impl FnOnce(&Canvas) -> Drawn) -> Result<String> {
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        let drawn = canvas.fill(&WHITE).and_then(|()| draw(&canvas));
        drawn.and_then(|()| canvas.present()).map_err(Error::of)?;
    }
    let size =
        |scale: u32| format!("<svg width=\"{}\" height=\"{}\"", WIDTH / scale, height / scale);
    // Smoothed edges would show as seams between the cells of a map.
    let style = "<style>polygon,rect{shape-rendering:crispEdges}polyline{stroke-linejoin:round}</style>\n</svg>";
    Ok(svg.replacen(&size(1), &size(2), 1).replacen("</svg>", style, 1))
}

pub fn tick(value: &f64) -> String {
    tdp_base::text::exact(tdp_base::text::round(if value.abs() < 1e-14 { 0.0 } else { *value }, 6))
}
