//! The inverse pole figure of a cubic crystal: ⟨001⟩ is red, ⟨011⟩ green and ⟨111⟩ blue.

use super::canvas::{Canvas, Drawn, FONT};
use super::map::MARGIN;
use plotters::prelude::*;
use tdp_specimen::mesh::Point;

pub const KEY_WIDTH: u32 = 400;
const STEPS: u32 = 24;

/// Of a direction's indices, without signs and in order.
pub fn colour([low, middle, high]: [f64; 3]) -> [u8; 3] {
    let parts = [high - middle, (middle - low) * 2f64.sqrt(), low * 3f64.sqrt()];
    let most = parts.into_iter().fold(0.0, f64::max);
    parts.map(|part| (255.0 * (part / most).max(0.0).sqrt()).round() as u8)
}

/// The standard triangle, with a dot at each of these poles.
pub fn key(canvas: &Canvas, poles: &[[f64; 3]]) -> Drawn {
    let (left, bottom) = (50, MARGIN as i32 + 310);
    let place = |pole: [f64; 3]| {
        let unit = Point::from(pole).normalize();
        let [up, across] = [unit.x, unit.y].map(|part| (720.0 * part / (1.0 + unit.z)) as i32);
        (left + across, bottom - up)
    };
    let pole = |i: f64, j: f64| [i * j / f64::from(STEPS * STEPS), i / f64::from(STEPS), 1.0];
    for (i, j) in (0..STEPS * STEPS).map(|n| (f64::from(n / STEPS), f64::from(n % STEPS))) {
        let corners = [(i, j), (i + 1.0, j), (i + 1.0, j + 1.0), (i, j + 1.0)]
            .map(|(i, j)| place(pole(i, j)));
        let [red, green, blue] = colour(pole(i + 0.5, j + 0.5));
        canvas.draw(&Polygon::new(corners, RGBColor(red, green, blue)))?;
    }
    let radius = if poles.len() > 100 { 3 } else { 6 };
    for &pole in poles.iter().step_by(1 + poles.len() / 2000) {
        canvas.draw(&Circle::new(place(pole), radius, BLACK.filled()))?;
    }
    let corners =
        [("001", [0.0, 0.0, 1.0], 10), ("011", [0.0, 1.0, 1.0], 10), ("111", [1.0; 3], -40)];
    for (label, pole, below) in corners {
        let (x, y) = place(pole);
        canvas.draw(&Text::new(label, (x - 30, y + below), FONT))?;
    }
    Ok(())
}
