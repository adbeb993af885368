//! A sweep's cases, and whether those in its folder are its own.

use serde_json::Value;
use std::path::PathBuf;
use tdp_base::folder::{Folder, Work};
use tdp_base::{Result, ensure};
use tdp_runs::results::{About, MESH, Status};
use tdp_specimen::deck::Test;
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh::{self, Mesh};

pub const DESCRIPTION: &str = "sweep.json";
/// In a case's folder.
pub const DECK: &str = "deck";
const ADVICE: &str = "choose another --out, or pass --overwrite";

tdp_base::choices! {
    pub enum Parameter {
        Threshold = "threshold",
        Hardening = "hardening",
        Poisson = "poisson",
        /// h/L, the element size over the specimen's length
        Size = "size",
        Increment = "increment",
        GaugeLength = "gauge-length",
    }
}

impl Parameter {
    pub fn set(self, test: &Test, value: f64) -> Result<Test> {
        let mut test = test.clone();
        let geometric = matches!(self, Self::Size | Self::GaugeLength);
        ensure!(
            !geometric || test.geometry.mesh.is_none(),
            "a given --mesh has a fixed size and length"
        );
        ensure!(
            value > 0.0 || !geometric && !matches!(self, Self::Increment),
            "it must be positive"
        );
        match self {
            Self::Threshold => test.material.threshold = Some(value),
            Self::Hardening => test.material.hardening = Some(value),
            Self::Poisson => test.material.poisson = Some(value),
            Self::Size => test.geometry.size = Some(value),
            Self::Increment => test.loading.increment = Some(value),
            Self::GaugeLength => test.geometry.gauge_length = Some(value),
        }
        Ok(test)
    }
}

pub struct Case {
    pub value: f64,
    pub folder: PathBuf,
}

impl Case {
    pub fn is_complete(&self) -> bool {
        About::read(&self.folder).is_ok_and(|about| about.status == Status::Complete)
    }

    /// Refuses a case that was run on another mesh than the one that its file now holds.
    pub fn ensure_mesh(&self, mesh: &Mesh) -> Result<()> {
        let stored = mesh::inp::read(&Input::read(&self.folder.join(MESH))?)?;
        let [low, high] = mesh.bounds();
        let same = stored.elements.len() == mesh.elements.len()
            && stored.elements.iter().zip(&mesh.elements).all(|(then, now)| {
                let moved = stored.centre(then) - mesh.centre(now);
                then.kind == now.kind && moved.amax() <= 1e-12 * low.amax().max(high.amax())
            });
        ensure!(same, FolderInUse: "the mesh has changed since {} was run; {ADVICE}", self.folder.display());
        Ok(())
    }
}

/// Refuses a folder that holds something else; with `overwrite`, removes another sweep's cases.
pub fn make_way(folder: &Folder, sweep: &Value, overwrite: bool) -> Result<()> {
    let text = std::fs::read(folder.path().join(DESCRIPTION)).unwrap_or_default();
    let earlier: Value = serde_json::from_slice(&text).unwrap_or_default();
    let (entries, path) = (folder.entries(), folder.path().display());
    if earlier == *sweep || entries.is_empty() {
        return Ok(());
    }
    ensure!(overwrite, FolderInUse: "{path} holds other results, or a sweep with other flags; {ADVICE}");
    folder.check()?;
    // They must not pass for finished cases of this one.
    let is_case = |name: &&String| {
        let value =
            earlier["vary"].as_str().and_then(|vary| name.strip_prefix(vary)?.strip_prefix('-'));
        value.is_some_and(|value| value.parse::<f64>().is_ok())
    };
    for case in entries.iter().filter(is_case).map(|name| folder.path().join(name)) {
        folder.discard(&case.join(DECK), Work::Deck)?;
        folder.discard(&case, Work::Run)?;
    }
    Ok(())
}
