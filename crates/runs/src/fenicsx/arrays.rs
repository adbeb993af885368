//! The mesh as a file of plain numbers, of which each rank takes its own block.

use super::protocol::MeshArrays;
use std::collections::BTreeSet;
use std::path::Path;
use tdp_base::files;
use tdp_base::{Result, ensure};
use tdp_specimen::mesh::Mesh;

pub const KINDS: [&str; 3] = ["C3D4", "C3D10", "C3D8"];

/// The points, and then each element's nodes, counted from 0, and then any angles.
pub fn bytes(mesh: &Mesh, angles: &[[f64; 3]]) -> Vec<u8> {
    let points = mesh.points.iter().flatten().map(|x| x.to_le_bytes());
    let angles = angles.as_flattened().iter().map(|angle| angle.to_le_bytes());
    let nodes = mesh.elements.iter().flat_map(|element| &element.nodes);
    points.chain(nodes.map(|&node| (node as u64).to_le_bytes())).chain(angles).flatten().collect()
}

pub fn write(mesh: &Mesh, angles: &[[f64; 3]], folder: &Path) -> Result<MeshArrays> {
    let kinds: Vec<&str> =
        Vec::from_iter(mesh.elements.iter().map(|e| e.kind.name).collect::<BTreeSet<_>>());
    ensure!(
        matches!(kinds[..], [only] if KINDS.contains(&only)),
        "the mesh has {} elements; it must have one of {} alone",
        kinds.join(", "),
        KINDS.join(", ")
    );
    let path = folder.join("mesh");
    files::write(&path, bytes(mesh, angles))?;
    let (nodes, cells) = (mesh.points.len(), mesh.elements.len());
    Ok(MeshArrays { path, kind: kinds[0], nodes, cells, is_oriented: !angles.is_empty() })
}
