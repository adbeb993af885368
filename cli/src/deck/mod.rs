//! The paper's specimens: their geometry, their mesh, and the deck that pulls them.

mod geometry;
mod gmsh;
pub mod test;

use crate::analysis::sample::median;
use crate::mesh::Mesh;
use crate::text::{positive, round};
use anyhow::{Context, Result, ensure};
use serde::Serialize;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum, Serialize)]
pub enum Kind {
    /// A row of bricks, which stays homogeneous
    Bar,
    /// The flat tensile specimen, clamped at both ends
    Dogbone,
    /// A plate with a hole at its centre
    #[value(alias = "holed-plate")]
    Plate,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum, Serialize)]
pub enum Elements {
    #[value(alias = "tetrahedra")]
    Tet,
    #[value(alias = "hexahedra")]
    Hex,
}

#[derive(clap::Args, Clone, Serialize)]
#[command(next_help_heading = "Geometry and mesh")]
pub struct Specimen {
    /// Your own .msh or .inp mesh of solid elements, lying along x
    #[arg(long, value_name = "FILE", conflicts_with_all = ["length", "width", "thickness", "gauge_length", "head_width", "fillet", "hole", "size", "elements", "angle"])]
    pub mesh: Option<PathBuf>,
    /// The whole length L [default: bar 10, plate 20, dogbone 6 more than its gauge]
    #[arg(long, value_parser = positive)]
    length: Option<f64>,
    /// The width, in a dogbone the gauge's [default: bar 1, dogbone 2, plate 10]
    #[arg(long, value_parser = positive)]
    width: Option<f64>,
    /// [default: bar 1, others 0.25]
    #[arg(long, value_parser = positive)]
    thickness: Option<f64>,
    /// Dogbone [default: 14, or 6 less than --length]
    #[arg(long, value_parser = positive)]
    pub gauge_length: Option<f64>,
    /// Dogbone [default: 6]
    #[arg(long, value_parser = positive)]
    head_width: Option<f64>,
    /// Dogbone: the fillet's radius [default: 2]
    #[arg(long, value_parser = positive)]
    fillet: Option<f64>,
    /// Plate: the hole's diameter; elements there are a quarter the size [default: 2]
    #[arg(long, value_parser = positive)]
    hole: Option<f64>,
    /// The element size over the length, h/L [default: bar 0.1, dogbone 0.02, plate 0.04]
    #[arg(long, value_parser = positive, value_name = "H/L")]
    pub size: Option<f64>,
    /// [default: hex for the bar or with --angle, else tet]
    #[arg(long, value_enum)]
    elements: Option<Elements>,
    /// The angle in degrees between the hexahedra and the axis, 30 to 90 [default: 90]
    #[arg(long, value_parser = positive)]
    angle: Option<f64>,
}

impl Specimen {
    /// The mesh, and its h/L.
    pub fn mesh(&self, kind: Kind) -> Result<(Mesh, f64)> {
        let Some(path) = &self.mesh else {
            let (script, size) = geometry::script(self, kind)?;
            let mut mesh = crate::mesh::inp::read(&gmsh::generate(&script)?)?;
            mesh.orient()?;
            return Ok((mesh, size));
        };
        let mut mesh = crate::mesh::import::read(path)?.mesh;
        mesh.orient().with_context(|| path.display().to_string())?;
        let surface = mesh.surface();
        let edges = surface.iter().flat_map(|face| {
            face.corners
                .windows(2)
                .map(|ends| mesh.points[ends[0]].metric_distance(&mesh.points[ends[1]]))
        });
        let size = round(median(edges).unwrap_or(0.0) / mesh.length(), 1);
        Ok((mesh, size))
    }

    fn has_the_papers_heads(&self) -> bool {
        let head_length = self.length.and(self.gauge_length);
        [self.fillet, self.head_width, self.width, head_length].iter().all(Option::is_none)
    }
}
