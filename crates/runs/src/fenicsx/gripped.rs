//! A mesh with no deck, in the grips that `tdp specimen` finds.

use super::arrays;
use super::protocol::{self, Axis, Gripped, GrippedMesh, MeshTest, Weights};
use crate::results::About;
use serde_json::json;
use std::path::{Path, PathBuf};
use tdp_base::{Context, Result, bail, error};
use tdp_specimen::detection::{Contents, MeshFile, Overrides, Setup, axis_along, parse_axis};
use tdp_specimen::mesh::Mesh;

pub struct BareMesh {
    /// With its nodes and elements numbered from 1.
    pub mesh: Mesh,
    pub files: Vec<PathBuf>,
    setup: Setup,
    given_section: Option<f64>,
}

impl BareMesh {
    /// With what the solver is told. The mesh's arrays are written into `scratch`.
    pub fn grip(
        path: &Path,
        given: protocol::Overrides,
        scratch: &Path,
    ) -> Result<(Self, GrippedMesh)> {
        let axis = given.axis.map(unit_vector).transpose()?;
        let overrides = Overrides { axis, gauge: given.gauge, section: given.section };
        let MeshFile { mut mesh, specimen, warnings, files, .. } =
            MeshFile::read(path, &overrides)?;
        if let Some(loose) = &specimen.loose {
            bail!("{}: {loose}", path.display());
        }
        let arrays = arrays::write(&mesh, &[], scratch).context(path.display())?;
        mesh.node_ids = (1..=mesh.points.len()).collect();
        mesh.elements.iter_mut().zip(1..).for_each(|(element, id)| element.id = id);

        let (mut setup, layout, grips) = (specimen.layout.setup(), specimen.layout, specimen.grips);
        let shares = (1..).zip(layout.gauge.shares).collect();
        setup.contents = Some(Contents { shares, section: layout.gauge.section }.into());
        let axis = grips.frame.axis.into();
        let load_cell = grips.pulled.iter().map(|&node| (node, 1.0 / layout.section)).collect();
        let gripped = Gripped {
            length: specimen.sizes[0],
            gauge: layout.gauge.range,
            section: layout.section,
            axis,
            across: grips.frame.across.into(),
            held: grips.held,
            pulled: grips.pulled,
            pin: grips.pin,
            guide: grips.guide,
            weights: Weights { axis, gauge: layout.gauge.weights, load_cell },
        };
        let (summary, notes) = (setup.in_a_line(), setup.notes.clone());
        setup.notes.extend_from_slice(&warnings);
        let told = GrippedMesh { mesh: arrays, gripped, summary, warnings, notes };
        Ok((Self { mesh, files, setup, given_section: given.section }, told))
    }

    /// The start of its `run.json`.
    pub fn about(&self, test: MeshTest) -> About {
        let case = [
            ("displacement", json!(test.displacement)),
            ("sliding", json!(test.sliding)),
            ("mesh_sha256", json!(test.mesh_sha256)),
        ];
        let section = self.given_section.map(|area| ("given_section", json!(area)));
        About {
            solver: "FEniCSx".into(),
            constants: test.constants,
            setup: self.setup.clone(),
            events: test.events,
            case: case.into_iter().chain(section).map(|(key, value)| (key.into(), value)).collect(),
            ..About::default()
        }
    }
}

fn unit_vector(axis: Axis) -> Result<[f64; 3]> {
    match axis {
        Axis::Text(text) => parse_axis(&text).map_err(|why| error!("the axis is {text}; {why}")),
        Axis::Direction(along) => {
            axis_along(along).map_err(|why| error!("the axis is {along:?}; {why}"))
        }
    }
}
