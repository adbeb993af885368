//! The stress drop of each increment, Δσ = E Δε − (change in σ), and the noise on it.
//!
//! Both terms are taken in the direction of the loading, so a burst in compression is a drop too.

use crate::curve::Curve;
use crate::sample::{mean, median, range};

/// At most ten times the tolerance of the decks that `tdp deck` writes, as a share of the stress.
const SOLVER_NOISE: f64 = 1e-5;
const ROUND_OFF: f64 = 1e-10;
/// A step is long from this many usual ones.
const LONG: f64 = 5.0;

/// The slope of the first loading, up to a third of its greatest stress or to its first fall.
pub fn initial_slope(curve: &Curve) -> Option<f64> {
    let loading = curve.loading();
    let peak = range(loading.first_stresses())[1];
    let mut highest = f64::NEG_INFINITY;
    let rising = loading.first_stresses().take_while(|&stress| {
        highest = highest.max(stress);
        stress < peak / 3.0 && stress > highest - 0.05 * peak
    });
    let count = rising.count().max(2);
    let (strain, stress) = (curve.strain.get(..count)?, curve.stress.get(..count)?);
    let (strain_mean, stress_mean) = (mean(strain), mean(stress));
    let moment = |values: &[f64], centre: f64| {
        strain.iter().zip(values).map(|(e, v)| (e - strain_mean) * (v - centre)).sum::<f64>()
    };
    Some(moment(stress, stress_mean) / moment(strain, strain_mean))
        .filter(|slope| slope.is_finite() && *slope > 0.0)
}

pub struct Drops {
    /// Entry i is for the step from row i to row i + 1.
    pub sizes: Vec<f64>,
    /// The largest size that printing, solver tolerance or measurement alone could give.
    pub noise: f64,
    /// The steps that would be drops, had anything flowed in them.
    pub false_drops: usize,
}

impl Drops {
    pub fn new(curve: &Curve, young: f64) -> Self {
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
        let mismatch = initial_slope(curve)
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
        Self { sizes, noise: systematic.max(sensor), false_drops }
    }

    /// An event has no load increment in it, and so no error from the slope.
    fn of_events(curve: &Curve, young: f64, sizes: Vec<f64>) -> Self {
        let [low, high] = range(curve.stress.iter().copied());
        let printing = young * curve.resolution[0] + curve.resolution[1];
        Self { sizes, noise: printing + ROUND_OFF * high.max(-low), false_drops: 0 }
    }

    /// A quarter of the size at which the drops, sorted, have released half of their total. On
    /// the authors' curve that is close to the 2.5 MPa that they chose by eye.
    pub fn natural_cut(&self) -> Option<f64> {
        let mut sizes: Vec<f64> =
            self.sizes.iter().copied().filter(|&size| size > self.noise).collect();
        sizes.sort_by(f64::total_cmp);
        let mut remaining = sizes.iter().sum::<f64>() / 2.0;
        let middle = sizes.iter().find(|&&size| {
            remaining -= size;
            remaining <= 0.0
        });
        middle.map(|size| size / 4.0)
    }
}
