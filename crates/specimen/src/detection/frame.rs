//! A specimen's own axes.

use crate::mesh::{Mesh, Point};
use tdp::nalgebra::Matrix3;
use tdp_base::text::{exact, round};

/// Two unit vectors at a right angle.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    pub axis: Point,
    /// Along the width.
    pub across: Point,
}

impl Default for Frame {
    fn default() -> Self {
        Self { axis: Point::x(), across: Point::y() }
    }
}

impl Frame {
    /// Its rows are the axis, the width and the thickness.
    pub fn rotation(&self) -> Matrix3<f64> {
        Matrix3::from_columns(&[self.axis, self.across, self.axis.cross(&self.across)]).transpose()
    }

    /// The mesh along x, with its width in y.
    pub fn align(&self, mesh: &Mesh) -> Mesh {
        let (mut aligned, rotation) = (mesh.clone(), self.rotation());
        aligned.points.iter_mut().for_each(|point| *point = rotation * *point);
        aligned
    }

    /// What to call the coordinates along the axis and across it.
    pub fn coordinates(&self) -> [&'static str; 2] {
        [letter(&self.axis).unwrap_or("s"), letter(&self.across).unwrap_or("t")]
    }
}

/// The unit vector along the same line whose largest component is positive.
pub fn forward(direction: &Point) -> Point {
    (direction.normalize() * direction[direction.iamax()].signum()).add_scalar(0.0)
}

/// Which of the model's axes this is, or its opposite.
pub fn index(direction: &Point) -> Option<usize> {
    (direction.iter().filter(|&&part| part == 0.0).count() == 2).then(|| direction.iamax())
}

fn letter(direction: &Point) -> Option<&'static str> {
    Some(["x", "y", "z"][index(direction)?])
}

pub fn name(direction: &Point) -> String {
    let parts = direction.iter().map(|&part| exact(round((part * 1e6).round() / 1e6, 6)));
    letter(direction)
        .map_or_else(|| format!("({})", parts.collect::<Vec<_>>().join(", ")), Into::into)
}
