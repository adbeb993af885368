//! Nodes and elements, and their geometry as far as the corners give it.

use super::kind::Kind;
use tdp::nalgebra::{Matrix3, Vector3};
use tdp_base::{Result, ensure};

pub type Point = Vector3<f64>;

#[derive(Clone)]
pub struct Element {
    pub id: usize,
    pub kind: &'static Kind,
    /// Indices into the mesh's points, corners first.
    pub nodes: Vec<usize>,
}

impl Element {
    pub fn corners(&self) -> &[usize] {
        &self.nodes[..self.kind.shape.corners().len()]
    }
}

/// Elements, and only the nodes that they use.
#[derive(Clone, Default)]
pub struct Mesh {
    pub points: Vec<Point>,
    pub node_ids: Vec<usize>,
    pub elements: Vec<Element>,
}

/// A face of a solid element, or an edge of a flat one.
pub struct Face {
    pub element: usize,
    /// From 0, in CalculiX's order.
    pub number: usize,
    pub corners: Vec<usize>,
}

pub struct Tetrahedron {
    pub corners: [Point; 4],
}

impl Tetrahedron {
    /// The edges from the first corner, as columns.
    pub fn edges(&self) -> Matrix3<f64> {
        Matrix3::from_columns(&[1, 2, 3].map(|i| self.corners[i] - self.corners[0]))
    }

    /// Negative if it is inside out.
    pub fn signed_volume(&self) -> f64 {
        self.edges().determinant() / 6.0
    }
}

impl Mesh {
    /// The highest of its elements'.
    pub fn dimension(&self) -> usize {
        self.elements.iter().map(|element| element.kind.shape.dimension()).max().unwrap_or(0)
    }

    /// The elements of the highest dimension, the others that are `wanted`, and their nodes.
    pub fn highest_and(self, wanted: impl Fn(&Element) -> bool) -> Self {
        let highest = self.dimension();
        let Self { points, node_ids, mut elements } = self;
        elements.retain(|element| element.kind.shape.dimension() == highest || wanted(element));
        let mut used = vec![false; points.len()];
        elements.iter().flat_map(|element| &element.nodes).for_each(|&node| used[node] = true);
        let (mut mesh, mut places) = (Self::default(), vec![0; points.len()]);
        for node in (0..points.len()).filter(|&node| used[node]) {
            places[node] = mesh.points.len();
            mesh.points.push(points[node]);
            mesh.node_ids.push(node_ids[node]);
        }
        for node in elements.iter_mut().flat_map(|element| &mut element.nodes) {
            *node = places[*node];
        }
        Self { elements, ..mesh }
    }

    /// Turns inside-out solids round, and refuses flat ones.
    pub fn orient(&mut self) -> Result<()> {
        for i in 0..self.elements.len() {
            let volumes = self.tetrahedra(&self.elements[i]).map(|t| t.signed_volume());
            let volume: f64 = volumes.sum();
            let element = &mut self.elements[i];
            let at = |node: usize| self.points[node] - self.points[element.nodes[0]];
            let size = element.corners().iter().map(|&node| at(node).norm()).fold(0.0, f64::max);
            ensure!(volume.abs() > 1e-14 * size.powi(3), "element {} has no volume", element.id);
            if volume < 0.0 {
                let order = &element.kind.shape.mirrored()[..element.nodes.len()];
                element.nodes = order.iter().map(|&node| element.nodes[node]).collect();
            }
        }
        Ok(())
    }

    /// None unless it is a solid.
    pub fn tetrahedra<'a>(
        &'a self,
        element: &'a Element,
    ) -> impl Iterator<Item = Tetrahedron> + 'a {
        element.kind.shape.simplices().iter().filter_map(|corners| {
            let nodes = corners.first_chunk()?.map(|corner| element.nodes[corner]);
            Some(Tetrahedron { corners: nodes.map(|node| self.points[node]) })
        })
    }

    pub fn volume(&self, element: &Element) -> f64 {
        self.tetrahedra(element).map(|t| t.signed_volume().abs()).sum()
    }

    pub fn centre(&self, element: &Element) -> Point {
        element.nodes.iter().map(|&node| self.points[node]).sum::<Point>()
            / element.nodes.len() as f64
    }

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [Point; 2] {
        let none = [Point::repeat(f64::INFINITY), Point::repeat(f64::NEG_INFINITY)];
        self.points.iter().fold(none, |[low, high], point| [low.inf(point), high.sup(point)])
    }

    pub fn length(&self) -> f64 {
        let [low, high] = self.bounds();
        high.x - low.x
    }

    /// Every face that one element alone has.
    pub fn surface(&self) -> Vec<Face> {
        self.faces_between(|_, _| false)
    }

    /// The surface, and both sides of each face between two elements that `differ`.
    pub fn faces_between(&self, differ: impl Fn(usize, usize) -> bool) -> Vec<Face> {
        let mut faces: Vec<([u32; 4], u32, u8)> = Vec::new();
        for (i, element) in self.elements.iter().enumerate() {
            for (number, corners) in element.kind.shape.faces().iter().enumerate() {
                let mut key = [u32::MAX; 4];
                for (slot, &corner) in key.iter_mut().zip(*corners) {
                    *slot = element.nodes[corner] as u32;
                }
                key.sort_unstable();
                faces.push((key, i as u32, number as u8));
            }
        }
        faces.sort_unstable();
        let mut kept: Vec<(usize, usize)> = (faces.chunk_by(|a, b| a.0 == b.0))
            .filter(|same| same.len() == 1 || differ(same[0].1 as usize, same[1].1 as usize))
            .flatten()
            .map(|&(_, element, number)| (element as usize, number.into()))
            .collect();
        kept.sort_unstable();
        let face = |(element, number): (usize, usize)| {
            let Element { kind, nodes, .. } = &self.elements[element];
            let corners = kind.shape.faces()[number].iter().map(|&corner| nodes[corner]).collect();
            Face { element, number, corners }
        };
        kept.into_iter().map(face).collect()
    }

    /// A polygon's normal, as long as its area.
    pub fn area(&self, corners: &[usize]) -> Point {
        let edge = |i: usize| self.points[corners[i]] - self.points[corners[0]];
        (2..corners.len()).map(|i| 0.5 * edge(i - 1).cross(&edge(i))).sum()
    }
}
