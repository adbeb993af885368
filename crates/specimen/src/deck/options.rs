//! The options that choose a specimen and its mesh.

use serde::Serialize;
use std::path::PathBuf;
use tdp_base::{Result, check, ensure};

tdp_base::choices! {
    #[derive(Serialize)]
    pub enum Shape {
        /// A row of bricks, which stays homogeneous
        Bar = "bar",
        /// The flat tensile specimen, clamped at both ends
        Dogbone = "dogbone",
        /// A plate with a hole at its centre
        Plate = "plate" | "holed-plate",
        /// The dogbone as one crystal
        Crystal = "crystal",
        /// The dogbone with grains
        Polycrystal = "polycrystal",
        /// A round crystal on a rigid base, pressed by a frictionless punch
        Pillar = "pillar" | "micropillar",
    }
}

impl Shape {
    pub fn is_dogbone(self) -> bool {
        matches!(self, Self::Dogbone | Self::Crystal | Self::Polycrystal)
    }

    pub fn is_crystalline(self) -> bool {
        matches!(self, Self::Crystal | Self::Polycrystal | Self::Pillar)
    }
}

tdp_base::choices! {
    #[derive(Serialize)]
    pub enum Elements {
        Tet = "tet" | "tetrahedra",
        Hex = "hex" | "hexahedra",
    }
}

#[derive(Clone, Default, Serialize)]
pub struct Geometry {
    /// Your own mesh of solid elements, in the format of Gmsh or Abaqus
    pub mesh: Option<PathBuf>,
    /// With a `mesh`, the direction of the pull, as a unit vector. By default: the mesh's length
    #[serde(skip_serializing_if = "Option::is_none")]
    pub axis: Option<[f64; 3]>,
    /// The whole length L. By default: bar 10, plate 20, pillar 3 widths, dogbone 6 more than its gauge
    pub length: Option<f64>,
    /// The width, in a dogbone the gauge's. By default: bar and pillar 1, dogbone 2, plate 10
    pub width: Option<f64>,
    /// By default: bar 1, others 0.25
    pub thickness: Option<f64>,
    /// Dogbone. By default: 14, or 6 less than --length
    pub gauge_length: Option<f64>,
    /// Dogbone. By default: 6
    pub head_width: Option<f64>,
    /// Dogbone: the fillet's radius. By default: 2
    pub fillet: Option<f64>,
    /// Plate: the hole's diameter; elements there are a quarter the size. By default: 2
    pub hole: Option<f64>,
    /// The element size over the length, h/L. By default: bar 0.1, dogbone 0.02, plate and pillar 0.04
    pub size: Option<f64>,
    /// By default: hex for the bar or with --angle, else tet
    pub elements: Option<Elements>,
    /// The angle in degrees between the hexahedra and the axis, 30 to 90. By default: 90
    pub angle: Option<f64>,
}

impl Geometry {
    pub(super) fn check(&self) -> Result<()> {
        let sizes = [
            ("length", self.length),
            ("width", self.width),
            ("thickness", self.thickness),
            ("gauge-length", self.gauge_length),
            ("head-width", self.head_width),
            ("fillet", self.fillet),
            ("hole", self.hole),
            ("size", self.size),
            ("angle", self.angle),
        ];
        check::positive(&sizes)?;
        ensure!(self.axis.is_none() || self.mesh.is_some(), "--axis is for a --mesh");
        let mesh = ("mesh", self.mesh.is_some());
        check::apart(mesh, &sizes.map(|(name, size)| (name, size.is_some())))?;
        check::apart(mesh, &[("elements", self.elements.is_some())])
    }

    pub fn has_the_papers_heads(&self) -> bool {
        let head_length = self.length.and(self.gauge_length);
        [self.fillet, self.head_width, self.width, head_length].iter().all(Option::is_none)
    }
}
