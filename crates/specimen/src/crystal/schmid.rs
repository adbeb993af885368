//! A grain under a stress along one axis.

use super::grains::{Axes, Grain};
use crate::mesh::Point;
use tdp::nalgebra::{Matrix6, Vector6};
use tdp::{Crystal, Lattice, SlipSystem, Slips, bunge_angles};

/// Factors that are nearer than this are equal by symmetry.
const SAME: f64 = 1e-6;

impl Grain {
    pub fn schmid_factors(&self, axis: &Point) -> Vec<f64> {
        let factor =
            |[normal, direction]: [Point; 2]| (normal.dot(axis) * direction.dot(axis)).abs();
        self.lattice.systems().map(|system| factor(system.vectors(&self.axes))).collect()
    }

    /// The greatest Schmid factor, and the systems that have it.
    pub fn primary(&self, axis: &Point) -> (f64, Vec<usize>) {
        let factors = self.schmid_factors(axis);
        let most = factors.iter().copied().fold(0.0, f64::max);
        (most, (0..factors.len()).filter(|&s| factors[s] > most - SAME).collect())
    }

    /// The axis in the standard triangle: its indices in the crystal, without signs and in order.
    pub fn pole(&self, axis: &Point) -> [f64; 3] {
        let mut indices: [f64; 3] = (self.axes * axis).abs().into();
        indices.sort_by(f64::total_cmp);
        indices
    }
}

/// The crystal with this direction along x. Its first primary slip direction lies in the x–y plane,
/// so that a flat specimen shears within its face.
pub fn along(direction: [f64; 3], lattice: Lattice) -> Axes {
    let (x, upright) =
        (Point::from(direction).normalize(), Grain { lattice, axes: Axes::identity() });
    let [_, slip] = lattice.system(upright.primary(&x).1[0]).vectors(&upright.axes);
    let z = x.cross(&slip).normalize();
    Axes::from_columns(&[x, z.cross(&x), z])
}

/// `frame` is that in which the crystal's own angles are given.
pub fn stiffness(crystal: &Crystal, frame: &Axes) -> Matrix6<f64> {
    crystal.stiffness(&Slips { angles: bunge_angles(frame), ..Slips::default() })
}

/// Along x.
pub fn young(stiffness: &Matrix6<f64>) -> f64 {
    stiffness.lu().solve(&Vector6::x()).map_or(f64::NAN, |strain| strain[0].recip())
}

/// As (1 -1 1)[0 1 1].
pub fn name(system: SlipSystem) -> String {
    let indices = |all: [i8; 3]| all.map(|index| index.to_string()).join(" ");
    format!("({})[{}]", indices(system.plane), indices(system.direction))
}
