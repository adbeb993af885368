//! Gives nodes and elements new numbers where a solver could not take their own.

use crate::mesh::grid::Mesh;

/// CalculiX holds them in Fortran's integers.
const LARGEST_ID: usize = i32::MAX as usize;

/// Says what it changed.
pub fn make_usable(mesh: &mut Mesh) -> Option<String> {
    let element_ids = mesh.elements.iter().map(|element| element.id);
    let reason =
        fault("node", mesh.node_ids.iter().copied()).or_else(|| fault("element", element_ids))?;
    mesh.node_ids = (1..=mesh.points.len()).collect();
    mesh.elements.iter_mut().zip(1..).for_each(|(element, id)| element.id = id);
    Some(format!("nodes and elements are renumbered from 1 in the order read, because {reason}"))
}

fn fault(what: &str, ids: impl Iterator<Item = usize>) -> Option<String> {
    let mut ids: Vec<usize> = ids.collect();
    ids.sort_unstable();
    if let Some(pair) = ids.windows(2).find(|pair| pair[0] == pair[1]) {
        return Some(format!("two instances have {what} {}", pair[0]));
    }
    let unusable = ids.iter().find(|id| !(1..=LARGEST_ID).contains(id));
    unusable.map(|id| format!("CalculiX cannot take {what} {id}"))
}
