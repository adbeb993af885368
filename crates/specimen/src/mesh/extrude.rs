//! Flat elements as thin solids, for what draws and measures solids.

use super::grid::{Element, Mesh};
use super::kind::Kind;

/// The elements keep their order, but share no nodes. Solids stay as they are.
pub fn solid(mesh: Mesh) -> Mesh {
    if mesh.dimension() != 2 {
        return mesh;
    }
    let [low, high] = mesh.bounds();
    let mut solid = Mesh::default();
    for element in &mesh.elements {
        let corners = element.corners();
        let Some(kind) = Kind::named(&format!("C3D{}", 2 * corners.len())) else { continue };
        let half = 1e-4 * (high - low).norm() * mesh.area(corners).normalize();
        let first = solid.points.len();
        for offset in [-half, half] {
            solid.points.extend(corners.iter().map(|&node| mesh.points[node] + offset));
        }
        solid.elements.push(Element {
            id: element.id,
            kind,
            nodes: (first..solid.points.len()).collect(),
        });
    }
    solid.node_ids = (1..=solid.points.len()).collect();
    solid
}
