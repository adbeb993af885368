//! The power law, pure or with an exponential cut-off.

use super::alternatives::{Comparison, compare};
use super::family::Family;
use serde::Serialize;
use tdp_base::sample::mean;

/// With fewer, the exponent's standard error is over 0.3.
pub const FEWEST: usize = 30;

/// x^−α exp(−λ x) on [xmin, cut].
#[derive(Serialize, Default)]
pub struct PowerLaw {
    pub count: usize,
    pub xmin: f64,
    pub cut: f64,
    pub alpha: Option<f64>,
    /// One standard error.
    pub alpha_error: Option<f64>,
    pub lambda: Option<f64>,
    pub alternatives: Vec<Comparison>,
    /// Why there is no fit.
    pub reason: Option<String>,
    #[serde(skip)]
    log_norm: f64,
}

impl PowerLaw {
    /// With λ ≥ 0 free, and compared with the paper's alternatives.
    pub fn truncated(values: &[f64], xmin: f64, cut: f64) -> Self {
        Self::fit(values, xmin, cut, true)
    }

    /// With λ = 0.
    pub fn pure(values: &[f64], xmin: f64, cut: f64) -> Self {
        Self::fit(values, xmin, cut, false)
    }

    fn fit(values: &[f64], xmin: f64, cut: f64, truncated: bool) -> Self {
        let sample: Vec<f64> =
            values.iter().filter(|x| (xmin..=cut).contains(x)).map(|x| (x / cut).ln()).collect();
        let count = sample.len();
        let none =
            |reason: String| Self { count, xmin, cut, reason: Some(reason), ..Self::default() };
        if count < FEWEST {
            return none(format!("too few events: {count}, where {FEWEST} are needed"));
        }
        let (start, centre) = ((xmin / cut).ln(), mean(&sample));
        let spread =
            (sample.iter().map(|t| (t - centre).powi(2)).sum::<f64>() / count as f64).sqrt();
        if spread < -0.02 * start {
            return none("the events are nearly all of one size, as in smooth plastic flow".into());
        }
        // Over t, the density is exp((1 − α) t − λ cut eᵗ).
        let family = Family::new(&sample, start, f64::exp);
        let fit = if truncated { family.best() } else { family.best_with_b(0.0) };
        // A free λ takes up part of what the events tell of α.
        let [on_alpha, shared, on_lambda] = fit.information;
        let information = if truncated { on_alpha - shared * shared / on_lambda } else { on_alpha };
        Self {
            count,
            xmin,
            cut,
            alpha: Some(1.0 - fit.a),
            alpha_error: Some((count as f64 * information).sqrt().recip()),
            lambda: Some(fit.b.abs() / cut),
            alternatives: if truncated {
                compare(&sample, start, &family, &fit)
            } else {
                Vec::new()
            },
            reason: None,
            log_norm: fit.log_norm,
        }
    }

    pub fn density(&self, x: f64) -> Option<f64> {
        Some(
            ((1.0 - self.alpha?) * (x / self.cut).ln() - self.lambda? * x - self.log_norm).exp()
                / x,
        )
    }

    pub fn describe(&self) -> String {
        match self.alpha {
            Some(alpha) => format!("{alpha:.3} ± {:.3}", self.alpha_error.unwrap_or(f64::NAN)),
            None => self.reason.clone().unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::PowerLaw;

    #[test]
    fn a_pure_law_has_the_closed_forms_exponent_and_error() {
        // The quantiles of 1/x on [2, 2e³]: ln x is uniform, with variance 9/12.
        let sample: Vec<f64> =
            (0..300).map(|i| 2.0 * ((f64::from(i) + 0.5) / 100.0).exp()).collect();
        let law = PowerLaw::pure(&sample, 2.0, 2.0 * 3f64.exp());
        assert!((law.alpha.unwrap() - 1.0).abs() < 1e-9 && law.lambda == Some(0.0));
        assert!((law.alpha_error.unwrap() - 1.0 / 15.0).abs() < 1e-9);
        assert!((law.density(5.0).unwrap() - 1.0 / 15.0).abs() < 1e-9);
    }

    #[test]
    fn a_truncated_law_is_a_density_with_the_samples_mean() {
        let sample: Vec<f64> =
            (1..=99).map(|i| 0.5 + (f64::from(i) / 100.0).ln().powi(2) / 5.0).collect();
        let law = PowerLaw::truncated(&sample, 0.25, 8.0);
        let step = 7.75 / 1e5;
        let moment = |power: i32| -> f64 {
            let midpoints = (0..100_000).map(|i| 0.25 + (f64::from(i) + 0.5) * step);
            midpoints.map(|x| x.powi(power) * law.density(x).unwrap() * step).sum()
        };
        assert!((moment(0) - 1.0).abs() < 1e-6);
        assert!((moment(1) - sample.iter().sum::<f64>() / 99.0).abs() < 1e-6);
    }
}
