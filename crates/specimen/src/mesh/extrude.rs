//! Flat elements and lines as thin solids, for what draws and measures solids.

use super::grid::{Element, Mesh, Point};
use super::kind::Kind;

/// The elements keep their order. Solids stay as they are, and the others share no nodes.
pub fn solid(mut mesh: Mesh) -> Mesh {
    if mesh.elements.iter().all(|element| element.kind.shape.dimension() == 3) {
        return mesh;
    }
    let [low, high] = mesh.bounds();
    let thin = 1e-4 * (high - low).norm();
    for i in 0..mesh.elements.len() {
        let element = &mesh.elements[i];
        let mut face: Vec<Point> = element.corners().iter().map(|&n| mesh.points[n]).collect();
        let normal = match face[..] {
            _ if element.kind.shape.dimension() == 3 => continue,
            [a, b] => {
                let side = thin * (b - a).cross(&Point::ith((b - a).iamin(), 1.0)).normalize();
                face = vec![a - side, b - side, b + side, a + side];
                (b - a).cross(&side)
            }
            _ => mesh.area(element.corners()),
        };
        let Some(kind) = Kind::named(&format!("C3D{}", 2 * face.len())) else { continue };
        let (id, half, first) = (element.id, thin * normal.normalize(), mesh.points.len());
        for offset in [-half, half] {
            mesh.points.extend(face.iter().map(|corner| corner + offset));
        }
        mesh.elements[i] = Element { id, kind, nodes: (first..mesh.points.len()).collect() };
    }
    mesh.node_ids = (1..=mesh.points.len()).collect();
    mesh.highest_and(|_| true)
}
