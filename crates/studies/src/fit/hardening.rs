//! A hardening curve through mean flow stresses, by least squares with no negative term.

use tdp::nalgebra::{DMatrix, DVector};
use tdp::{Extension, Material, State};
use tdp_base::sample::mean;
use tdp_curves::distribution::peak_between;

/// Serrations make neighbouring stresses alike, so the errors come from leaving out whole blocks.
const BLOCKS: usize = 6;

tdp_base::choices! {
    #[derive(serde::Serialize)]
    #[serde(rename_all = "lowercase")]
    pub enum Law {
        /// σy + H p
        Linear = "linear",
        /// σy + H p + Q (1 − exp(−b p))
        Voce = "voce",
        /// σy + K pⁿ
        Ludwik = "ludwik",
    }
}

/// A range of plastic strain, and the mean stress over it.
pub type Bin = ([f64; 2], f64);

#[derive(Clone, Copy)]
pub struct Hardening {
    pub law: Law,
    /// σy and H, and then Q and b, or K and n.
    pub numbers: [f64; 4],
}

impl Hardening {
    pub fn names(&self) -> &'static [(&'static str, &'static str)] {
        const LINEAR: [(&str, &str); 2] = [("yield_stress", "σy"), ("hardening", "H")];
        match self.law {
            Law::Linear => &LINEAR,
            Law::Voce => &[LINEAR[0], LINEAR[1], ("voce_q", "Voce's Q"), ("voce_b", "Voce's b")],
            Law::Ludwik => {
                &[LINEAR[0], LINEAR[1], ("ludwik_k", "Ludwik's K"), ("ludwik_n", "Ludwik's n")]
            }
        }
    }

    /// The constants that follow the first five.
    pub fn block(&self) -> Vec<f64> {
        let code = match self.law {
            Law::Linear => return Vec::new(),
            Law::Voce => Extension::Voce,
            Law::Ludwik => Extension::Ludwik,
        };
        vec![f64::from(code as u8), self.numbers[2], self.numbers[3]]
    }

    /// At each plastic strain. What the block adds is the material's own.
    fn at<const N: usize>(&self, strains: [f64; N]) -> [f64; N] {
        let constants = [&[1.0, 0.0, 1.0, 0.0, 0.0][..], &self.block()].concat();
        let Ok(law) = Material::from_constants(&constants) else { return [f64::NAN; N] };
        let curved = |p| law.surfaces(&State { p, ..State::default() })[0] - 1.0;
        strains.map(|p| self.numbers[0] + self.numbers[1] * p + curved(p))
    }

    pub fn mean(&self, [from, to]: [f64; 2]) -> f64 {
        mean(&self.at([0.1, 0.3, 0.5, 0.7, 0.9].map(|share| from + share * (to - from))))
    }

    /// The mean modulus up to this plastic strain.
    pub fn secant(&self, p: f64) -> f64 {
        let [start, end] = self.at([0.0, p]);
        (end - start) / p
    }

    /// The root mean square of its misses.
    pub fn misfit(&self, bins: &[Bin]) -> f64 {
        let squares = bins.iter().map(|&(range, stress)| (self.mean(range) - stress).powi(2));
        mean(&Vec::from_iter(squares)).sqrt()
    }

    /// Linear, unless Voce's is far better, by more than the `scatter` that serrations give.
    pub fn choose(bins: &[Bin], scatter: f64) -> Law {
        let [linear, voce] = [Law::Linear, Law::Voce].map(|law| Self::fit(law, bins).misfit(bins));
        if linear > 2.0 * voce && linear > scatter { Law::Voce } else { Law::Linear }
    }

    pub fn fit(law: Law, bins: &[Bin]) -> Self {
        let end = bins[bins.len() - 1].0[1];
        let [low, high] = match law {
            Law::Linear => return Self::with_shape(law, 0.0, bins),
            // Beyond these, the curve is H p or part of σy for all that the bins can tell.
            Law::Voce => [0.5 / end, 30.0 / end],
            Law::Ludwik => [0.1, 1.0],
        };
        let with = |logarithm: f64| Self::with_shape(law, logarithm.exp(), bins);
        with(peak_between(f64::ln(low), f64::ln(high), |shape| -with(shape).misfit(bins)))
    }

    /// The best of those whose b or n is `shape`.
    fn with_shape(law: Law, shape: f64, bins: &[Bin]) -> Self {
        let end = bins[bins.len() - 1].0[1];
        let units = [1.0, end.recip(), 1.0];
        let with_terms = |terms: &&[usize]| {
            let only = |term: usize, size: f64, mut all: Self| {
                all.numbers[term] = size * units[term];
                all
            };
            let none = Self { law, numbers: [0.0, 0.0, 0.0, shape] };
            let basis = DMatrix::from_fn(bins.len(), terms.len(), |bin, term| {
                only(terms[term], 1.0, none).mean(bins[bin].0)
            });
            let stresses = DVector::from_iterator(bins.len(), bins.iter().map(|bin| bin.1));
            let sizes = basis.svd(true, true).solve(&stresses, 1e-12).ok()?;
            let found =
                terms.iter().zip(&sizes).fold(none, |all, (&term, &size)| only(term, size, all));
            found.numbers[1..].iter().all(|&size| size >= 0.0).then_some(found)
        };
        let tried: &[&[usize]] = match law {
            Law::Linear => &[&[0], &[0, 1]],
            Law::Voce => &[&[0], &[0, 1], &[0, 2], &[0, 1, 2]],
            Law::Ludwik => &[&[0], &[0, 2]],
        };
        let best = tried
            .iter()
            .filter_map(with_terms)
            .map(|found| (found, found.misfit(bins)))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        best.map_or(Self { law, numbers: [f64::NAN; 4] }, |best| best.0)
    }

    /// The standard error of each number, by the jackknife.
    pub fn errors(law: Law, bins: &[Bin]) -> [f64; 4] {
        let without = |block: usize| {
            let kept = (0..bins.len()).filter(|bin| bin * BLOCKS / bins.len() != block);
            Self::fit(law, &Vec::from_iter(kept.map(|bin| bins[bin]))).numbers
        };
        let fits: [_; BLOCKS] = std::array::from_fn(without);
        std::array::from_fn(|i| {
            let values = fits.map(|numbers| numbers[i]);
            let squares = values.map(|value| (value - mean(&values)).powi(2));
            ((BLOCKS - 1) as f64 * mean(&squares)).sqrt()
        })
    }
}
