//! What was found of a test, as it is printed and stored.

use super::directions::SAME;
use super::frame::{self, Frame};
use super::overrides::Overrides;
use crate::mesh::Point;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::sync::Arc;
use tdp_base::text::{Facts, exact, fact, round, short};

/// The paper's criterion for converged statistics (its section 5.1).
const FINE_MESH: f64 = 0.005;

/// A folder of version 0.1.0 has only the gauge, which is along x.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Setup {
    pub axis: Option<[f64; 3]>,
    pub across: Option<[f64; 3]>,
    pub gauge: Option<[f64; 2]>,
    pub section: Option<f64>,
    /// The curve's, while nothing flows.
    pub slope: Option<f64>,
    /// h/L
    pub mesh_size: Option<f64>,
    /// Why the model is no tensile test.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_curve: Option<String>,
    /// What a reader of the curve must know.
    pub notes: Vec<String>,
    /// For the checks of a run's stress. It is not stored.
    #[serde(skip)]
    pub contents: Option<Arc<Contents>>,
}

/// What a gauge is made of.
pub struct Contents {
    /// Each element's share of its volume, by the element's id.
    pub shares: HashMap<usize, f64>,
    /// Its volume over its length, whatever the force is divided by.
    pub section: f64,
}

impl Setup {
    pub fn in_frame(frame: &Frame) -> Self {
        Self { axis: Some(frame.axis.into()), across: Some(frame.across.into()), ..Self::default() }
    }

    pub fn frame(&self) -> Frame {
        let stored = self.axis.zip(self.across);
        stored.map_or(Frame::default(), |(axis, across)| Frame {
            axis: axis.into(),
            across: across.into(),
        })
    }

    /// Whether it is what these flags would give.
    pub fn agrees_with(&self, flags: &Overrides) -> bool {
        let near = |given: f64, own: f64, size: f64| (given - own).abs() <= 1e-6 * size;
        let same_gauge = |[a, b]: [f64; 2]| {
            self.gauge.is_some_and(|[from, to]| near(a, from, to - from) && near(b, to, to - from))
        };
        flags.axis.is_none_or(|axis| (self.frame().axis - Point::from(axis)).norm() < 2.0 * SAME)
            && flags.gauge.is_none_or(same_gauge)
            && flags.section.is_none_or(|area| self.section.is_some_and(|own| near(area, own, own)))
    }

    /// With enough digits to tell its ends apart, wherever the origin is.
    pub fn gauge_ends(&self) -> Option<[String; 2]> {
        let [from, to] = self.gauge?;
        let unit = 10f64.powf((to - from).log10().floor() - 4.0);
        Some([from, to].map(|end| exact(round((end / unit).round() * unit, 13))))
    }

    pub fn facts(&self) -> Facts {
        let (frame, mut facts) = (self.frame(), Facts::new());
        facts.extend(self.no_curve.iter().map(|reason| fact("No tensile curve", reason)));
        if let Some([from, to]) = self.gauge_ends() {
            facts.push(fact("Axis", frame::name(&frame.axis)));
            facts.push(fact("Gauge", format!("{} from {from} to {to}", frame.coordinates()[0])));
        }
        facts.extend(self.section.map(|section| fact("Section", short(section))));
        facts.extend(self.slope.map(|slope| fact("Elastic slope", short(slope))));
        facts.extend(self.notes.iter().map(|note| fact("Note", note)));
        facts
    }

    pub fn in_a_line(&self) -> String {
        let parts = self.facts().into_iter().filter(|fact| fact.0 != "Note");
        let parts: Vec<String> =
            parts.map(|(label, value)| format!("{} {value}", label.to_lowercase())).collect();
        format!("Found: {}", parts.join(", "))
    }

    pub fn coarse_mesh(&self) -> Option<String> {
        let size = self.mesh_size.filter(|&size| size > FINE_MESH)?;
        Some(format!(
            "the mesh, at h/L = {}%, is too coarse for the exponent to mean anything: converged statistics need {}%",
            short(100.0 * size),
            100.0 * FINE_MESH
        ))
    }
}
