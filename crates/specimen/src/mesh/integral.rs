//! Integrals over the part of an element that lies between two parallel planes.

use super::basis::{Basis, Sample, corner, cubic_rule};
use super::grid::{Element, Mesh, Point};
use super::kind::Family;
use std::f64::consts::TAU;
use tdp::nalgebra::Matrix3;

/// The points whose coordinate along `axis` is in `range`.
pub struct Slab {
    pub axis: Point,
    pub range: [f64; 2],
}

impl Slab {
    pub fn everywhere() -> Self {
        Self { axis: Point::x(), range: [f64::NEG_INFINITY, f64::INFINITY] }
    }
}

/// Returns the part's volume, and passes `add` each node with a term of the integral of its shape
/// function's slope along the axis. A flat element has unit thickness, a line unit section, and an
/// axisymmetric one is a whole ring.
pub fn integrate(
    mesh: &Mesh,
    element: &Element,
    slab: &Slab,
    mut add: impl FnMut(usize, f64),
) -> f64 {
    let along: Vec<f64> = element.nodes.iter().map(|&n| slab.axis.dot(&mesh.points[n])).collect();
    let [from, to] = slab.range;
    if along.iter().all(|&s| s <= from) || along.iter().all(|&s| s >= to) {
        return 0.0;
    }
    let cut =
        along.iter().any(|&s| s < from || s > to).then(|| clipped(element, &along, slab.range));
    let origin = mesh.points[element.nodes[0]];
    let offsets: Vec<Point> =
        element.nodes.iter().map(|&node| mesh.points[node] - origin).collect();
    let mut volume = 0.0;
    for Sample { weight, values, gradients } in
        cut.as_ref().unwrap_or(&Basis::of(element.kind).samples)
    {
        let tangents = offsets.iter().zip(gradients).map(|(x, g)| x * g.transpose()).sum();
        let jacobian = completed(tangents, element.kind.shape.dimension());
        let Some(inverse) = jacobian.try_inverse() else { continue };
        let mut part = weight * jacobian.determinant().abs();
        if element.kind.family == Family::Axisymmetric {
            part *=
                TAU * (origin.x + offsets.iter().zip(values).map(|(x, n)| x.x * n).sum::<f64>());
        }
        let direction = inverse * slab.axis;
        (element.nodes.iter().zip(gradients))
            .for_each(|(&node, g)| add(node, part * g.dot(&direction)));
        volume += part;
    }
    volume
}

/// Fills the columns that a flat element or a line lacks with unit normals.
fn completed(mut jacobian: Matrix3<f64>, dimension: usize) -> Matrix3<f64> {
    let first: Point = jacobian.column(0).into();
    if dimension < 2 {
        jacobian.set_column(1, &first.cross(&Point::ith(first.iamin(), 1.0)).normalize());
    }
    if dimension < 3 {
        jacobian.set_column(2, &first.cross(&jacobian.column(1)).normalize());
    }
    jacobian
}

/// A corner of a simplex in the reference element, and its coordinate along the axis.
type Vertex = (Point, f64);

/// A rule for the part in `range`. `along` has each node's coordinate.
fn clipped(element: &Element, along: &[f64], [from, to]: [f64; 2]) -> Vec<Sample> {
    let (shape, basis) = (element.kind.shape, Basis::of(element.kind));
    let place =
        |at: &Point| basis.sample(at, 0.0).values.iter().zip(along).map(|(n, s)| n * s).sum();
    let whole =
        |corners: &&[usize]| corners.iter().map(|&i| (corner(shape, i), along[i])).collect();
    let mut simplices: Vec<Vec<Vertex>> = shape.simplices().iter().map(whole).collect();
    for (limit, side) in [(from, 1.0), (to, -1.0)] {
        simplices = on_side(simplices, limit, side, place);
    }
    let mut samples = Vec::new();
    for simplex in simplices {
        let corners: Vec<Point> = simplex.iter().map(|vertex| vertex.0).collect();
        let edge = |i: usize| corners.get(i + 1).map_or(Point::ith(i, 1.0), |end| end - corners[0]);
        let size = Matrix3::from_columns(&[0, 1, 2].map(edge)).determinant().abs()
            / (1..corners.len()).product::<usize>() as f64;
        samples.extend(cubic_rule(&corners).iter().map(|(at, w)| basis.sample(at, w * size)));
    }
    samples
}

