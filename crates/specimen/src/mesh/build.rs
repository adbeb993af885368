//! Makes a mesh from numbered nodes and elements.

use super::grid::{Element, Mesh, Point};
use super::kind::Kind;
use std::collections::HashMap;
use tdp_base::{Context, Result, ensure};

#[derive(Default)]
pub struct Builder {
    mesh: Mesh,
    /// Each node id's place among the points.
    index: HashMap<usize, usize>,
}

impl Builder {
    /// A node that is given again moves, as in CalculiX.
    pub fn node(&mut self, id: usize, position: Point) {
        let place = *self.index.entry(id).or_insert(self.mesh.points.len());
        if place < self.mesh.points.len() {
            self.mesh.points[place] = position;
        } else {
            self.mesh.points.push(position);
            self.mesh.node_ids.push(id);
        }
    }

    /// `node_ids` are in a deck's order.
    pub fn element(&mut self, id: usize, kind: &'static Kind, node_ids: &[usize]) -> Result<()> {
        let (name, count) = (kind.name, kind.nodes());
        ensure!(node_ids.len() == count, "a {name} element has {count} nodes");
        let place = |node: &usize| {
            self.index.get(node).copied().with_context(|| format!("node {node} is not defined"))
        };
        let mut nodes = node_ids.iter().map(place).collect::<Result<Vec<_>>>()?;
        kind.reorder(&mut nodes);
        self.mesh.elements.push(Element { id, kind, nodes });
        Ok(())
    }

    /// The elements of the highest dimension, and their nodes, both in the order given.
    pub fn finish(self) -> Mesh {
        let Mesh { points, node_ids, mut elements } = self.mesh;
        let dimension = |element: &Element| element.kind.shape.dimension();
        let highest = elements.iter().map(dimension).max();
        elements.retain(|element| Some(dimension(element)) == highest);
        let mut used = vec![false; points.len()];
        elements.iter().flat_map(|element| &element.nodes).for_each(|&node| used[node] = true);
        let (mut mesh, mut places) = (Mesh::default(), vec![0; points.len()]);
        for node in (0..points.len()).filter(|&node| used[node]) {
            places[node] = mesh.points.len();
            mesh.points.push(points[node]);
            mesh.node_ids.push(node_ids[node]);
        }
        for node in elements.iter_mut().flat_map(|element| &mut element.nodes) {
            *node = places[*node];
        }
        Mesh { elements, ..mesh }
    }
}
