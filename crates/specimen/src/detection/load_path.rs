//! The force that each section of a model passes on, which shows where its grips are.

use crate::mesh::Point;

/// Between the grips the force is constant within this share.
pub const STEADY: f64 = 0.01;

pub struct LoadPath {
    /// The length over which it is constant: that between the grips.
    pub free: [f64; 2],
    /// 1 if the nodes beyond a section show it, and -1 if only those before it do, as with a spring.
    pub side: f64,
}

impl LoadPath {
    /// From each node's coordinate along the axis, and the force on it.
    pub fn new(along: &[f64], forces: &[Point], axis: &Point) -> Option<Self> {
        let mut loads: Vec<(f64, f64)> =
            along.iter().zip(forces).map(|(&s, f)| (s, f.dot(axis))).collect();
        loads.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (total, mut before) = (loads.iter().map(|load| load.1).sum::<f64>(), 0.0);
        // Each stretch between two nodes, with the sum of the forces before it.
        let mut stretches: Vec<([f64; 2], f64)> = Vec::new();
        let length = loads.last()?.0 - loads[0].0;
        for pair in loads.windows(2) {
            before += pair[0].1;
            stretches.extend(
                (pair[1].0 - pair[0].0 > 1e-9 * length).then_some(([pair[0].0, pair[1].0], before)),
            );
        }
        let work = |offset: f64| {
            stretches.iter().map(|([a, b], f)| (b - a) * (f - offset).abs()).sum::<f64>()
        };
        let (side, offset) = if work(0.0) > 2.0 * work(total) { (-1.0, 0.0) } else { (1.0, total) };
        stretches.iter_mut().for_each(|stretch| stretch.1 -= offset);

        // Within a grip the sum may overshoot, so the typical force is a median, weighted by work.
        let mut by_force = stretches.clone();
        by_force.sort_by(|a, b| a.1.total_cmp(&b.1));
        let weight = |([a, b], force): &([f64; 2], f64)| (b - a) * force.abs();
        let mut left = by_force.iter().map(weight).sum::<f64>() / 2.0;
        let middle = by_force.iter().find(|stretch| {
            left -= weight(stretch);
            left < 0.0
        });
        let typical = middle?.1;
        let runs = stretches.split(|(_, force)| (force - typical).abs() > STEADY * typical.abs());
        let spans = runs.filter_map(|run| Some([run.first()?.0[0], run.last()?.0[1]]));
        Some(Self { free: spans.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?, side })
    }
}
