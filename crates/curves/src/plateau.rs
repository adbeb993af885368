//! The first plateau: the mean stress while the first bands cross the gauge.

use crate::curve::Curve;
use serde::Serialize;
use std::ops::Range;
use tdp_base::sample::mean;
use tdp_base::text::short;

/// The paper's plateau ends at 0.17% strain, and its first band comes at 0.065%.
const PLATEAU_LENGTH: f64 = 2.6;

/// The stress and the strains are taken in the direction of the loading.
#[derive(Serialize, Default)]
pub struct Plateau {
    pub stress: Option<f64>,
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub reason: Option<String>,
}

impl Plateau {
    pub fn none(reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..Self::default() }
    }

    /// From the row before the first large drop to the strain `end`.
    pub fn new(curve: &Curve, young: f64, first: usize, end: Option<f64>) -> Self {
        let loading = curve.loading();
        let (direction, reversal) = (loading.direction(first), loading.reversal(first, young));
        let (start, after) = (direction * curve.strain[first], first + 1);
        let end = end.unwrap_or(PLATEAU_LENGTH * start);
        let none = |why: &str| Self::none(format!("none: {why} {}% strain", short(100.0 * end)));
        let onward = &curve.strain[after..reversal.map_or(curve.strain.len(), |row| row + 1)];
        match onward.iter().position(|&strain| direction * strain > end) {
            None if reversal.is_some() => none("the loading reverses before the plateau's end, at"),
            None => none("the curve stops before the plateau's end, at"),
            Some(0) => none("there are too few rows between the first large drop and"),
            Some(1..3) if !curve.has_events => {
                none("there are too few rows between the first large drop and")
            }
            Some(rows) => Self {
                stress: Some(direction * level(curve, after..after + rows, direction * end)),
                start: Some(start),
                end: Some(end),
                reason: None,
            },
        }
    }
}

/// Events crowd near the peaks, so their rows are weighted by the strain that follows, up to `end`.
fn level(curve: &Curve, rows: Range<usize>, end: f64) -> f64 {
    if !curve.has_events {
        return mean(&curve.stress[rows]);
    }
    let (strain, stress) = (&curve.strain, &curve.stress);
    let area = |i: usize| {
        let whole = strain[i + 1] - strain[i];
        let share = if i + 1 == rows.end { (end - strain[i]) / whole } else { 1.0 };
        share * whole * (stress[i] + 0.5 * share * (stress[i + 1] - stress[i]))
    };
    rows.clone().map(area).sum::<f64>() / (end - strain[rows.start])
}
