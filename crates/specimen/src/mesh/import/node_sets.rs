//! The node sets of a mesh's file.

use super::abaqus;
use super::format::{self, Format};
use crate::inp::input::{Dialect, Input};
use crate::mesh::sets;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::Path;
use tdp_base::{Result, ensure};

/// Each by its name in capitals, as places among the mesh's points. Only keyword files have any.
pub fn node_sets(path: &Path) -> Result<BTreeMap<String, BTreeSet<usize>>> {
    if matches!(format::of(path)?, Format::Gmsh) {
        return Ok(BTreeMap::new());
    }
    let (input, ids) = (Input::read_as(path, Dialect::Abaqus)?, abaqus::read(path)?.mesh.node_ids);
    let sets = sets::of_nodes(&input)?;
    let places: HashMap<usize, usize> = ids.iter().copied().zip(0..).collect();
    // Two instances, or two parts, may each have a node of one id.
    let (mut defined, mut is_unique) = (HashSet::new(), places.len() == ids.len());
    for line in input.cards("NODE").flat_map(|card| card.data()) {
        is_unique &= defined.insert(input.numbers(line)?[0] as usize);
    }
    ensure!(
        is_unique || sets.is_empty(),
        "{}: its node sets cannot be told apart, since two nodes have one id",
        path.display()
    );
    let placed = |set: Vec<usize>| set.iter().filter_map(|id| places.get(id).copied()).collect();
    Ok(sets.into_iter().map(|(name, set)| (name, placed(set))).collect())
}
