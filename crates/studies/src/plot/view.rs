//! A mesh as it is seen along its thickness.

use std::collections::HashMap;
use tdp_specimen::mesh::{Face, Mesh};

pub type Outline = Vec<(f64, f64)>;

pub struct View {
    /// Each with its element, the nearest last.
    pub faces: Vec<(usize, Outline)>,
    pub extent: [[f64; 2]; 2],
}

impl View {
    pub fn of(mesh: &Mesh) -> Self {
        let mut faces = mesh.surface();
        faces.retain(|Face { element, corners: nodes, .. }| {
            let (normal, outward) =
                (mesh.area(nodes), mesh.points[nodes[0]] - mesh.centre(&mesh.elements[*element]));
            normal.normalize().z * normal.dot(&outward).signum() > 1e-6
        });
        faces.sort_by(|a, b| mesh.points[a.corners[0]].z.total_cmp(&mesh.points[b.corners[0]].z));
        let outline = |nodes: &[usize]| {
            nodes.iter().map(|&node| (mesh.points[node].x, mesh.points[node].y)).collect()
        };
        let [low, high] = mesh.bounds();
        Self {
            faces: faces.iter().map(|face| (face.element, outline(&face.corners))).collect(),
            extent: [[low.x, high.x], [low.y, high.y]],
        }
    }

    /// Only the faces that lie wholly inside.
    pub fn within(mut self, extent: [[f64; 2]; 2]) -> Self {
        let [across, up] = extent.map(|[from, to]| from..=to);
        self.faces.retain(|face| face.1.iter().all(|(x, y)| across.contains(x) && up.contains(y)));
        Self { extent, ..self }
    }

    /// For each element, its own faces, or if it is hidden, the one that is nearest in the picture.
    pub fn faces_over_each(&self, mesh: &Mesh) -> Vec<Vec<usize>> {
        let [width, height] = self.extent.map(|[from, to]| to - from);
        let pitch = (width * height / self.faces.len() as f64).sqrt().max(1e-4 * (width + height));
        let square = |(x, y): (f64, f64)| ((x / pitch).floor() as i64, (y / pitch).floor() as i64);
        let (mut over, mut grid) =
            (vec![Vec::new(); mesh.elements.len()], HashMap::<_, Vec<_>>::new());
        for (face, (element, outline)) in self.faces.iter().enumerate() {
            let count = outline.len() as f64;
            let centre = outline
                .iter()
                .fold((0.0, 0.0), |sum, at| (sum.0 + at.0 / count, sum.1 + at.1 / count));
            grid.entry(square(centre)).or_default().push((face, centre));
            over[*element].push(face);
        }
        for (faces, element) in over.iter_mut().zip(&mesh.elements).filter(|own| own.0.is_empty()) {
            let centre = mesh.centre(element);
            let (column, row) = square((centre.x, centre.y));
            let apart = |&(_, (x, y)): &(usize, (f64, f64))| (x - centre.x).hypot(y - centre.y);
            let nearest = |reach: i64| {
                let squares = (-reach..=reach)
                    .flat_map(|i| (-reach..=reach).map(move |j| (column + i, row + j)));
                squares
                    .filter_map(|at| grid.get(&at))
                    .flatten()
                    .min_by(|a, b| apart(a).total_cmp(&apart(b)))
            };
            faces.extend([1, 4, 16].into_iter().find_map(nearest).map(|found| found.0));
        }
        over
    }
}
