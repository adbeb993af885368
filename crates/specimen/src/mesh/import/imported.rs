//! What the reader of each format returns.

use crate::mesh::grid::Mesh;
use std::path::PathBuf;

/// The rows are the axes of each element's crystal. Or, why they cannot be used.
pub type Orientations = Result<Vec<tdp::nalgebra::Matrix3<f64>>, String>;

pub struct Imported {
    /// Its elements may be inside out.
    pub mesh: Mesh,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// What was left out or changed.
    pub warnings: Vec<String>,
    pub orientations: Option<Orientations>,
}
