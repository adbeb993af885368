//! A length of the specimen, and its mean strain from a few displacements.

use super::body::Body;
use crate::mesh::Point;
use crate::mesh::integral::{Slab, integrate};

pub struct Gauge {
    /// Of the coordinate along the axis.
    pub range: [f64; 2],
    /// The gauge's volume over its length.
    pub section: f64,
    /// Each element's share of that volume.
    pub shares: Vec<f64>,
    /// The mean axial strain is the sum of weight × axial displacement over these nodes. The
    /// weights of interior nodes cancel, which leaves the two end sections and any hole.
    pub weights: Vec<(usize, f64)>,
}

impl Gauge {
    /// `None` if it has no volume.
    pub fn new(body: &Body, axis: &Point, range: [f64; 2]) -> Option<Self> {
        let (mesh, slab) = (body.mesh, Slab { axis: *axis, range });
        let mut weights = vec![0.0; mesh.points.len()];
        let parts: Vec<f64> = (mesh.elements.iter().zip(&body.scales))
            .map(|(element, scale)| {
                scale * integrate(mesh, element, &slab, |node, term| weights[node] += scale * term)
            })
            .collect();
        let volume = Some(parts.iter().sum::<f64>()).filter(|&volume| volume > 0.0)?;
        let section = volume / (range[1] - range[0]);
        let weights = (weights.into_iter().enumerate())
            .filter(|(_, weight)| weight.abs() > 1e-11 * section)
            .map(|(node, weight)| (node, weight / volume))
            .collect();
        Some(Self {
            range,
            section,
            shares: parts.iter().map(|part| part / volume).collect(),
            weights,
        })
    }
}
