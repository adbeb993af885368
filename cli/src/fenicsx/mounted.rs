//! A bare mesh for `python3 -m tdp.fenicsx`, in the grips that `tdp specimen` finds.

use super::arrays;
use crate::mesh::Mesh;
use crate::specimen::{MeshFile, Overrides};
use anyhow::{Context, Result, anyhow, bail};
use clap::Parser;
use serde::Deserialize;
use serde_json::Value;
use std::path::{Path, PathBuf};

#[derive(Deserialize)]
pub struct Request {
    mesh: PathBuf,
    /// Those of `tdp specimen`.
    flags: Vec<String>,
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Flags {
    #[command(flatten)]
    overrides: Overrides,
}

/// The mesh, with its nodes and elements numbered from 1, and the answer.
pub fn mount(request: &Request, scratch: &Path) -> Result<(Mesh, Value)> {
    let flags = Flags::try_parse_from(&request.flags).map_err(|error| {
        let text = error.to_string();
        anyhow!("{}", text.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })?;
    let (file, name) = (MeshFile::read(&request.mesh, &flags.overrides)?, request.mesh.display());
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
