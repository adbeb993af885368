//! The options that overrule what is found.

use super::frame::forward;
use crate::mesh::Point;
use tdp_base::text::finite;
use tdp_base::{Result, check, ensure};

#[derive(Clone, Default)]
pub struct Overrides {
    /// The axis of the test, as [`parse_axis`] or [`axis_along`] gives it. By default: found in the model
    pub axis: Option<[f64; 3]>,
    /// The gauge's range of the coordinate along the axis. By default: the parallel length between the grips
    pub gauge: Option<[f64; 2]>,
    /// The area that the force is divided by. By default: the gauge's volume over its length
    pub section: Option<f64>,
}

impl Overrides {
    pub fn check(&self) -> Result<()> {
        let is_unit = |axis: [f64; 3]| (Point::from(axis).norm() - 1.0).abs() < 1e-6;
        ensure!(self.axis.is_none_or(is_unit), "--axis must be a unit vector");
        check::finite(&[0, 1].map(|end| ("gauge", self.gauge.map(|gauge| gauge[end]))))?;
        check::positive(&[("section", self.section)])
    }
}

const EXPECTED: &str = "it must be x, y, z, or three numbers between commas, not all 0";

/// Takes x, y, z, or a direction such as 1,1,0.
pub fn parse_axis(text: &str) -> Result<[f64; 3], &'static str> {
    axis_along(match text.to_lowercase().trim_start_matches(['+', '-']) {
        "x" => [1.0, 0.0, 0.0],
        "y" => [0.0, 1.0, 0.0],
        "z" => [0.0, 0.0, 1.0],
        _ => {
            let parts =
                text.split(',').map(finite).collect::<Result<Vec<_>, _>>().or(Err(EXPECTED))?;
            parts.try_into().or(Err(EXPECTED))?
        }
    })
}

pub fn axis_along(direction: [f64; 3]) -> Result<[f64; 3], &'static str> {
    let direction = Point::from(direction);
    (direction.amax() > 0.0 && direction.iter().all(|part| part.is_finite()))
        .then(|| forward(&(direction / direction.amax())).into())
        .ok_or(EXPECTED)
}
