use crate::mesh::import::{self, Imported};
use crate::specimen::{Overrides, Specimen, mount};
use crate::text::{aligned, fact, print, short, warn};
use anyhow::{Context, Result};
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
    let Imported { mesh, files, mut warnings } = import::read(&options.mesh)?;
    // The arrays keep each element's nodes as the file has them.
    let mut oriented = mesh.clone();
    let mounted = oriented.orient().and_then(|()| mount(&oriented, &options.overrides));
    let Specimen { layout, grips, sizes, loose, warnings: more, .. } =
        mounted.with_context(|| options.mesh.display().to_string())?;
    warnings.extend(more);
    let setup = layout.setup();
    if !(options.json || options.arrays) {
        warnings.iter().chain(&loose).for_each(warn);
        let size =
            format!("{}, in {} elements", sizes.map(short).join(" by "), mesh.elements.len());
        print(aligned(&[vec![fact("Specimen", size)], setup.facts()].concat()));
        return Ok(());
    }
    let mut found = json!({
        "format": 1, "setup": setup, "sizes": sizes, "files": files, "warnings": warnings, "loose": loose,
    });
    if options.arrays {
        let vector = |point: &crate::mesh::Point| <[f64; 3]>::from(*point);
        let blocks = mesh.elements.chunk_by(|a, b| a.kind == b.kind).map(|block| {
            json!({
                "type": block[0].kind.name,
                "ids": block.iter().map(|element| element.id).collect::<Vec<_>>(),
                "nodes": block.iter().map(|element| &element.nodes).collect::<Vec<_>>(),
            })
        });
        found["summary"] = json!(setup.in_a_line());
        found["points"] = json!(mesh.points.iter().map(vector).collect::<Vec<_>>());
        found["node_ids"] = json!(mesh.node_ids);
        found["elements"] = blocks.collect();
        found["weights"] = json!(layout.gauge.weights);
        found["grips"] = json!({
            "held": grips.held, "pulled": grips.pulled, "pin": grips.pin, "guide": grips.guide,
            "axis": vector(&grips.frame.axis), "across": vector(&grips.frame.across),
        });
    }
    print(if options.arrays { found.to_string() } else { serde_json::to_string_pretty(&found)? });
    Ok(())
}
