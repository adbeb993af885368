//! What the reader of each format returns.

use crate::mesh::grid::Mesh;
use std::path::PathBuf;

pub struct Imported {
    /// Its elements may be inside out.
    pub mesh: Mesh,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// What was left out or changed.
    pub warnings: Vec<String>,
}
