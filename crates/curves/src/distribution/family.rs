//! The densities exp(a t + b g(t)) over t, for which the likelihood is concave in a and b.

use super::search::summit;
use tdp_base::sample::mean;

const STEPS: usize = 4000;

pub struct Family<G> {
    g: G,
    /// Simpson's rule on the range: t and g(t), each less its mean over the sample, and the weight.
    nodes: Vec<[f64; 3]>,
    sample_means: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Fit {
    pub a: f64,
    pub b: f64,
    pub log_norm: f64,
    /// Per event.
    pub likelihood: f64,
    /// The likelihood's, by a and b.
    slopes: [f64; 2],
    /// The Fisher information of one event: for a, for both, and for b.
    pub information: [f64; 3],
}

impl<G: Fn(f64) -> f64> Family<G> {
    /// For a sample of t between `start` and 0.
    pub fn new(sample: &[f64], start: f64, g: G) -> Self {
        let sample_means = [mean(sample), mean(&sample.iter().map(|&t| g(t)).collect::<Vec<_>>())];
        let step = -start / STEPS as f64;
        let node = |i: usize| {
            let t = start + i as f64 * step;
            let weight = if i.is_multiple_of(STEPS) { 1.0 } else { [2.0, 4.0][i % 2] };
            [t - sample_means[0], g(t) - sample_means[1], weight * step / 3.0]
        };
        let nodes = (0..=STEPS).map(node).collect();
        Self { g, nodes, sample_means }
    }

    fn at(&self, a: f64, b: f64) -> Fit {
        // Taken out of every exponent, so that none overflows.
        let peak = self.nodes.iter().map(|[t, g, _]| a * t + b * g).fold(f64::MIN, f64::max);
        let mut sums = [0.0; 6];
        for &[t, g, weight] in &self.nodes {
            let mass = weight * (a * t + b * g - peak).exp();
            for (sum, factor) in sums.iter_mut().zip([1.0, t, g, t * t, t * g, g * g]) {
                *sum += mass * factor;
            }
        }
        let [_, t, g, tt, tg, gg] = sums.map(|sum| sum / sums[0]);
        let likelihood = -peak - sums[0].ln();
        Fit {
            a,
            b,
            log_norm: a * self.sample_means[0] + b * self.sample_means[1] - likelihood,
            likelihood,
            slopes: [-t, -g],
            information: [tt - t * t, tg - t * g, gg - g * g],
        }
    }

    /// The most likely density with this b.
    pub fn best_with_b(&self, b: f64) -> Fit {
        self.at(summit(|a| self.at(a, b).slopes[0]), b)
    }

    /// The most likely density with this a, and b ≤ 0.
    pub fn best_with_a(&self, a: f64) -> Fit {
        best_decaying(|b| self.at(a, b))
    }

    /// The most likely density with b ≤ 0.
    pub fn best(&self) -> Fit {
        best_decaying(|b| self.best_with_b(b))
    }

    pub fn log_density(&self, fit: &Fit, t: f64) -> f64 {
        fit.a * t + fit.b * (self.g)(t) - fit.log_norm
    }
}

/// The second term may only make the density fall.
fn best_decaying(with_b: impl Fn(f64) -> Fit) -> Fit {
    let bound = with_b(0.0);
    if bound.slopes[1] >= 0.0 { bound } else { with_b(summit(|b| with_b(b).slopes[1])) }
}
