//! Likelihood-ratio tests of the truncated power law against the paper's other distributions.

use super::family::{Family, Fit};
use super::search::peak_between;
use serde::Serialize;
use tdp_base::sample::mean;

/// The stretched exponential's range of β. Towards 0 it turns into a power law.
const LEAST_BETA: f64 = 0.0051;
const GREATEST_BETA: f64 = 2.9999;

/// The truncated power law against another distribution.
#[derive(Serialize)]
pub struct Comparison {
    pub name: &'static str,
    /// Positive where the truncated power law is the more likely.
    pub log_likelihood_ratio: f64,
    /// The chance of a difference this large if both fitted equally well.
    pub p_value: f64,
}

/// `fit` is the best of `family`, the truncated power laws.
pub fn compare(
    sample: &[f64],
    start: f64,
    family: &Family<impl Fn(f64) -> f64>,
    fit: &Fit,
) -> Vec<Comparison> {
    let count = sample.len() as f64;
    // A special case of the truncated law: twice the ratio follows χ² with one degree of freedom.
    let nested = |name, other: &Fit| {
        let ratio = (count * (fit.likelihood - other.likelihood)).max(0.0);
        Comparison { name, log_likelihood_ratio: ratio, p_value: libm::erfc(ratio.sqrt()) }
    };
    // Vuong's test.
    let rival = |name, log_density: &dyn Fn(f64) -> f64| {
        let ratios: Vec<f64> =
            sample.iter().map(|&t| family.log_density(fit, t) - log_density(t)).collect();
        let centre = mean(&ratios);
        let scatter = ratios.iter().map(|ratio| (ratio - centre).powi(2)).sum::<f64>();
        let p_value = if scatter > 1e-16 * count {
            libm::erfc(count * centre.abs() / (2.0 * scatter).sqrt())
        } else {
            1.0
        };
        Comparison { name, log_likelihood_ratio: count * centre, p_value }
    };

    let log_normal = Family::new(sample, start, |t| t * t);
    let log_normal_fit = log_normal.best();
    // x^(β−1) exp(−(λx)^β) is such a family for each β, with a = β.
    let stretched = |beta: f64| {
        let family = Family::new(sample, start, move |t| (beta * t).exp());
        (family.best_with_a(beta), family)
    };
    let (stretched_fit, stretched) =
        stretched(peak_between(LEAST_BETA, GREATEST_BETA, |beta| stretched(beta).0.likelihood));
    vec![
        nested("power law", &family.best_with_b(0.0)),
        nested("exponential", &family.best_with_a(1.0)),
        rival("stretched exponential", &|t| stretched.log_density(&stretched_fit, t)),
        rival("log-normal", &|t| log_normal.log_density(&log_normal_fit, t)),
    ]
}
