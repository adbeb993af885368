//! The statistics of a tensile, compressive or cyclic curve (the paper's section 3.4).

use super::drops::{Drops, initial_slope};
use super::fit::PowerLaw;
use super::plateau::Plateau;
use crate::curve::Curve;
use crate::sample::{Gaussian, median};
use crate::text::{Facts, exact, fact, positive, round, short};
use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Statistics")]
pub struct StatsOptions {
    /// Young's modulus, in the stress's unit [default: the run's, or the curve's initial slope]
    #[arg(long, value_parser = positive)]
    pub young: Option<f64>,
    /// The least drop in the power-law fit [default: just above the curve's noise; for a curve of events, their median]
    #[arg(long, value_parser = positive)]
    pub xmin: Option<f64>,
    /// The drop that divides small events from large [default: a quarter of the typical large one]
    #[arg(long, value_parser = positive)]
    pub cut: Option<f64>,
    /// The strain at which the first plateau ends [default: 2.6 times that of the first large drop]
    #[arg(long, value_parser = positive)]
    pub plateau_end: Option<f64>,
}

#[derive(Serialize)]
pub struct Stats {
    pub format: u32,
    pub rows: usize,
    pub young: f64,
    pub noise: f64,
    /// The magnitude of the stress just before the first large drop.
    pub yield_stress: Option<f64>,
    pub plateau: Plateau,
    /// The large drops in which the stress really falls back.
    pub serrations: usize,
    pub small: PowerLaw,
    pub large: Gaussian,
    pub warnings: Vec<String>,
    /// Every drop that counts.
    #[serde(skip)]
    pub drops: Vec<f64>,
}

impl Stats {
    /// A compression test is turned into a tensile one, in place.
    pub fn new(
        curve: &mut Curve,
        options: &StatsOptions,
        known_young: Option<f64>,
    ) -> Result<Self> {
        ensure!(
            curve.strain.len() >= 2,
            "the curve has {} rows; a drop needs at least 2",
            curve.strain.len()
        );
        curve.make_tensile();
        let mut warnings = Vec::new();
        let young = match options.young.or(known_young) {
            Some(young) => {
                warnings.extend(check_slope(curve, young)?);
                young
            }
            None => round(
                initial_slope(curve)
                    .context("the curve does not start with a rise, so give --young")?,
                6,
            ),
        };
        let drops = Drops::new(curve, young);
        let noise = drops.noise;
        if drops.false_drops > 0 {
            warnings.push(format!(
                "the curve leaves its elastic slope in {} increments in which nothing flowed, as with heat, a load from the side or a large strain; they are not counted as drops",
                drops.false_drops
            ));
        }
        let xmin = options.xmin.unwrap_or(round(1.1 * noise, 2));
        let cut =
            options.cut.unwrap_or(round(drops.natural_cut().unwrap_or(0.0).max(2.0 * xmin), 2));
        // Events have next to no noise, but the elements' size bounds their law from below.
        let small = drops.sizes.iter().copied().filter(|size| (xmin..cut).contains(size));
        let xmin = match median(small).filter(|_| curve.has_events && options.xmin.is_none()) {
            Some(middle) => round(middle, 2),
            None => xmin,
        };
        ensure!(
            xmin < cut || options.xmin.is_none(),
            "--xmin is {xmin}; it must be below --cut, {cut}"
        );

        // A bound below the noise is the user's to choose, but noise alone is never a result.
        let floor =
            if drops.sizes.iter().any(|&size| size > noise) { xmin.min(noise) } else { noise };
        if xmin < noise {
            warnings.push(format!(
                "--xmin {} is below the curve's noise, {}, so noise enters the fit of small drops",
                exact(xmin),
                short(noise)
            ));
        }
        let large_at: Vec<usize> =
            (0..drops.sizes.len()).filter(|&i| drops.sizes[i] > cut.max(noise)).collect();
        let loading = curve.loading();
        let falls =
            |&&i: &&usize| loading.direction(i) * (curve.stress[i] - curve.stress[i + 1]) > noise;
        let serrations = large_at.iter().filter(falls).count();
        if serrations == 0 && !large_at.is_empty() {
            warnings.push("the stress never falls; unless the test is under force control, these drops are smooth plastic flow".into());
        }
        let counted: Vec<f64> =
            drops.sizes.iter().copied().filter(|&size| size >= floor && size > 0.0).collect();
        Ok(Self {
            format: 1,
            rows: curve.strain.len(),
            young,
            noise,
            yield_stress: large_at.first().map(|&i| curve.stress[i].abs()),
            plateau: match large_at.first() {
                Some(&first) => Plateau::new(curve, young, first, options.plateau_end),
                None => Plateau::none("none: there is no large drop"),
            },
            serrations,
            small: PowerLaw::truncated(&counted, xmin, cut),
            large: Gaussian::fit(&large_at.iter().map(|&i| drops.sizes[i]).collect::<Vec<_>>()),
            warnings,
            drops: counted,
        })
    }

