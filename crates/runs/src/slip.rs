//! What slipped in each grain, beside what Schmid's law predicts for it alone in tension.

use crate::results::History;
use crate::results::crystal::Crystals;
use tdp_specimen::crystal::grains::Grain;
use tdp_specimen::detection::Frame;
use tdp_specimen::mesh::Point;

pub struct Slipped {
    /// Its place among the grains.
    pub grain: usize,
    /// Its share of all the slip.
    pub share: f64,
    pub factor: f64,
    pub predicted: Vec<usize>,
    /// Each system's share of its slip.
    pub systems: Vec<f64>,
}

impl Slipped {
    /// The grains that slipped, the most first.
    pub fn all(history: &History, crystals: &Crystals) -> Vec<Self> {
        let (mesh, Some(slips)) = (&history.mesh, &crystals.slips) else { return Vec::new() };
        let of_grain = |(grain, members): (usize, Vec<usize>)| {
            let own = &crystals.grains.all[grain];
            let sum = |s: usize| {
                members.iter().map(|&i| slips[i][s].abs() * mesh.volume(&mesh.elements[i])).sum()
            };
            let sums: Vec<f64> = (0..own.lattice.count()).map(sum).collect();
            let (share, (factor, predicted)) =
                (sums.iter().sum(), own.primary(&history.frame.axis));
            Self {
                grain,
                share,
                factor,
                predicted,
                systems: sums.iter().map(|sum| sum / share).collect(),
            }
        };
        let all = crystals.grains.members().into_iter().enumerate().map(of_grain);
        let mut all = Vec::from_iter(all.filter(|own| own.share > 0.0));
        let total: f64 = all.iter().map(|own| own.share).sum();
        all.iter_mut().for_each(|own| own.share /= total);
        all.sort_by(|a, b| b.share.total_cmp(&a.share));
        all
    }

    pub fn chief(&self) -> usize {
        (0..self.systems.len())
            .max_by(|&a, &b| self.systems[a].total_cmp(&self.systems[b]))
            .unwrap_or(0)
    }

    pub fn on_predicted(&self) -> f64 {
        self.predicted.iter().map(|&s| self.systems[s]).sum()
    }
}

/// Where a system's two kinds of band meet the specimen's face, in degrees from the axis towards
/// the width: a slip band lies in the slip plane, and a kink band across the slip direction.
/// `None` for one that is parallel to the face.
pub fn traces(grain: &Grain, system: usize, frame: &Frame) -> [Option<f64>; 2] {
    let trace = |normal: Point| {
        let (x, y) = (normal.dot(&frame.axis), normal.dot(&frame.across));
        (x.hypot(y) > 1e-6).then(|| x.atan2(-y).to_degrees().rem_euclid(180.0))
    };
    grain.lattice.system(system).vectors(&grain.axes).map(trace)
}
