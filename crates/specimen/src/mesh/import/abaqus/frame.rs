//! Where `*SYSTEM`, `*INSTANCE` and the `SYSTEM=` of `*NODE` put a point.

use super::cells;
use crate::inp::input::{Card, Input};
use crate::mesh::grid::Point;
use tdp::nalgebra::Matrix3;
use tdp_base::{Context, Result, bail, ensure};

#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    origin: Point,
    /// As columns.
    axes: Matrix3<f64>,
}

impl Default for Frame {
    fn default() -> Self {
        Self { origin: Point::zeros(), axes: Matrix3::identity() }
    }
}

impl Frame {
    pub fn to_global(self, local: Point) -> Point {
        self.origin + self.axes * local
    }

    pub fn of_system(input: &Input, card: &Card) -> Result<Self> {
        Self::from_points(&rows(input, card)?).with_context(|| input.place(&card.lines[0]))
    }

    pub fn of_instance(input: &Input, card: &Card) -> Result<Self> {
        Self::from_motion(&rows(input, card)?).with_context(|| input.place(&card.lines[0]))
    }

    /// The origin, a point on the x axis, and one in the xy plane. Each is optional.
    fn from_points(rows: &[Vec<f64>]) -> Result<Self> {
        let (first, in_plane) = match rows {
            [] => return Ok(Self::default()),
            [only] if only.len() <= 3 => {
                return Ok(Self { origin: point(only, 0), ..Self::default() });
            }
            [only] if only.len() <= 6 => (only, None),
            [only] if only.len() == 9 => (only, Some(point(only, 6))),
            [first, second] if (4..=6).contains(&first.len()) && second.len() <= 3 => {
                (first, Some(point(second, 0)))
            }
            _ => bail!("*SYSTEM takes one or two points on its first line, and one on its second"),
        };
        let origin = point(first, 0);
        let towards = point(first, 3) - origin;
        let normal = in_plane
            .map_or(Point::z(), |point| towards.normalize().cross(&(point - origin).normalize()));
        let across = normal.cross(&towards.normalize());
        ensure!(across.norm() > 1e-9, "the points of this *SYSTEM give no axes");
        let (y, z) = (across.normalize(), normal.normalize());
        Ok(Self { origin, axes: Matrix3::from_columns(&[y.cross(&z), y, z]) })
    }

    /// A translation, then a rotation about the line through two points.
    fn from_motion(rows: &[Vec<f64>]) -> Result<Self> {
        let (shift, turn) = match rows {
            [] => return Ok(Self::default()),
            [shift] if shift.len() <= 3 => {
                return Ok(Self { origin: point(shift, 0), ..Self::default() });
            }
            [turn] if turn.len() == 7 => (Point::zeros(), turn),
            [shift, turn] if shift.len() <= 3 && turn.len() == 7 => (point(shift, 0), turn),
            _ => bail!("*INSTANCE takes a translation of 3 numbers, then a rotation of 7"),
        };
        let (centre, degrees) = (point(turn, 0), turn[6]);
        let axis = (point(turn, 3) - centre).try_normalize(0.0);
        let axis = axis.or((degrees == 0.0).then(Point::z));
        let axis = axis.context("the two points on the axis of this rotation are the same")?;
        let (sin, cos) = sin_cos(degrees);
        let axes = cos * Matrix3::identity()
            + sin * axis.cross_matrix()
            + (1.0 - cos) * axis * axis.transpose();
        Ok(Self { origin: centre + axes * (shift - centre), axes })
    }
}

#[derive(Clone, Copy)]
pub enum Coordinates {
    Rectangular,
    Cylindrical,
    /// The radius, the angle about z, and the angle above the xy plane.
    Spherical,
}

impl Coordinates {
    pub fn of_nodes(card: &Card) -> Result<Self> {
        let name = card.abaqus_parameter("SYSTEM").unwrap_or("R").to_uppercase();
        Ok(match name.as_str() {
            "R" | "RECTANGULAR" => Self::Rectangular,
            "C" | "CYLINDRICAL" => Self::Cylindrical,
            "S" | "SPHERICAL" => Self::Spherical,
            _ => bail!("SYSTEM={name} is none of R, C and S"),
        })
    }

    pub fn to_rectangular(self, given: Point) -> Point {
        let (radius, height) = match self {
            Self::Rectangular => return given,
            Self::Cylindrical => (given[0], given[2]),
            Self::Spherical => {
                let (sin, cos) = sin_cos(given[2]);
                (given[0] * cos, given[0] * sin)
            }
        };
        let (sin, cos) = sin_cos(given[1]);
        Point::new(radius * cos, radius * sin, height)
    }
}

/// Numbers that a line lacks are 0.
pub fn point(row: &[f64], start: usize) -> Point {
    Point::from_fn(|i, _| row.get(start + i).copied().unwrap_or(0.0))
}

fn rows(input: &Input, card: &Card) -> Result<Vec<Vec<f64>>> {
    card.data().map(|line| cells::reals(&line.text).with_context(|| input.place(line))).collect()
}

/// Exact at right angles, so that a turned face stays in one plane.
fn sin_cos(degrees: f64) -> (f64, f64) {
    let (sin, cos) = degrees.to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) }
}
