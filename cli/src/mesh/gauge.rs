//! The gauge of a specimen that is pulled along x, and its mean strain from a few displacements.

use super::{Mesh, Tetrahedron};
use anyhow::{Result, ensure};

pub struct Gauge {
    pub range: [f64; 2],
    /// The gauge's volume over its length.
    pub section: f64,
    /// The mean of εxx over the gauge is the sum of weight × u_x over these nodes. The weights
    /// of interior nodes cancel, which leaves the two end sections and any hole.
    pub weights: Vec<(usize, f64)>,
}

impl Gauge {
    pub fn new(mesh: &Mesh, range: Option<[f64; 2]>) -> Result<Self> {
        let [start, end] = range.unwrap_or_else(|| narrowest(mesh));
        let [low, high] = mesh.bounds();
        let inside = low.x <= start && start < end && end <= high.x;
        ensure!(
            inside,
            "the gauge is from x = {start} to {end}; it must rise, within {} to {}",
            low.x,
            high.x
        );
        let (mut weights, mut volume) = (vec![0.0; mesh.points.len()], 0.0);
        for tetrahedron in mesh.elements.iter().flat_map(|element| mesh.tetrahedra(element)) {
            let share = share_below(&tetrahedron, end) - share_below(&tetrahedron, start);
            let part = share * tetrahedron.signed_volume().abs();
            let Some(gradients) = tetrahedron.edges().try_inverse() else { continue };
            volume += part;
            for i in 0..3 {
                weights[tetrahedron.nodes[i + 1]] += part * gradients[(i, 0)];
                weights[tetrahedron.nodes[0]] -= part * gradients[(i, 0)];
            }
        }
        ensure!(volume > 0.0, "the gauge, x from {start} to {end}, has no volume");
        let section = volume / (end - start);
        let weights = weights
            .iter()
            .enumerate()
            .filter(|(_, w)| w.abs() > 1e-11 * section)
            .map(|(node, w)| (node, w / volume))
            .collect();
        Ok(Self { range: [start, end], section, weights })
    }
}

/// The share of the volume at x below `limit`.
fn share_below(tetrahedron: &Tetrahedron, limit: f64) -> f64 {
    let mut distances = tetrahedron.corners.map(|corner| corner.x - limit);
    distances.sort_by(f64::total_cmp);
    let [a, b, c, d] = distances.map(f64::abs);
    match distances.iter().filter(|&&distance| distance < 0.0).count() {
        0 => 0.0,
        1 => a.powi(3) / ((a + b) * (a + c) * (a + d)),
        2 => {
            let wedge =
                (a * b).powi(2) + a * b * (a + b) * (c + d) + c * d * (a * a + a * b + b * b);
            wedge / ((a + c) * (a + d) * (b + c) * (b + d))
        }
        3 => 1.0 - d.powi(3) / ((d + a) * (d + b) * (d + c)),
        _ => 1.0,
    }
}

/// From the first to the last x at which the outline is at its narrowest in y.
fn narrowest(mesh: &Mesh) -> [f64; 2] {
    const STATIONS: usize = 200;
    let [low, high] = mesh.bounds();
    let spacing = (high.x - low.x) / (STATIONS + 1) as f64;
    let station = |i: usize| low.x + (i + 1) as f64 * spacing;
    let mut outline = [[f64::INFINITY, f64::NEG_INFINITY]; STATIONS];
    for super::Face { corners: face, .. } in mesh.surface() {
        for (k, &node) in face.iter().enumerate() {
            let (a, b) = (mesh.points[node], mesh.points[face[(k + 1) % face.len()]]);
            for i in (0..STATIONS)
                .filter(|&i| a.x != b.x && (a.x - station(i)) * (b.x - station(i)) <= 0.0)
            {
                let y = a.y + (b.y - a.y) * (station(i) - a.x) / (b.x - a.x);
                outline[i] = [outline[i][0].min(y), outline[i][1].max(y)];
            }
        }
    }
    let width = |i: usize| outline[i][1] - outline[i][0];
    let least = (0..STATIONS).map(width).fold(f64::INFINITY, f64::min);
    let narrow: Vec<usize> = (0..STATIONS).filter(|&i| width(i) < least * (1.0 + 1e-6)).collect();
    let (Some(&first), Some(&last)) = (narrow.first(), narrow.last()) else {
        return [low.x, high.x];
    };
    let reach = station(first) - 1.001 * spacing..=station(last) + 1.001 * spacing;
    let side = mesh
        .points
        .iter()
        .filter(|p| (p.y - outline[first][1]).abs() < 1e-6 * least && reach.contains(&p.x));
    let [start, end] = side.fold([high.x, low.x], |[start, end], p| [start.min(p.x), end.max(p.x)]);
    if end - start < spacing { [low.x, high.x] } else { [start, end] }
}
