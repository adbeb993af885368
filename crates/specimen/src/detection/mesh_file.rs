//! A mesh's file, gripped, as other programs are told of it.

use super::overrides::Overrides;
use super::unloaded::{Specimen, grip};
use crate::mesh::import::{self, Imported};
use crate::mesh::{Mesh, Point};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use tdp_base::{Context, Result};

pub struct MeshFile {
    /// With each element's nodes as the file has them.
    pub mesh: Mesh,
    pub specimen: Specimen,
    pub warnings: Vec<String>,
    /// Every file that was read, the one named first.
    pub files: Vec<PathBuf>,
    /// The ids of such elements.
    inside_out: Vec<usize>,
}

impl MeshFile {
    pub fn read(path: &Path, overrides: &Overrides) -> Result<Self> {
        overrides.check()?;
        let Imported { mesh, files, mut warnings, .. } = import::read(path)?;
        let mut oriented = mesh.clone();
        let gripped = oriented.orient().and_then(|()| grip(&oriented, overrides));
        let specimen = gripped.with_context(|| path.display().to_string())?;
        warnings.extend_from_slice(&specimen.warnings);
        let pairs = mesh.elements.iter().zip(&oriented.elements);
        let inside_out = pairs.filter(|(a, b)| a.nodes != b.nodes).map(|(a, _)| a.id).collect();
        Ok(Self { mesh, specimen, warnings, files, inside_out })
    }

    pub fn describe(&self) -> Value {
        let (Self { files, warnings, .. }, Specimen { layout, sizes, loose, .. }) =
            (self, &self.specimen);
        json!({
            "format": 1, "setup": layout.setup(), "sizes": sizes, "files": files, "warnings": warnings, "loose": loose,
        })
    }

    /// With the mesh, the grips' nodes and the gauge's weights too.
    pub fn with_arrays(&self) -> Value {
        let mesh = &self.mesh;
        let blocks = mesh.elements.chunk_by(|a, b| a.kind == b.kind).map(|block| {
            json!({
                "type": block[0].kind.name,
                "ids": block.iter().map(|element| element.id).collect::<Vec<_>>(),
                "nodes": block.iter().map(|element| &element.nodes).collect::<Vec<_>>(),
            })
        });
        let mut found = self.with_instruments();
        found["points"] = mesh.points.iter().map(|point| point.as_slice()).collect();
        found["node_ids"] = json!(mesh.node_ids);
        found["elements"] = blocks.collect();
        found
    }

    /// With the file's node sets too, and its elements that are inside out.
    pub fn with_sets(&self) -> Result<Value> {
        let mut found = self.with_arrays();
        found["node_sets"] = json!(import::node_sets(&self.files[0])?);
        found["inside_out"] = json!(self.inside_out);
        Ok(found)
    }

    fn with_instruments(&self) -> Value {
        let (mut found, Specimen { layout, grips, .. }) = (self.describe(), &self.specimen);
        let vector = |point: &Point| <[f64; 3]>::from(*point);
        found["summary"] = json!(layout.setup().in_a_line());
        found["weights"] = json!(layout.gauge.weights);
        found["grips"] = json!({
            "held": grips.held, "pulled": grips.pulled, "pin": grips.pin, "guide": grips.guide,
            "axis": vector(&grips.frame.axis), "across": vector(&grips.frame.across),
        });
        found
    }
}
