//! Reads a run's curve, and the history of its fields.

use super::about::{ABOUT, About};
use super::crystal::Crystals;
use super::tables::{BURSTS, Burst, CURVE, MESH, Row, read_bursts, read_rows};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use tdp_base::{Context, Result, bail};
use tdp_curves::curve::{Columns, Curve};
use tdp_specimen::detection::Frame;
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh::{self, Mesh};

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
    if let Some(reason) = about.as_ref().and_then(|about| about.setup.no_curve.as_ref()) {
        bail!("{} has no tensile curve: {reason}", path.display());
    }
    Ok((Curve::read(&file, columns)?, about))
}

/// The elements that flowed in one increment.
pub struct Event {
    pub increment: usize,
    /// Its place in the curve.
    pub row: usize,
    pub time: f64,
    /// The gauge strain after it, in a tensile test.
    pub strain: Option<f64>,
    /// Each element's index in the mesh, and its Δp.
    pub bursts: Vec<(usize, f64)>,
}

/// The whole history of p in a run.
pub struct History {
    /// As the model has it.
    pub mesh: Mesh,
    pub frame: Frame,
    /// The mesh as solids in that frame: along x, with its width in y.
    pub aligned: Mesh,
    pub events: Vec<Event>,
    pub last_increment: usize,
    /// Of the start and the end.
    pub times: [f64; 2],
    pub crystals: Option<Crystals>,
}

impl History {
    /// `None` if the run recorded no fields.
    pub fn read(folder: &Path, about: &About) -> Result<Option<Self>> {
        // Before the bursts, which a run that goes on writes first.
        let rows = read_rows(folder)?;
        let Some(bursts) = read_bursts(folder)? else { return Ok(None) };
        let mesh = mesh::inp::read_whole(&Input::read(&folder.join(MESH))?)?;
        let places: HashMap<_, _> = rows.iter().map(|row| row.increment).zip(0..).collect();
        let index: HashMap<usize, usize> =
            mesh.elements.iter().enumerate().map(|(i, element)| (element.id, i)).collect();
        let mut events = Vec::new();
        for group in bursts.chunk_by(|a, b| a.increment == b.increment) {
            let increment = group[0].increment;
            let Some(&row) = places.get(&increment) else { continue };
            let locate = |&Burst { element, dp, .. }: &Burst| {
                let found = index.get(&element).filter(|_| dp.is_finite()).with_context(|| {
                    let file = folder.join(BURSTS);
                    format!(
                        "{}: element {element} is not in {MESH}, or its dp is no number",
                        file.display()
                    )
                });
                Ok((*found?, dp))
            };
            let bursts = group.iter().map(locate).collect::<Result<_>>()?;
            let Row { time, strain, .. } = rows[row];
            events.push(Event { increment, row, time, strain, bursts });
        }
        let frame = about.setup.frame();
        let last_increment = places.into_keys().max().unwrap_or(0);
        Ok(Some(Self {
            aligned: mesh::extrude::solid(frame.align(&mesh)),
            crystals: match about.law.is_mises() && !about.crystal_elsewhere {
                true => None,
                false => Crystals::read(folder, &mesh)?,
            },
            mesh,
            frame,
            events,
            last_increment,
            times: [about.start_time, rows.last().map(|row| row.time)]
                .map(|time| time.unwrap_or(0.0)),
        }))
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