    /// For a curve whose first large drop may not be the specimen's.
    pub fn forget_the_start(&mut self, reason: &str) {
        self.yield_stress = None;
        self.plateau = Plateau::none(reason);
    }

    pub fn facts(&self) -> Facts {
        let Self { small, large, plateau, .. } = self;
        let per_cent = |strain: Option<f64>| short(100.0 * strain.unwrap_or_default());
        let level = plateau.stress.map(|stress| {
            format!(
                "{}, from {}% to {}% strain",
                short(stress),
                per_cent(plateau.start),
                per_cent(plateau.end)
            )
        });
        let mut facts = vec![
            fact(
                "Curve",
                format!(
                    "{} rows, E = {}, noise up to {}",
                    self.rows,
                    exact(self.young),
                    exact(round(self.noise, 2))
                ),
            ),
            fact(
                "Effective yield stress",
                self.yield_stress.map(short).or(plateau.reason.clone()).unwrap_or_default(),
            ),
            fact("First plateau", level.or(plateau.reason.clone()).unwrap_or_default()),
            fact(
                "Large drops",
                format!(
                    "{} over {}; in {} the stress falls",
                    large.count,
                    exact(small.cut),
                    self.serrations
                ),
            ),
            fact("  Gaussian", large.describe("")),
            fact(
                "Small drops",
                format!("{} from {} to {}", small.count, exact(small.xmin), exact(small.cut)),
            ),
            fact("  Exponent α", small.describe()),
        ];
        facts.extend(small.lambda.map(|lambda| fact("  Cut-off rate λ", short(lambda))));
        for other in &small.alternatives {
            let verdict = match (other.p_value < 0.1, other.log_likelihood_ratio > 0.0) {
                (false, _) => "no preference",
                (true, true) => "the truncated power law fits better",
                (true, false) => "the truncated power law fits worse",
            };
            let text = format!(
                "{verdict} (log-likelihood ratio {:.1}, p = {})",
                other.log_likelihood_ratio,
                exact(round(other.p_value, 2))
            );
            facts.push(fact(&format!("  Against {}", other.name), text));
        }
        facts
    }
}

/// A slope that is off by a unit's factor would make every drop wrong, so it is refused.
fn check_slope(curve: &Curve, young: f64) -> Result<Option<String>> {
    let Some(slope) = initial_slope(curve) else { return Ok(None) };
    let slopes = curve
        .strain
        .windows(2)
        .zip(curve.stress.windows(2))
        .map(|(e, s)| (s[1] - s[0]) / (e[1] - e[0]));
    let usual = median(slopes.take(100).filter(|slope| slope.is_finite())).unwrap_or(slope);
    let off_by = |factor: f64| {
        [slope, usual].iter().all(|slope| (0.8..1.25).contains(&(slope * factor / young)))
    };
    let observed =
        format!("the curve's initial slope is {}, but E is {}", short(slope), exact(young));
    if off_by(100.0) {
        bail!("{observed}. If the strain is in per cent, pass --percent");
    }
    if [1e3, 1e6, 1e9, 1e-3, 1e-6, 1e-9].into_iter().any(off_by) {
        bail!(
            "{observed}. Give --young in the unit of the stress, and the strain as a plain ratio"
        );
    }
    Ok((!(0.8..1.25).contains(&(slope / young)))
        .then(|| format!("{observed}; elastic increments may count as drops")))
}
