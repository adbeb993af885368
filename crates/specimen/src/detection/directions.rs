//! The directions that a body's flat faces mark out.

use super::body::Body;
use super::frame::{Frame, forward};
use crate::mesh::Point;
use std::collections::BTreeMap;

/// Two directions this near, in radians, are one: coordinates may have only six digits.
pub const SAME: f64 = 1e-3;
/// The sine of the angle by which a guess at an axis may be off.
const NEAR: f64 = 0.09;
/// In half a specimen, the shear at its shoulder turns the mean stress by less than this.
const TURNED: f64 = 0.6;
/// Of two lengths, the model's own axis has the greater unless the other is this many times it.
const CLEARLY: f64 = 1.05;

pub fn own_axes() -> [Point; 3] {
    [Point::x(), Point::y(), Point::z()]
}

/// The normals of the largest flat areas, largest first.
fn normals(body: &Body) -> Vec<Point> {
    let mut sums = BTreeMap::<[i32; 3], Point>::new();
    for facet in &body.facets {
        // Any direction that no face is likely to be parallel to.
        let normal = facet.normal * facet.normal.dot(&Point::new(0.53, 0.31, 0.79)).signum();
        *sums.entry(normal.map(|part| (part / SAME).round() as i32).into()).or_default() +=
            facet.area * normal;
    }
    let mut sums: Vec<Point> = sums.into_values().collect();
    sums.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    sums.iter().take(12).map(forward).collect()
}

/// The model's axes, then those normals and the lines in which their planes meet.
pub fn marked(body: &Body) -> Vec<Point> {
    let normals = normals(body);
    let pairs = (0..normals.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let lines = pairs.map(|(i, j)| normals[i].cross(&normals[j])).filter(|line| line.norm() > 0.2);
    let mut all = own_axes().to_vec();
    for direction in normals.iter().copied().chain(lines.map(|line| forward(&line))) {
        if all.iter().all(|known| known.cross(&direction).norm() > 0.1 * SAME) {
            all.push(direction);
        }
    }
    all
}

pub fn sharpen(body: &Body, guess: &Point) -> Point {
    best_within(body, guess, NEAR)
}

/// The axis of the body that a main direction of its mean stress stands for.
pub fn of_stress(body: &Body, principal: &Point) -> Point {
    best_within(body, principal, TURNED)
}

/// The direction near `guess` to which most of the surface is parallel or at a right angle.
fn best_within(body: &Body, guess: &Point, near: f64) -> Point {
    // Each digit of agreement counts, or a round specimen's facets would favour some direction by chance.
    let agreeing = |direction: &Point| {
        let error = |n: &Point| n.dot(direction).abs().min(n.cross(direction).norm());
        let digits = |n: &Point| -(error(n) / SAME).clamp(1e-4, 1.0).log10();
        body.facets.iter().map(|facet| facet.area * digits(&facet.normal)).sum::<f64>()
    };
    let off = |direction: &Point| direction.cross(guess).norm();
    let near = marked(body).into_iter().filter(|direction| off(direction) < near);
    let scored = near.map(|direction| (agreeing(&direction), direction));
    let known = scored.filter(|(area, direction)| *area > 0.0 || off(direction) < SAME);
    let best = known.reduce(|best, next| if next.0 > best.0 * (1.0 + 1e-9) { next } else { best });
    best.map_or(forward(guess), |best| best.1)
}

/// The first, unless a later one is clearly longer.
pub fn longest(body: &Body, directions: impl IntoIterator<Item = Point>) -> Option<Point> {
    let sized = directions.into_iter().map(|direction| (body.size(&direction), direction));
    Some(sized.reduce(|best, next| if next.0 > CLEARLY * best.0 { next } else { best })?.1)
}

/// The frame with this axis in which the body is thinnest along the third.
pub fn frame(body: &Body, axis: &Point) -> Frame {
    let any = axis.cross(&Point::ith(axis.iamin(), 1.0)).normalize();
    let candidates = own_axes().into_iter().rev().chain(normals(body)).chain([any]);
    let sideways = candidates.filter(|normal| normal.dot(axis).abs() < SAME);
    let sized = sideways.map(|normal| (body.size(&normal), normal));
    let thinnest = sized.reduce(|best, next| if CLEARLY * next.0 < best.0 { next } else { best });
    Frame { axis: *axis, across: forward(&thinnest.map_or(any, |best| best.1).cross(axis)) }
}

/// A user's direction, with the digits that the body can add to it.
pub fn as_given(body: &Body, given: &Point) -> Point {
    Some(sharpen(body, given))
        .filter(|exact| exact.cross(given).norm() < 2.0 * SAME)
        .unwrap_or(*given)
}
