//! The statistics of a tensile, compressive or cyclic curve (the paper's section 3.4).

use super::checks;
use crate::curve::{Curve, Taken};
use crate::distribution::PowerLaw;
use crate::drop::Drop;
use crate::increments::Increments;
use crate::peak_to_valley::PeakToValley;
use crate::plateau::Plateau;
use crate::reading::{Kind, Reading};
use serde::Serialize;
use tdp_base::sample::{Gaussian, range};
use tdp_base::text::{exact, round, short};
use tdp_base::{Context, Result, check, ensure};

#[derive(Clone, Default)]
pub struct StatsOptions {
    /// Young's modulus, in the stress's unit. By default: the run's, or the slope of the curve's straight part
    pub young: Option<f64>,
    /// The least drop in the power-law fit. By default: just above the curve's noise; for a curve of events, their median
    pub xmin: Option<f64>,
    /// The drop that divides small events from large. By default: a quarter of the typical large one
    pub cut: Option<f64>,
    /// The strain at which the first plateau ends. By default: 2.6 times that of the first large drop
    pub plateau_end: Option<f64>,
    /// How the drops are found. By default: told from the curve
    pub kind: Option<Kind>,
}

impl StatsOptions {
    pub fn check(&self) -> Result<()> {
        let Self { young, xmin, cut, plateau_end, .. } = *self;
        check::positive(&[
            ("young", young),
            ("xmin", xmin),
            ("cut", cut),
            ("plateau-end", plateau_end),
        ])
    }
}

/// A row of the table of drops. The strain and the stress are those just before it.
#[derive(Serialize)]
pub struct Listed {
    /// Among the file's rows of data, from 1.
    pub row: usize,
    pub strain: f64,
    pub stress: f64,
    pub size: f64,
    /// The rows that it takes.
    pub rows: usize,
}

#[derive(Serialize)]
pub struct Stats {
    pub format: u32,
    pub kind: Kind,
    pub columns: Taken,
    pub rows: usize,
    pub slack_rows: usize,
    pub rows_after_break: usize,
    pub young: f64,
    pub noise: f64,
    pub proof_stress: Option<f64>,
    pub greatest_stress: f64,
    /// The magnitude of the stress just before the first large drop.
    pub yield_stress: Option<f64>,
    /// The strain just before the first serration.
    pub onset_strain: Option<f64>,
    pub plateau: Plateau,
    /// The large drops in which the stress really falls back.
    pub serrations: usize,
    pub small: PowerLaw,
    pub large: Gaussian,
    pub warnings: Vec<String>,
    pub large_drops: Vec<Listed>,
    /// Every drop that counts.
    #[serde(skip)]
    pub drops: Vec<Drop>,
    #[serde(skip)]
    pub reading: Reading,
    #[serde(skip)]
    pub has_doubtful_units: bool,
}

/// The drops that count, and the sizes that sort them.
struct Found {
    noise: f64,
    xmin: f64,
    cut: f64,
    drops: Vec<Drop>,
}

impl Stats {
    /// The curve is changed in place, as by [`Reading::new`].
    pub fn new(
        curve: &mut Curve,
        options: &StatsOptions,
        known_young: Option<f64>,
    ) -> Result<Self> {
        options.check()?;
        ensure!(
            curve.strain.len() >= 2,
            "the curve has {} rows; a drop needs at least 2",
            curve.strain.len()
        );
        let reading = Reading::new(curve, options.kind);
        let mut warnings = [&curve.taken.warnings[..], &reading.warnings].concat();
        let young = match (options.young.or(known_young), reading.slope) {
            (Some(young), slope) => {
                let slope = slope.map(|slope| checks::slope(curve, &reading, slope, young));
                warnings.extend(slope.transpose()?.flatten());
                young
            }
            (None, slope) => {
                round(slope.context("the curve does not start with a rise, so give --young")?, 6)
            }
        };
        let of_units = checks::units(curve, &reading);
        let proof_stress = reading.line.as_ref().and_then(|line| line.proof_stress(curve));
        let has_doubtful_units = of_units.is_some();
        warnings.extend(of_units.into_iter().chain(checks::modulus(curve, &reading)));

        let Found { noise, xmin, cut, drops } = match reading.kind {
            Kind::Simulated => in_rows(curve, young, &reading, options, &mut warnings),
            Kind::Measured => from_peaks(curve, &reading, options, &mut warnings)?,
        };
        if let Some(given) = options.xmin {
            ensure!(given < cut, "--xmin is {given}; it must be below --cut, {cut}");
        }
        let large = Vec::from_iter(drops.iter().filter(|drop| drop.is_large(cut, noise)));
        let loading = curve.loading();
        let falls = |&&Drop { from, to, .. }: &&Drop| {
            loading.direction(from) * (curve.stress[from] - curve.stress[to]) > noise
        };
        let serrations = Vec::from_iter(large.iter().copied().filter(falls));
        if serrations.is_empty() && !large.is_empty() {
            warnings.push("the stress never falls; unless the test is under force control, these drops are smooth plastic flow".into());
        }
        let [low, high] = range(curve.stress.iter().copied());
        let slack_rows = reading.left_out.slack.len();
        Ok(Self {
            format: 1,
            kind: reading.kind,
            columns: curve.taken.clone(),
            rows: curve.strain.len(),
            slack_rows,
            rows_after_break: reading.left_out.after_the_break.len(),
            young,
            noise,
            proof_stress: proof_stress.filter(|_| !has_doubtful_units),
            greatest_stress: high.max(-low),
            yield_stress: large.first().map(|drop| curve.stress[drop.from].abs()),
            onset_strain: serrations.first().map(|drop| curve.strain[drop.from]),
            plateau: match large.first() {
                Some(first) => Plateau::new(curve, young, first.from, options.plateau_end),
                None => Plateau::none("none: there is no large drop"),
            },
            serrations: serrations.len(),
            small: PowerLaw::truncated(&Vec::from_iter(drops.iter().map(|d| d.size)), xmin, cut),
            large: Gaussian::fit(&Vec::from_iter(large.iter().map(|drop| drop.size))),
            warnings,
            large_drops: large.iter().map(|drop| Listed::new(curve, slack_rows, drop)).collect(),
            drops,
            reading,
            has_doubtful_units,
        })
    }

