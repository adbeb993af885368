//! Constants from a curve's features, by the scaling laws as simulations have corrected them.

use super::features::{Features, Measure};
use super::hardening::{Bin, Hardening, Law};
use super::scaling::{EXCESS, Frame};
use tdp_base::sample::mean;
use tdp_base::text::{round, short};
use tdp_base::{Result, ensure};

const BINS: u32 = 30;
use tdp_specimen::law::gap_modulus;

/// Of the elastic slope, as a share of it, and of the scaling laws where nothing was simulated.
const LEAST_ERROR: f64 = 1e-3;
const ERROR_OF_THE_LAWS: f64 = 0.3;
/// Of the mean drop, between seven meshes of the paper's dogbone from h/L = 0.5% to 2.5%.
const SCATTER_OF_MESHES: f64 = 0.11;

#[derive(Clone, Copy)]
pub struct Constants {
    pub young: f64,
    pub poisson: f64,
    pub hardening: Hardening,
    pub threshold: f64,
}

impl Constants {
    /// As a deck takes them.
    pub fn list(&self) -> Vec<f64> {
        let [yield_stress, modulus, ..] = self.hardening.numbers;
        let first = [self.young, self.poisson, yield_stress, modulus, self.threshold];
        [&first[..], &self.hardening.block()].concat()
    }

    /// The gap over Δp_min, with the hardening up to the plastic strain `p`.
    fn stiffness(&self, p: f64) -> f64 {
        gap_modulus(self.young, self.poisson, self.hardening.secant(p))
    }

    fn gap(&self, p: f64) -> f64 {
        self.threshold * self.stiffness(p)
    }

    pub fn drop(&self, frame: &Frame, p: f64) -> f64 {
        self.gap(p) * frame.drop_over_gap(self.young, self.hardening.secant(p))
    }
}

pub struct Trial {
    pub constants: Constants,
    pub features: Features,
    pub drop: Measure,
}

impl Trial {
    /// Its mean stress less its material's, over the gap. Past its end, that of its second half.
    fn excess(&self, [from, to]: [f64; 2]) -> f64 {
        let (flow, end) = (&self.features.flow, self.features.flow.end());
        let over = |range| flow.mean_stress(range) - self.constants.hardening.mean(range);
        let share = ((end - from) / (to - from)).clamp(0.0, 1.0);
        let within = if share > 0.0 { share * over([from, to.min(end)]) } else { 0.0 };
        (within + (1.0 - share) * over([end / 2.0, end])) / self.constants.gap(end)
    }
}

pub struct Estimate {
    pub constants: Constants,
    /// One standard error of each.
    pub errors: Constants,
    /// Of the mean flow stress.
    pub misfit: f64,
}

pub struct Problem<'a> {
    pub data: &'a Features,
    pub frame: Frame,
    pub young: Option<f64>,
    pub poisson: f64,
    pub law: Option<Law>,
}

impl Problem<'_> {
    pub fn estimate(&self, trials: &[Trial]) -> Result<Estimate> {
        let (data, end) = (self.data, self.data.flow.end());
        let over_trials = |usual: f64, of: &dyn Fn(&Trial) -> f64| match trials {
            [] => usual,
            _ => mean(&Vec::from_iter(trials.iter().map(of))),
        };
        // A gauge's slope is not quite its material's E.
        let factor = over_trials(1.0, &|trial| trial.constants.young / trial.features.slope.value);
        let young = self.young.unwrap_or(factor * data.slope.value);
        let correction = over_trials(1.0, &|trial| {
            trial.drop.value / trial.constants.drop(&self.frame, trial.features.flow.end())
        });
        let excess = |range| over_trials(EXCESS, &|trial| trial.excess(range));
        // The very start belongs to the specimen's corners, and to the choice of the straight part.
        let start = (0.03 * end).min(0.002);
        let edge = |i: u32| start + (end - start) * f64::from(i) / f64::from(BINS);
        let bins = |gap: f64| -> Vec<Bin> {
            let ranges = (0..BINS).map(|i| [edge(i), edge(i + 1)]);
            ranges
                .map(|range| (range, data.flow.mean_stress(range) - gap * excess(range)))
                .collect()
        };

        let drop = data.drop.map_or(0.0, |drop| drop.value);
        let scatter = (0.25 * drop).max(1e-3 * data.flow.mean_stress([0.0, end]));
        let law = self.law.unwrap_or_else(|| Hardening::choose(&bins(0.0), scatter));
        let hardening = Hardening::fit(law, &bins(0.0));
        let mut constants = Constants { young, poisson: self.poisson, hardening, threshold: 0.0 };
        // The threshold and the hardening depend on each other only weakly.
        for _ in 0..4 {
            let per_unit = Constants { threshold: 1.0, ..constants }.drop(&self.frame, end);
            constants.threshold = drop / (correction * per_unit);
            constants.hardening = Hardening::fit(law, &bins(constants.gap(end)));
        }
        let (gap, bins) = (constants.gap(end), bins(constants.gap(end)));
        ensure!(
            constants.hardening.numbers[0] > 0.0,
            "no positive yield stress gives serrations of {} at these stresses; check the specimen's dimensions and the machine's stiffness, or try another --law",
            short(drop)
        );

        let of_trials = over_trials(ERROR_OF_THE_LAWS, &|trial| trial.drop.error);
        let of_trials = of_trials / (trials.len().max(1) as f64).sqrt();
        let share =
            data.drop.map_or(0.0, |drop| drop.error.hypot(of_trials).hypot(SCATTER_OF_MESHES));
        let mut numbers = Hardening::errors(law, &bins);
        numbers[0] = numbers[0].hypot(share * gap * excess([start, end]));
        let errors = Constants {
            young: self.young.map_or(young * data.slope.error.max(LEAST_ERROR), |_| 0.0),
            poisson: 0.0,
            hardening: Hardening { law, numbers },
            threshold: share * constants.threshold,
        };
        let misfit = constants.hardening.misfit(&bins);
        constants.hardening.numbers = constants.hardening.numbers.map(|number| round(number, 4));
        (constants.young, constants.threshold) = (round(young, 5), round(constants.threshold, 3));
        Ok(Estimate { constants, errors, misfit })
    }
}
