//! Signs that a curve's units or its modulus are not what they seem.

use crate::curve::Curve;
use crate::reading::{Kind, Reading};
use tdp_base::sample::median;
use tdp_base::text::{exact, short};
use tdp_base::{Result, bail};

/// No metal stays straight so far.
const MOST_ELASTIC_STRAIN: f64 = 0.03;
/// In MPa, from lead to beyond tungsten carbide.
const MODULI: std::ops::Range<f64> = 5e3..1e6;
const FEWEST_ROWS: usize = 5;

/// A slope that is off by a unit's factor would make every drop wrong, so it is refused.
pub fn slope(curve: &Curve, reading: &Reading, slope: f64, young: f64) -> Result<Option<String>> {
    let slopes = curve
        .strain
        .windows(2)
        .zip(curve.stress.windows(2))
        .map(|(e, s)| (s[1] - s[0]) / (e[1] - e[0]));
    let is_exact = reading.kind == Kind::Simulated;
    let usual = median(slopes.take(100).filter(|slope| is_exact && slope.is_finite()));
    let off_by = |factor: f64| {
        [slope, usual.unwrap_or(slope)]
            .iter()
            .all(|slope| (0.8..1.25).contains(&(slope * factor / young)))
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
    let effect = match reading.kind {
        Kind::Simulated => "elastic increments may count as drops",
        Kind::Measured => "the proof stress is taken with the slope",
    };
    Ok((!(0.8..1.25).contains(&(slope / young))).then(|| format!("{observed}; {effect}")))
}

pub fn units(curve: &Curve, reading: &Reading) -> Option<String> {
    let line = reading.line.as_ref().filter(|_| !curve.is_of_a_run)?;
    let strain = curve.stress[line.rows.end - 1].abs() / line.slope;
    let advice = match curve.taken.strain.over {
        Some(_) => "check --gauge-length",
        None => {
            "if the strain is in per cent, pass --percent; if it is a length, --strain and --gauge-length"
        }
    };
    (strain > MOST_ELASTIC_STRAIN && !curve.taken.is_from_travel()).then(|| {
        format!(
            "the curve is straight up to {}% strain, as no metal's is, so it is given no proof stress: {advice}",
            short(100.0 * strain)
        )
    })
}

pub fn modulus(curve: &Curve, reading: &Reading) -> Option<String> {
    let (line, taken) = (reading.line.as_ref()?, &curve.taken);
    let megapascals = taken.megapascals.map(|unit| unit * line.slope);
    if taken.is_from_travel() {
        Some("the strain is from the machine's travel, so the elastic slope is that of the machine and the specimen together, and below the material's E".into())
    } else if let Some(slope) = megapascals.filter(|slope| !MODULI.contains(slope)) {
        Some(format!(
            "the elastic slope is {} MPa, which is no metal's; check the columns, --area and --gauge-length",
            short(slope)
        ))
    } else {
        (reading.kind == Kind::Measured && line.rows.len() < FEWEST_ROWS)
            .then(|| format!("the elastic slope rests on only {} rows", line.rows.len()))
    }
}
