use crate::specimen::{MeshFile, Overrides};
use crate::text::{aligned, fact, print, short, warn};
use anyhow::Result;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// A mesh of solid elements, in the format of Gmsh or Abaqus
    mesh: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print JSON with the mesh, the grips' nodes and the gauge's weights too, for a solver of your own
    #[arg(long)]
    arrays: bool,
    #[command(flatten)]
    overrides: Overrides,
}

pub fn main(options: &Options) -> Result<()> {
    let file = MeshFile::read(&options.mesh, &options.overrides)?;
    let MeshFile { mesh, specimen, warnings, .. } = &file;
    if options.arrays {
        let blocks = mesh.elements.chunk_by(|a, b| a.kind == b.kind).map(|block| {
            json!({
                "type": block[0].kind.name,
                "ids": block.iter().map(|element| element.id).collect::<Vec<_>>(),
                "nodes": block.iter().map(|element| &element.nodes).collect::<Vec<_>>(),
            })
        });
        let mut found = file.with_instruments();
        found["points"] = mesh.points.iter().map(|point| point.as_slice()).collect();
        found["node_ids"] = json!(mesh.node_ids);
        found["elements"] = blocks.collect();
        print(found);
    } else if options.json {
        print(serde_json::to_string_pretty(&file.describe())?);
    } else {
        warnings.iter().chain(&specimen.loose).for_each(warn);
        let sizes = specimen.sizes.map(short).join(" by ");
        let size = fact("Specimen", format!("{sizes}, in {} elements", mesh.elements.len()));
        print(aligned(&[vec![size], specimen.layout.setup().facts()].concat()));
    }
    Ok(())
}
