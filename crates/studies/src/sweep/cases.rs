//! A sweep's cases, and whether those in its folder are its own.

use serde_json::Value;
use std::path::PathBuf;
use tdp_base::folder::{Folder, Work};
use tdp_base::{Observer, Result, ensure};
use tdp_runs::results::crystal::Crystals;
use tdp_runs::results::{About, MESH, Status, edits};
use tdp_specimen::crystal::grains::Grains;
use tdp_specimen::deck::Test;
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh::{self, Mesh};

pub const DESCRIPTION: &str = "sweep.json";
/// In a case's folder.
pub const DECK: &str = "deck";
/// The constants before a crystal's angles, which turn with the mesh.
const BEFORE_ANGLES: usize = 8;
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
    /// One whose results have been edited is not, so it is run again and the edits are kept.
    pub fn is_complete(&self) -> bool {
        About::read(&self.folder).is_ok_and(|about| about.status == Status::Complete)
            && edits::first_in(&self.folder).is_none()
    }

    /// Refuses results of another material, or of another mesh or other grains than the test's
    /// file now holds.
    pub fn ensure_is_of(&self, test: &Test, observer: &Observer) -> Result<()> {
        let place = self.folder.display();
        let (then, now) =
            (About::read(&self.folder)?.constants, test.completed().material.constants()?);
        let is_near = |(then, now): (&f64, &f64)| (then - now).abs() <= 1e-9 * now.abs().max(1e-3);
        ensure!(
            !then.is_empty() && then.iter().zip(&now).take(BEFORE_ANGLES).all(is_near),
            FolderInUse: "{place} holds a run of another material; {ADVICE}"
        );
        if test.geometry.mesh.is_none() {
            return Ok(());
        }
        let deck = test.deck(observer)?;
        let stored = mesh::inp::read(&Input::read(&self.folder.join(MESH))?)?;
        let grains = Crystals::read(&self.folder, &stored)?.map(|own| own.grains);
        ensure!(
            is_same_mesh(&stored, &deck.mesh)
                && grains.zip(deck.grains).is_none_or(|(then, now)| are_same_grains(&then, &now)),
            FolderInUse: "the mesh has changed since {place} was run; {ADVICE}"
        );
        Ok(())
    }
}

/// Node for node, to the digits that a deck has.
fn is_same_mesh(then: &Mesh, now: &Mesh) -> bool {
    let [low, high] = now.bounds();
    let tolerance = 1e-12 * low.amax().max(high.amax());
    let is_among = |old: &[usize], node: usize| {
        old.iter().any(|&old| (then.points[old] - now.points[node]).amax() <= tolerance)
    };
    (then.points.len(), then.elements.len()) == (now.points.len(), now.elements.len())
        && then.elements.iter().zip(&now.elements).all(|(old, new)| {
            old.kind == new.kind && new.nodes.iter().all(|&node| is_among(&old.nodes, node))
        })
}

fn are_same_grains(then: &Grains, now: &Grains) -> bool {
    (0..now.of_element.len()).all(|element| match (then.of(element), now.of(element)) {
        (Some(then), Some(now)) => (then.axes - now.axes).amax() < 1e-6,
        (then, now) => then.is_none() && now.is_none(),
    })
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
