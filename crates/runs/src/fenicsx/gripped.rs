//! A bare mesh for `python3 -m tdp.fenicsx`, in the grips that `tdp specimen` finds.

use super::arrays;
use serde::Deserialize;
use serde_json::Value;
use std::path::{Path, PathBuf};
use tdp_base::{Context, Result, bail};
use tdp_specimen::detection::{MeshFile, Overrides};
use tdp_specimen::mesh::Mesh;

#[derive(Deserialize)]
pub struct Request {
    mesh: PathBuf,
    /// Those of `tdp specimen`.
    pub flags: Vec<String>,
}

/// The mesh, with its nodes and elements numbered from 1, and the answer.
pub fn grip(request: &Request, overrides: &Overrides, scratch: &Path) -> Result<(Mesh, Value)> {
    let (file, name) = (MeshFile::read(&request.mesh, overrides)?, request.mesh.display());
    if let Some(loose) = &file.specimen.loose {
        bail!("{name}: {loose}");
    }
    let mut answer = file.with_instruments();
    let mut mesh = file.mesh;
    answer["arrays"] = arrays::write(&mesh, &[], scratch).with_context(|| name.to_string())?;
    mesh.node_ids = (1..=mesh.points.len()).collect();
    mesh.elements.iter_mut().zip(1..).for_each(|(element, id)| element.id = id);
    Ok((mesh, answer))
}
