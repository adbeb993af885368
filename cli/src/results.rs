//! The result folder, which CalculiX runs and FEniCSx runs share. See docs/formats.md.

use crate::curve::{Columns, Curve};
use crate::files::{self, Lines};
use crate::inp::input::Input;
use crate::mesh::Mesh;
use crate::table::Table;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub const FORMAT: u32 = 1;
pub const ABOUT: &str = "run.json";
pub const CURVE: &str = "curve.csv";
pub const BURSTS: &str = "bursts.csv";
pub const MESH: &str = "mesh.inp";

#[derive(Serialize, Deserialize)]
pub struct About {
    pub format: u32,
    pub solver: String,
    /// running, complete, failed or interrupted
    pub status: String,
    /// Of the first tdp material; empty if there is none, or if they change with the temperature.
    pub constants: Vec<f64>,
    pub gauge: Option<[f64; 2]>,
    /// The time of the restart at which the curve and the bursts begin, if not at rest.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_time: Option<f64>,
    pub increments: usize,
    pub iterations: usize,
    pub seconds: f64,
}

impl About {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(ABOUT);
        let text = std::fs::read(&path).with_context(|| {
            format!("{} is not a run's folder: cannot read {ABOUT}", folder.display())
        })?;
        let damaged = || format!("{} is damaged", path.display());
        let value: serde_json::Value = serde_json::from_slice(&text).with_context(damaged)?;
        let format = value["format"].as_u64().with_context(damaged)?;
        ensure!(
            format <= FORMAT.into(),
            "{} has format {format}, from a later tdp; this one reads up to {FORMAT}",
            path.display()
        );
        serde_json::from_value(value).with_context(damaged)
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        files::write(&folder.join(ABOUT), serde_json::to_string_pretty(self)? + "\n")
    }

    pub fn parameters(&self) -> Option<tdp::Parameters> {
        tdp::Material::from_constants(&self.constants).ok().map(|material| material.parameters())
    }
}

/// The curve's file in a folder, or the file itself.
pub fn curve_file(path: &Path) -> PathBuf {
    if path.is_dir() { path.join(CURVE) } else { path.to_owned() }
}

/// The curve of a folder or of a file, with the run's description if there is one.
pub fn read_curve(path: &Path, columns: &Columns) -> Result<(Curve, Option<About>)> {
    let file = curve_file(path);
    // The folder of `tdp point`, or of an example, has a curve alone.
    let about = if path.is_dir() && (path.join(ABOUT).exists() || !file.exists()) {
        Some(About::read(path)?)
    } else {
        file.parent().filter(|_| file.ends_with(CURVE)).and_then(|folder| About::read(folder).ok())
    };
    Ok((Curve::read(&file, columns)?, about))
}

/// The elements that flowed in one increment.
pub struct Event {
    pub increment: usize,
    /// The gauge strain after it.
    pub strain: f64,
    /// Each element's index in the mesh, and its Δp.
    pub bursts: Vec<(usize, f64)>,
}

/// The whole history of p in a run.
pub struct History {
    pub mesh: Mesh,
    pub events: Vec<Event>,
    pub last_increment: usize,
}

impl History {
    /// `None` if the run recorded no fields.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        if !folder.join(BURSTS).exists() {
            return Ok(None);
        }
        let mesh = crate::mesh::inp::read(&Input::read(&folder.join(MESH))?)?;
        let table = Table::open(&folder.join(CURVE), 2, |name| name == "increment")?;
        let columns = [(table.column("increment")?, 0), (table.column("strain")?, 0)];
        let mut strains = HashMap::new();
        table.read(&columns, |row| {
            strains.insert(row[0].value as usize, row[1].value);
        })?;
        let events = read_events(folder.join(BURSTS), &mesh, &strains)?;
        Ok(Some(Self { mesh, events, last_increment: strains.into_keys().max().unwrap_or(0) }))
    }

    /// Each element's sum of Δp over `events`.
    pub fn field(&self, events: &[Event]) -> Vec<f64> {
        let mut field = vec![0.0; self.mesh.elements.len()];
        events
            .iter()
            .flat_map(|event| &event.bursts)
            .for_each(|&(element, dp)| field[element] += dp);
        field
    }
}

fn read_events(path: PathBuf, mesh: &Mesh, strains: &HashMap<usize, f64>) -> Result<Vec<Event>> {
    let index: HashMap<usize, usize> =
        mesh.elements.iter().enumerate().map(|(i, element)| (element.id, i)).collect();
    let (mut lines, mut line, mut events) =
        (Lines::open(&path)?, String::new(), Vec::<Event>::new());
    lines.read(&mut line)?;
    let mut unreadable = None;
    while lines.read(&mut line)? {
        // Only the last line may be cut short, by a run that was killed.
        if let Some(place) = unreadable {
            anyhow::bail!("{place}: expected an increment, an element of {MESH}, and dp");
        }
        let mut cells = line.split(',');
        let mut parse = || {
            let (increment, element) = (cells.next()?.parse().ok()?, cells.next()?.parse().ok()?);
            Some((
                increment,
                *index.get(&element)?,
                cells.next()?.parse().ok().filter(|dp: &f64| dp.is_finite())?,
            ))
        };
        let Some((increment, element, dp)) = parse() else {
            unreadable = Some(lines.place());
            continue;
        };
        // The curve's row is written last, so an increment without one is unfinished.
        let Some(&strain) = strains.get(&increment) else { continue };
        match events.last_mut() {
            Some(event) if event.increment == increment => event.bursts.push((element, dp)),
            _ => events.push(Event { increment, strain, bursts: vec![(element, dp)] }),
        }
    }
    Ok(events)
}
