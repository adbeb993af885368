//! The keyword format, with the parts and instances of Abaqus.

mod assembly;
mod body;
mod cells;
pub mod frame;
mod keywords;
mod notes;
mod others;
pub mod outline;
mod sections;
mod types;

use super::imported::Imported;
use crate::inp::input::{Dialect, Input};
use std::path::Path;
use tdp_base::{Result, bail};

pub fn read(path: &Path) -> Result<Imported> {
    let input = Input::read_as(path, Dialect::Abaqus)?;
    let unread = keywords::check(&input)?;
    let (body, unused_parts) = assembly::assemble(&input, &outline::read(&input)?)?;
    if body.mesh.elements.is_empty() {
        let others = &body.notes.other_elements;
        let found = if others.is_empty() { String::new() } else { format!(", only {others}") };
        let unused = unused_parts.map_or(String::new(), |parts| format!("; {parts}"));
        bail!("{} has no solid elements{found}{unused}", path.display());
    }
    let warnings = unused_parts.into_iter().chain(body.notes.warnings()).chain(unread).collect();
    Ok(Imported { mesh: body.mesh, files: input.files, warnings, orientations: None })
}
