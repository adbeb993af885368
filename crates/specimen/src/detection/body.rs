//! A mesh as a solid body, whatever the dimension of its elements.

use crate::mesh::integral::{Slab, integrate};
use crate::mesh::kind::Family;
use crate::mesh::{Face, Mesh, Point};
use tdp_base::sample::range;

/// A flat piece of the surface.
pub struct Facet {
    pub face: Face,
    pub corners: Vec<Point>,
    /// Outward, and of unit length.
    pub normal: Point,
    pub area: f64,
}

pub struct Body<'a> {
    pub mesh: &'a Mesh,
    /// Each element's thickness or section: 1 for a solid or a ring, and 0 if it takes no part.
    pub scales: Vec<f64>,
    pub volumes: Vec<f64>,
    pub facets: Vec<Facet>,
    /// The whole body over the part that the solver computes, which for rings is a narrow sector.
    pub multiple: f64,
}

fn measures(mesh: &Mesh) -> Vec<f64> {
    mesh.elements.iter().map(|e| integrate(mesh, e, &Slab::everywhere(), |_, _| {})).collect()
}

impl<'a> Body<'a> {
    pub fn solid(mesh: &'a Mesh) -> Self {
        Self::new(mesh, measures(mesh), vec![1.0; mesh.elements.len()], 1.0)
    }

    /// `volumes` are the solver's, to seven digits, and 0 for the elements that it leaves out.
    pub fn with_volumes(mesh: &'a Mesh, volumes: &[f64]) -> Self {
        let measures = measures(mesh);
        let family = |i: usize| mesh.elements[i].kind.family;
        let rings =
            (0..volumes.len()).filter(|&i| family(i) == Family::Axisymmetric && volumes[i] > 0.0);
        let [whole, sector] = rings.fold([0.0; 2], |[a, b], i| [a + measures[i], b + volumes[i]]);
        let multiple = if sector > 0.0 { whole / sector } else { 1.0 };
        let scale = |i: usize| match family(i) {
            _ if !(volumes[i] > 0.0 && measures[i] > 0.0) => 0.0,
            Family::Solid | Family::Axisymmetric => 1.0,
            _ => multiple * volumes[i] / measures[i],
        };
        let mut scales: Vec<(f64, usize)> = (0..volumes.len()).map(|i| (scale(i), i)).collect();
        // One thickness must be one number again.
        scales.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut even = vec![0.0; scales.len()];
        for same in scales.chunk_by(|a, b| b.0 - a.0 <= 2e-6 * b.0) {
            let ([low, high], middle) = (range(same.iter().map(|s| s.0)), same[same.len() / 2].0);
            let is_one = high - low <= 1e-5 * high;
            same.iter().for_each(|&(own, i)| even[i] = if is_one { middle } else { own });
        }
        Self::new(mesh, measures, even, multiple)
    }

    fn new(mesh: &'a Mesh, measures: Vec<f64>, scales: Vec<f64>, multiple: f64) -> Self {
        let faces = mesh.faces_between(|a, b| scales[a] != scales[b]);
        let [low, high] = mesh.bounds();
        let facet = |face: Face| {
            let element = &mesh.elements[face.element];
            let mut corners: Vec<Point> = face.corners.iter().map(|&n| mesh.points[n]).collect();
            if let [a, b] = corners[..] {
                // A ring's outline is that of its slice, at any thickness.
                let is_ring = element.kind.family == Family::Axisymmetric;
                let thickness = if is_ring { 0.1 * (high.x - low.x) } else { scales[face.element] };
                let half = 0.5 * thickness * mesh.area(element.corners()).normalize();
                corners = vec![a - half, b - half, b + half, a + half];
            }
            let area =
                0.5 * (corners[2] - corners[0]).cross(&(corners[corners.len() - 1] - corners[1]));
            let outward = area.dot(&(corners[0] - mesh.centre(element))).signum();
            Facet { face, corners, normal: outward * area.normalize(), area: area.norm() }
        };
        let taking_part = faces.into_iter().filter(|face| scales[face.element] > 0.0);
        let facets = taking_part.map(facet).filter(|facet| facet.area > 0.0).collect();
        let volumes =
            measures.iter().zip(&scales).map(|(measure, scale)| measure * scale).collect();
        Self { mesh, scales, volumes, facets, multiple }
    }

    /// Whether it is axisymmetric, about y.
    pub fn has_rings(&self) -> bool {
        self.mesh.elements.iter().any(|element| element.kind.family == Family::Axisymmetric)
    }

    /// The least and the greatest coordinate along a direction.
    pub fn extent(&self, direction: &Point) -> [f64; 2] {
        range(self.mesh.points.iter().map(|point| point.dot(direction)))
    }

    pub fn size(&self, direction: &Point) -> f64 {
        let [low, high] = self.extent(direction);
        high - low
    }

    /// A solid's face as seen along `axis`, with the bulge of its quadratic edges.
    pub fn projected_area(&self, facet: &Facet, axis: &Point) -> f64 {
        let (mut bulge, element) = (0.0, &self.mesh.elements[facet.face.element]);
        let (shape, face) = (element.kind.shape, &facet.face.corners);
        for (ends, &middle) in shape.edges().iter().zip(&element.nodes[element.corners().len()..]) {
            let [a, b] = ends.map(|end| element.nodes[end]);
            if face.contains(&a) && face.contains(&b) {
                // Archimedes: a parabola's segment is 4/3 of its triangle.
                let [a, b, middle] = [a, b, middle].map(|node| self.mesh.points[node]);
                let centre = facet.corners.iter().sum::<Point>() / face.len() as f64;
                let turn = |point: Point| (point - a).cross(&(b - a)).dot(axis);
                bulge -= 2.0 / 3.0 * turn(middle) * turn(centre).signum();
            }
        }
        facet.area * facet.normal.dot(axis).abs() + bulge
    }
}
