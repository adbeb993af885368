//! A mesh of solids, as a preprocessor wrote it.

pub(crate) mod abaqus;
mod format;
mod imported;
mod msh;
mod node_sets;
mod numbering;
mod solids;
mod tally;

pub use imported::{Imported, Orientations};
pub use node_sets::node_sets;

use format::Format;
use std::path::Path;
use tdp_base::Result;

pub fn read(path: &Path) -> Result<Imported> {
    let mut imported = match format::of(path)? {
        Format::Gmsh => msh::read(path)?,
        Format::Keywords => abaqus::read(path)?,
    };
    imported.warnings.extend(numbering::make_usable(&mut imported.mesh));
    for warning in &mut imported.warnings {
        *warning = format!("{}: {warning}", path.display());
    }
    Ok(imported)
}
