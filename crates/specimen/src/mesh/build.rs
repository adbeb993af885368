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
        self.finish_with(|_| false)
    }

    /// Those, and the others that are `wanted`.
    pub fn finish_with(self, wanted: impl Fn(&Element) -> bool) -> Mesh {
        self.mesh.highest_and(wanted)
    }
}
