//! What becomes of each element type of Abaqus.

use crate::mesh::kind::{Family, Kind};
use tdp_base::{Context, Result, ensure};

/// How the names of solids start, before their count of nodes: for stress, heat, convection and
/// current, and as continuum shells.
const SOLIDS: [&str; 6] = ["C3D", "DC3D", "DCC3D", "Q3D", "SC", "CSS"];

/// What Gmsh calls the lines and faces that mark boundaries.
const TAGS: [&str; 7] = ["T3D2", "T3D3", "CPS3", "CPS4", "CPS6", "CPS8", "M3D9"];

/// Our type with the same nodes, or none if `name` is no solid.
pub fn solid(name: &str) -> Result<Option<&'static Kind>> {
    if let Some(kind) = Kind::named(name) {
        return Ok(Some(kind).filter(|kind| kind.family == Family::Solid));
    }
    let unsupported = || {
        format!(
            "{name} elements are not supported; mesh with tetrahedra (C3D4, C3D10), wedges (C3D6, \
             C3D15) or bricks (C3D8, C3D20)"
        )
    };
    // Cylindrical solids have as many nodes as some of ours, but elsewhere.
    ensure!(!name.starts_with("CCL"), "{}", unsupported());
    let Some(rest) = SOLIDS.iter().find_map(|start| name.strip_prefix(start)) else {
        return Ok(None);
    };
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    // The first letter tells reduced integration or incompatible modes.
    let nearest = |length| Kind::named(&format!("C3D{}", rest.get(..length)?));
    nearest(digits + 1).or_else(|| nearest(digits)).with_context(unsupported).map(Some)
}

pub fn may_be_tag(name: &str) -> bool {
    TAGS.contains(&name)
}