/// Splits each simplex at every edge that crosses `limit`, and keeps the pieces on one `side`.
fn on_side(
    mut pending: Vec<Vec<Vertex>>,
    limit: f64,
    side: f64,
    place: impl Fn(&Point) -> f64,
) -> Vec<Vec<Vertex>> {
    let mut kept = Vec::new();
    while let Some(simplex) = pending.pop() {
        let find = |sign: f64| simplex.iter().position(|vertex| sign * (vertex.1 - limit) > 0.0);
        let Some(outer) = find(-side) else {
            kept.push(simplex);
            continue;
        };
        let Some(inner) = find(side) else { continue };
        // False position, which needs one step unless the element is distorted.
        let (mut ends, mut crossing) = ([simplex[inner], simplex[outer]], Point::zeros());
        for _ in 0..4 {
            crossing = ends[0].0.lerp(&ends[1].0, (limit - ends[0].1) / (ends[1].1 - ends[0].1));
            let found = place(&crossing);
            ends[usize::from(side * (found - limit) <= 0.0)] = (crossing, found);
        }
        for replaced in [inner, outer] {
            let mut half = simplex.clone();
            half[replaced] = (crossing, limit);
            pending.push(half);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::{build::Builder, kind::Kind};

    /// One element on the reference's corners, stretched by 2, 3 and 5.
    fn single(name: &str) -> Mesh {
        let (kind, mut builder) = (Kind::named(name).unwrap(), Builder::default());
        let at = |i| corner(kind.shape, i).component_mul(&Point::new(2.0, 3.0, 5.0));
        let middles = kind.shape.edges().iter().map(|&[a, b]| (at(a) + at(b)) / 2.0);
        let points = (0..kind.shape.corners().len()).map(at).chain(middles);
        points.enumerate().for_each(|(id, point)| builder.node(id, point));
        let mut ids: Vec<usize> = (0..kind.nodes()).collect();
        kind.reorder(&mut ids);
        builder.element(1, kind, &ids).unwrap();
        builder.finish()
    }

    /// Between x = 0.5 and 1, with the integrals of 1 and of x by hand.
    #[test]
    fn every_kind_integrates_a_slab_of_itself() {
        let (triangle, tetrahedron) = ([0.9375, 0.6875], [7.5 * 19.0 / 96.0, 7.5 * 109.0 / 768.0]);
        for (names, [volume, moment]) in [
            (["B31", "B32"], [0.5, 0.375]),
            (["CPS3", "CPS6"], triangle),
            (["S4", "S8"], [1.5, 1.125]),
            (["CAX4", "CAX8"], [TAU * 1.125, TAU * 0.875]),
            (["C3D4", "C3D10"], tetrahedron),
            (["C3D6", "C3D15"], triangle.map(|area| 5.0 * area)),
            (["C3D8", "C3D20"], [7.5, 5.625]),
        ] {
            for (name, power, expected) in [(names[0], 1, volume), (names[1], 2, 2.0 * moment)] {
                let (mesh, mut sum) = (single(name), 0.0);
                let slab = Slab { axis: Point::x(), range: [0.5, 1.0] };
                let add = |node: usize, weight| sum += weight * mesh.points[node].x.powi(power);
                let found = integrate(&mesh, &mesh.elements[0], &slab, add);
                assert!((found - volume).abs() < 1e-12, "{name}: {found}");
                assert!((sum - expected).abs() < 1e-12, "{name}: {sum}");
            }
        }
    }

    #[test]
    fn whole_elements_have_their_volume() {
        for (name, volume) in
            [("C3D4", 5.0), ("C3D10", 5.0), ("C3D15", 15.0), ("C3D20", 30.0), ("CAX3", TAU * 2.0)]
        {
            let mesh = single(name);
            let found = integrate(&mesh, &mesh.elements[0], &Slab::everywhere(), |_, _| {});
            assert!((found - volume).abs() < 1e-12, "{name}: {found}");
        }
    }
}
