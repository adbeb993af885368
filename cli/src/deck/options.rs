//! The flags that choose a specimen and its mesh.

use crate::specimen::parse_axis;
use crate::text::positive;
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
    /// The dogbone as one crystal
    Crystal,
    /// The dogbone with grains
    Polycrystal,
    /// A round crystal on a rigid base, pressed by a frictionless punch
    #[value(alias = "micropillar")]
    Pillar,
}

impl Kind {
    pub fn is_dogbone(self) -> bool {
        matches!(self, Self::Dogbone | Self::Crystal | Self::Polycrystal)
    }

    pub fn is_crystalline(self) -> bool {
        matches!(self, Self::Crystal | Self::Polycrystal | Self::Pillar)
    }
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
pub struct Geometry {
    /// Your own mesh of solid elements, in the format of Gmsh or Abaqus
    #[arg(long, value_name = "FILE", conflicts_with_all = ["length", "width", "thickness", "gauge_length", "head_width", "fillet", "hole", "size", "elements", "angle"])]
    pub mesh: Option<PathBuf>,
    /// With --mesh, the direction of the pull: x, y, z, or one such as 1,1,0 [default: the mesh's length]
    #[arg(long, requires = "mesh", value_parser = parse_axis, allow_hyphen_values = true)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub axis: Option<[f64; 3]>,
    /// The whole length L [default: bar 10, plate 20, pillar 3 widths, dogbone 6 more than its gauge]
    #[arg(long, value_parser = positive)]
    pub length: Option<f64>,
    /// The width, in a dogbone the gauge's [default: bar and pillar 1, dogbone 2, plate 10]
    #[arg(long, value_parser = positive)]
    pub width: Option<f64>,
    /// [default: bar 1, others 0.25]
    #[arg(long, value_parser = positive)]
    pub thickness: Option<f64>,
    /// Dogbone [default: 14, or 6 less than --length]
    #[arg(long, value_parser = positive)]
    pub gauge_length: Option<f64>,
    /// Dogbone [default: 6]
    #[arg(long, value_parser = positive)]
    pub head_width: Option<f64>,
    /// Dogbone: the fillet's radius [default: 2]
    #[arg(long, value_parser = positive)]
    pub fillet: Option<f64>,
    /// Plate: the hole's diameter; elements there are a quarter the size [default: 2]
    #[arg(long, value_parser = positive)]
    pub hole: Option<f64>,
    /// The element size over the length, h/L [default: bar 0.1, dogbone 0.02, plate and pillar 0.04]
    #[arg(long, value_parser = positive, value_name = "H/L")]
    pub size: Option<f64>,
    /// [default: hex for the bar or with --angle, else tet]
    #[arg(long, value_enum)]
    pub elements: Option<Elements>,
    /// The angle in degrees between the hexahedra and the axis, 30 to 90 [default: 90]
    #[arg(long, value_parser = positive)]
    pub angle: Option<f64>,
}

impl Geometry {
    pub fn has_the_papers_heads(&self) -> bool {
        let head_length = self.length.and(self.gauge_length);
        [self.fillet, self.head_width, self.width, head_length].iter().all(Option::is_none)
    }
}
