//! The stress drop of each increment, Δσ = E Δε − (change in σ), and the noise on it.
//!
//! Both terms are taken in the direction of the loading, so a burst in compression is a drop too.

use crate::curve::Curve;
use crate::distribution::FEWEST;
use crate::drop::natural_cut;
use tdp_base::sample::{median, range};
use tdp_base::text::round;

/// At most ten times the tolerance of the decks that `tdp deck` writes, as a share of the stress.
const SOLVER_NOISE: f64 = 1e-5;
const ROUND_OFF: f64 = 1e-10;
/// A step is long from this many usual ones.
const LONG: f64 = 5.0;

pub struct Increments {
    /// Entry i is for the step from row i to row i + 1.
    pub sizes: Vec<f64>,
    /// The largest size that printing, solver tolerance or measurement alone could give.
    pub noise: f64,
    /// The steps that would be drops, had anything flowed in them.
    pub false_drops: usize,
    /// Whether the noise is a sensor's.
    has_scatter: bool,
}

impl Increments {
    /// `slope` is the curve's own.
    pub fn new(curve: &Curve, young: f64, slope: Option<f64>) -> Self {
        let loading = curve.loading();
        let change = |values: &[f64], i: usize| loading.direction(i) * (values[i + 1] - values[i]);
        let steps: Vec<f64> =
            (1..curve.strain.len()).map(|row| change(&curve.strain, row - 1)).collect();
        if curve.has_events {
            let size = |(i, step)| match curve.elastic[i + 1] {
                true => 0.0,
                false => young * step - change(&curve.stress, i),
            };
            return Self::of_events(curve, young, steps.iter().enumerate().map(size).collect());
        }
        let lengths = || steps.iter().map(|step| step.abs());
        let usual_step = median(lengths()).unwrap_or(0.0);
        // The most that the difference between E and the gauge's slope gives, for a unit of strain.
        let mismatch = slope
            .map(|slope| (young - slope).abs())
            .filter(|&gap| gap < 0.05 * young)
            .map_or(0.0, |gap| 2.0 * gap);

        // The noise allows for that over a usual step. An elastic run-up magnifies it, and so do
        // cycles, whose legs each have a step of their own.
        let (mut run_up, cycles) = (true, loading.reversal(0, young).is_some());
        let size = |(i, step): (usize, &f64)| {
            let (size, length) = (young * step - change(&curve.stress, i), step.abs());
            let long_and_elastic = length > LONG * usual_step && size.abs() < 0.01 * young * length;
            let coarse_and_elastic = length > 1.5 * usual_step && size.abs() < mismatch * length;
            run_up &= long_and_elastic;
            if run_up || cycles && (long_and_elastic || coarse_and_elastic) { 0.0 } else { size }
        };
        let mut sizes: Vec<f64> = steps.iter().enumerate().map(size).collect();

        // Strains on an even grid are exact, however few digits they have.
        let [least, most] = range(lengths());
        let strain_noise =
            if most - least <= 1e-6 * usual_step { 0.0 } else { young * curve.resolution[0] };
        let printing = 1.01 * (strain_noise + curve.resolution[1]);

        // No real drop goes against the loading, so the negative ones show the other noise.
        let negative = |sizes: &[f64]| -> Vec<f64> {
            let is_against =
                |&(&size, &step): &(&f64, &f64)| size < 0.0 && step > -LONG * usual_step;
            sizes.iter().zip(&steps).filter(is_against).map(|(size, _)| -size).collect()
        };
        let [low, high] = range(curve.stress.iter().copied());
        let shown = 4.0 * negative(&sizes).into_iter().fold(0.0, f64::max);
        let solver = shown.clamp(ROUND_OFF * high.max(-low), SOLVER_NOISE * high.max(-low));
        let systematic = printing + solver + mismatch * usual_step;

        let mut false_drops = 0;
        for (size, &elastic) in sizes.iter_mut().zip(curve.elastic.iter().skip(1)) {
            if elastic && size.abs() > systematic {
                false_drops += usize::from(*size > 0.0);
                *size = 0.0;
            }
        }
        let negative = negative(&sizes);
        let beyond = negative.iter().filter(|&&size| size > systematic).count();
        // Five standard deviations, from the median of a half-normal sample.
        let sensor = median(negative)
            .filter(|_| beyond > sizes.len() / 50)
            .map_or(0.0, |size| 5.0 * size / 0.6745);
        Self { sizes, noise: systematic.max(sensor), false_drops, has_scatter: sensor > 0.0 }
    }

    /// An event has no load increment in it, and so no error from the slope.
    fn of_events(curve: &Curve, young: f64, sizes: Vec<f64>) -> Self {
        let [low, high] = range(curve.stress.iter().copied());
        let printing = young * curve.resolution[0] + curve.resolution[1];
        let noise = printing + ROUND_OFF * high.max(-low);
        Self { sizes, noise, false_drops: 0, has_scatter: false }
    }

    /// Whether the curve is elastic but for single rows, as only a simulation's is.
    pub fn are_bursts(&self, curve: &Curve) -> bool {
        let standing = curve.strain.windows(2).filter(|two| two[0] == two[1]).count();
        let (mut active, mut steady, mut lone) = (0, 0, 0.0);
        for (i, &size) in self.sizes.iter().enumerate().filter(|(_, size)| **size > self.noise) {
            let beside =
                [i.wrapping_sub(1), i + 1].map(|i| self.sizes.get(i).map_or(0.0, |x| x / size));
            active += 1;
            steady += usize::from(beside.iter().all(|ratio| (ratio - 1.0).abs() < 0.1));
            lone += if beside.iter().all(|&ratio| ratio < 0.25) { size } else { 0.0 };
        }
        let [low, high] = range(curve.stress.iter().copied());
        let flow: f64 = self.sizes.iter().sum();
        let is_gradual = lone < 0.3 * flow && flow > 0.2 * high.max(-low);
        let is_smooth = steady >= 10 && 4 * steady > active;
        !(self.has_scatter || 10 * standing > self.sizes.len() || is_gradual || is_smooth)
    }

    /// The least drop of the power law, and the size that divides small from large.
    pub fn bounds(&self, curve: &Curve, xmin: Option<f64>, cut: Option<f64>) -> [f64; 2] {
        let least = xmin.unwrap_or(round(1.1 * self.noise, 2));
        let real = self.sizes.iter().copied().filter(|&size| size > self.noise);
        let cut =
            cut.unwrap_or_else(|| round(natural_cut(real).unwrap_or(0.0).max(2.0 * least), 2));
        let small = || self.sizes.iter().copied().filter(|size| (least..cut).contains(size));
        let smallest = range(small())[0];
        let least = match xmin {
            Some(xmin) => xmin,
            // Events have next to no noise, but the elements' size bounds their law from below.
            None if curve.has_events => median(small()).map_or(least, |middle| round(middle, 2)),
            // A fit from far below every drop would take the gap for part of the law.
            None if smallest > 2.0 * least && small().count() >= FEWEST => {
                round(0.995 * smallest, 3)
            }
            None => least,
        };
        [least, cut]
    }
}
