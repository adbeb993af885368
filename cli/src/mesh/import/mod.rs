//! A mesh of solids, as a preprocessor wrote it.

use super::{Mesh, inp};
use crate::inp::input::Input;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

pub struct Imported {
    /// Its elements may be inside out.
    pub mesh: Mesh,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// What was left out or changed.
    pub warnings: Vec<String>,
}

pub fn read(path: &Path) -> Result<Imported> {
    let input = Input::read(path)?;
    let mesh = inp::read(&input)?;
    ensure!(mesh.dimension() == 3, "{} has no solid elements", path.display());
    Ok(Imported { mesh, files: input.files, warnings: Vec::new() })
}
