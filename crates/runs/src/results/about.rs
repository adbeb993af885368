//! `run.json`: what was run, how it was measured, and how it ended.

use serde::{Deserialize, Serialize};
use std::path::Path;
use tdp::AnyLaw;
use tdp_base::folder;
use tdp_base::{Context, Result, ensure};
use tdp_specimen::detection::Setup;
use tdp_specimen::law::Kind;

pub const ABOUT: &str = "run.json";
const FORMAT: u32 = 1;
/// A slope nearer to E than this is taken for E, as the paper does.
const SAME_SLOPE: f64 = 3e-3;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Running,
    Complete,
    Failed,
    Interrupted,
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct About {
    pub format: u32,
    pub solver: String,
    #[serde(skip_serializing_if = "Kind::is_mises")]
    pub law: Kind,
    /// Of the gauge's tdp material; empty if there is none, or if they change with the temperature.
    pub constants: Vec<f64>,
    /// Whether some other part of the model is a crystal.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub crystal_elsewhere: bool,
    #[serde(flatten)]
    pub setup: Setup,
    /// The time of the restart at which the curve and the bursts begin, if not at rest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_time: Option<f64>,
    /// Whether the rows are the moments just before and just after each event.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub events: bool,
    /// The increments that have no row.
    #[serde(skip_serializing_if = "is_zero")]
    pub skipped: usize,
    /// Whether the increments are so coarse that the drops have no statistics.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub too_coarse: bool,
    pub status: Status,
    pub increments: usize,
    pub iterations: usize,
    pub seconds: f64,
    /// Whatever else a solver must find unchanged to resume.
    #[serde(flatten)]
    pub case: serde_json::Map<String, serde_json::Value>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl About {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(ABOUT);
        let text = std::fs::read(&path).with_context(|| {
            format!("{} is not a run's folder: cannot read {ABOUT}", folder.display())
        })?;
        let damaged = || format!("{} is damaged, or not tdp's", path.display());
        let value: serde_json::Value = serde_json::from_slice(&text).with_context(damaged)?;
        let format = value["format"].as_u64().with_context(damaged)?;
        ensure!(
            format <= FORMAT.into(),
            "{} has format {format}, from a later tdp; this one reads up to {FORMAT}",
            path.display()
        );
        ensure!(value["solver"].is_string() && value["status"].is_string(), "{}", damaged());
        let mut about: Self = serde_json::from_value(value).with_context(damaged)?;
        // It was killed, with no chance to say so.
        if about.status == Status::Running && folder::is_abandoned(folder) {
            about.status = Status::Interrupted;
        }
        Ok(about)
    }

    pub fn to_text(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(&Self { format: FORMAT, ..self.clone() })? + "\n")
    }

    pub fn material(&self) -> Option<AnyLaw<'_>> {
        self.law.with(&self.constants).ok()
    }

    /// Those of von Mises.
    pub fn parameters(&self) -> Option<tdp::Parameters> {
        Some(self.material()?.mises()?.parameters())
    }

    pub fn is_classical(&self) -> bool {
        self.material().is_some_and(|material| material.threshold() == 0.0)
    }

    /// The slope of the curve between bursts, from which drops are measured.
    pub fn modulus(&self) -> Option<f64> {
        let young = self.constants.first().copied().filter(|_| self.law.is_mises());
        let differs = |slope: &f64| young.is_none_or(|e| (slope / e - 1.0).abs() > SAME_SLOPE);
        self.setup.slope.filter(differs).or(young)
    }
}
