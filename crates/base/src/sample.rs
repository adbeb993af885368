//! Descriptive statistics.

use crate::text::{exact, round};
use serde::Serialize;

const FEWEST: usize = 3;

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let middles = [values.len().checked_sub(1)? / 2, values.len() / 2];
    let [low, high] = middles.map(|at| *values.select_nth_unstable_by(at, f64::total_cmp).1);
    Some(low.midpoint(high))
}

/// The value with this share of them below it.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let at = (share * values.len().checked_sub(1)? as f64) as usize;
    Some(*values.select_nth_unstable_by(at, f64::total_cmp).1)
}

pub fn range(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values
        .into_iter()
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

/// The sample mean and standard deviation, which also are the Gaussian fit.
#[derive(Serialize)]
pub struct Gaussian {
    pub count: usize,
    pub mean: Option<f64>,
    pub deviation: Option<f64>,
    /// Why there is no fit.
    pub reason: Option<String>,
}

impl Gaussian {
    pub fn fit(values: &[f64]) -> Self {
        let count = values.len();
        if count < FEWEST {
            let reason = Some(format!("too few events: {count}, where {FEWEST} are needed"));
            return Self { count, mean: None, deviation: None, reason };
        }
        let mean = mean(values);
        let variance = values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (count - 1) as f64;
        Self { count, mean: Some(mean), deviation: Some(variance.sqrt()), reason: None }
    }

    pub fn density(&self, x: f64) -> Option<f64> {
        let (mean, deviation) = (self.mean?, self.deviation.filter(|&d| d > 0.0)?);
        Some(
            (-0.5 * ((x - mean) / deviation).powi(2)).exp()
                / (deviation * std::f64::consts::TAU.sqrt()),
        )
    }

    pub fn describe(&self, unit: &str) -> String {
        match (self.mean, self.deviation) {
            (Some(mean), Some(deviation)) => {
                format!("mean {}{unit}, s.d. {}", exact(round(mean, 5)), exact(round(deviation, 3)))
            }
            _ => self.reason.clone().unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Gaussian, median};

    #[test]
    fn the_median_of_an_even_count_is_the_mean_of_the_middle_two() {
        assert_eq!(median([9.0, 1.0, 4.0, 2.0]), Some(3.0));
        assert_eq!(median([9.0, 1.0, 4.0]), Some(4.0));
        assert_eq!(median([]), None);
    }

    #[test]
    fn the_density_is_the_normal_one() {
        // Mean 5 and deviation 2; tables give 0.004431848 for the standard density at 3.
        let density = Gaussian::fit(&[3.0, 5.0, 7.0]).density(11.0).unwrap();
        assert!((density - 0.004431848 / 2.0).abs() < 1e-9);
        assert_eq!(Gaussian::fit(&[5.0; 3]).density(5.0), None);
    }
}
