//! Gathers the nodes and solids of one numbering, and notices those that come twice.

use crate::mesh::build::Builder;
use crate::mesh::grid::{Mesh, Point};
use crate::mesh::kind::Kind;
use std::collections::{BTreeMap, BTreeSet};
use tdp_base::{Context, Result, ensure};

pub type Id = u32;

/// Ids come nearly in order, so trees stay in the cache where hash tables would not.
#[derive(Default)]
pub struct Solids {
    builder: Builder,
    positions: BTreeMap<Id, Point>,
    element_ids: BTreeSet<Id>,
    sorted_corners: BTreeSet<[Id; 8]>,
}

impl Solids {
    /// Whether the node had another position before.
    pub fn place_node(&mut self, id: Id, position: Point) -> bool {
        self.builder.node(id as usize, position);
        self.positions.insert(id, position).is_some_and(|earlier| earlier != position)
    }

    pub fn node_count(&self) -> usize {
        self.positions.len()
    }

    pub fn claim_element_id(&mut self, id: Id) -> Result<()> {
        ensure!(self.element_ids.insert(id), "element {id} is defined twice");
        Ok(())
    }

    /// False if an earlier element has these corners. A second one would double the stiffness
    /// there, so it is not added.
    pub fn add_element(&mut self, id: Id, kind: &'static Kind, nodes: &[Id]) -> Result<bool> {
        let mut corners = [Id::MAX; 8];
        let given = nodes.iter().take(kind.shape.corners().len());
        corners.iter_mut().zip(given).for_each(|(corner, &node)| *corner = node);
        corners.sort_unstable();
        let is_new = self.sorted_corners.insert(corners);
        if is_new {
            let nodes: Vec<usize> = nodes.iter().map(|&node| node as usize).collect();
            self.builder
                .element(id as usize, kind, &nodes)
                .with_context(|| format!("element {id}"))?;
        }
        Ok(is_new)
    }

    pub fn finish(self) -> Mesh {
        self.builder.finish()
    }
}