    /// Every drop that counts. `curve` is the one that [`Self::new`] changed.
    pub fn listed(&self, curve: &Curve) -> impl Iterator<Item = Listed> {
        self.drops.iter().map(|drop| Listed::new(curve, self.slack_rows, drop))
    }

    /// Those that `large_drops` lists, and the others.
    pub fn large_and_small(&self) -> (Vec<&Drop>, Vec<&Drop>) {
        self.drops.iter().partition(|drop| drop.is_large(self.small.cut, self.noise))
    }

    pub fn sizes(&self) -> Vec<f64> {
        self.drops.iter().map(|drop| drop.size).collect()
    }

    /// For a curve whose first large drop may not be the specimen's.
    pub fn forget_the_start(&mut self, reason: &str) {
        (self.yield_stress, self.proof_stress, self.onset_strain) = (None, None, None);
        self.plateau = Plateau::none(reason);
    }
}

impl Listed {
    fn new(curve: &Curve, slack_rows: usize, &Drop { from, to, size }: &Drop) -> Self {
        let (strain, stress) = (curve.strain[from], curve.stress[from]);
        Self { row: slack_rows + from + 1, strain, stress, size, rows: to - from }
    }
}

fn in_rows(
    curve: &Curve,
    young: f64,
    reading: &Reading,
    options: &StatsOptions,
    warnings: &mut Vec<String>,
) -> Found {
    let increments = Increments::new(curve, young, reading.slope);
    let [xmin, cut] = increments.bounds(curve, options.xmin, options.cut);
    let Increments { sizes, noise, false_drops, .. } = increments;
    if false_drops > 0 {
        warnings.push(format!(
            "the curve leaves its elastic slope in {false_drops} increments in which nothing flowed, as with heat, a load from the side or a large strain; they are not counted as drops"
        ));
    }
    if xmin < noise {
        warnings.push(format!(
            "--xmin {} is below the curve's noise, {}, so noise enters the fit of small drops",
            exact(xmin),
            short(noise)
        ));
    }
    // A bound below the noise is the user's to choose, but noise alone is never a result.
    let floor = if sizes.iter().any(|&size| size > noise) { xmin.min(noise) } else { noise };
    let counted = sizes.into_iter().enumerate().filter(|&(_, size)| size >= floor && size > 0.0);
    let drops = counted.map(|(from, size)| Drop { from, to: from + 1, size }).collect();
    Found { noise, xmin, cut, drops }
}

fn from_peaks(
    curve: &Curve,
    reading: &Reading,
    options: &StatsOptions,
    warnings: &mut Vec<String>,
) -> Result<Found> {
    let line = reading.line.as_ref().context("the curve has no straight rise")?;
    let PeakToValley { noise, xmin, cut, drops, unloadings } =
        PeakToValley::new(curve, line, options.xmin, options.cut);
    if xmin < noise || cut < noise {
        warnings.push(format!(
            "peak-to-valley drops within the curve's noise, {}, are not counted",
            short(noise)
        ));
    }
    if unloadings > 0 {
        warnings.push(format!("{unloadings} deep descents along the elastic line are taken as unloadings, and not as drops"));
    }
    Ok(Found { noise, xmin: xmin.max(noise).min(cut), cut, drops })
}
