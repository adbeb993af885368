//! The specimen and the loading of a deck.

use super::material::MaterialFlags;
use super::values::{choice, finite, positive};
use std::path::PathBuf;
use tdp_specimen::deck::{Control, Elements, Geometry, Loading, Shape, Test, Texture};
use tdp_specimen::detection::{Overrides, parse_axis};

#[derive(clap::Args)]
pub struct TestFlags {
    /// With --mesh, this only chooses the grips: those of dogbone and crystal are clamped, pillar's base is, and the others slide sideways
    #[arg(value_parser = choice::<Shape>(), default_value = "dogbone")]
    kind: Shape,
    #[command(flatten)]
    geometry: GeometryFlags,
    #[command(flatten)]
    material: MaterialFlags,
    #[command(flatten)]
    texture: TextureFlags,
    #[command(flatten)]
    loading: LoadingFlags,
}

impl From<TestFlags> for Test {
    fn from(flags: TestFlags) -> Self {
        let TestFlags { kind, geometry, material, texture, loading } = flags;
        Self {
            shape: kind,
            geometry: geometry.into(),
            material: material.into(),
            texture: texture.into(),
            loading: loading.into(),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Geometry and mesh")]
pub struct GeometryFlags {
    /// Your own mesh of solid elements, in the format of Gmsh or Abaqus
    #[arg(long, value_name = "FILE", conflicts_with_all = ["length", "width", "thickness", "gauge_length", "head_width", "fillet", "hole", "size", "elements", "angle"])]
    mesh: Option<PathBuf>,
    /// With --mesh, the direction of the pull: x, y, z, or one such as 1,1,0 [default: the mesh's length]
    #[arg(long, requires = "mesh", value_parser = parse_axis, allow_hyphen_values = true)]
    axis: Option<[f64; 3]>,
    /// The whole length L [default: bar 10, plate 20, pillar 3 widths, dogbone 6 more than its gauge]
    #[arg(long, value_parser = positive)]
    length: Option<f64>,
    /// The width, in a dogbone the gauge's [default: bar and pillar 1, dogbone 2, plate 10]
    #[arg(long, value_parser = positive)]
    width: Option<f64>,
    /// [default: bar 1, others 0.25]
    #[arg(long, value_parser = positive)]
    thickness: Option<f64>,
    /// Dogbone [default: 14, or 6 less than --length]
    #[arg(long, value_parser = positive)]
    gauge_length: Option<f64>,
    /// Dogbone [default: 6]
    #[arg(long, value_parser = positive)]
    head_width: Option<f64>,
    /// Dogbone: the fillet's radius [default: 2]
    #[arg(long, value_parser = positive)]
    fillet: Option<f64>,
    /// Plate: the hole's diameter; elements there are a quarter the size [default: 2]
    #[arg(long, value_parser = positive)]
    hole: Option<f64>,
    /// The element size over the length, h/L [default: bar 0.1, dogbone 0.02, plate and pillar 0.04]
    #[arg(long, value_parser = positive, value_name = "H/L")]
    size: Option<f64>,
    /// [default: hex for the bar or with --angle, else tet]
    #[arg(long, value_parser = choice::<Elements>())]
    elements: Option<Elements>,
    /// The angle in degrees between the hexahedra and the axis, 30 to 90 [default: 90]
    #[arg(long, value_parser = positive)]
    angle: Option<f64>,
}

impl From<GeometryFlags> for Geometry {
    fn from(flags: GeometryFlags) -> Self {
        let GeometryFlags {
            mesh,
            axis,
            length,
            width,
            thickness,
            gauge_length,
            head_width,
            fillet,
            hole,
            size,
            elements,
            angle,
        } = flags;
        Self {
            mesh,
            axis,
            length,
            width,
            thickness,
            gauge_length,
            head_width,
            fillet,
            hole,
            size,
            elements,
            angle,
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Crystal")]
pub struct TextureFlags {
    /// Voronoi grains with random orientations [default: polycrystal 60, or those of a Neper --mesh]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), conflicts_with_all = ["direction", "angles"])]
    grains: Option<u32>,
    /// Of the grains' places and orientations [default: 1]
    #[arg(long)]
    seed: Option<u64>,
}

impl From<TextureFlags> for Texture {
    fn from(flags: TextureFlags) -> Self {
        let TextureFlags { grains, seed } = flags;
        Self { grains, seed }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Loading")]
pub struct LoadingFlags {
    /// What the pulled end prescribes
    #[arg(long, value_parser = choice::<Control>(), default_value = "displacement")]
    control: Control,
    /// Each increment's displacement over the length; under force control, its stress over E [default: 2e-6; crystal 4e-6]
    #[arg(long, value_parser = positive)]
    increment: Option<f64>,
    /// The last displacement over the length [default: 2e-3; crystal 4e-3]
    #[arg(long, visible_alias = "strain", value_parser = positive)]
    final_strain: Option<f64>,
    /// Under force control, the last gauge stress [default: the upper surface at p = --final-strain]
    #[arg(long, value_parser = positive)]
    final_stress: Option<f64>,
    /// Press instead of pulling, as the pillar always is
    #[arg(long)]
    compression: bool,
    /// Take this many first increments in one step [default: those that are surely elastic]
    #[arg(long, value_name = "N")]
    run_up: Option<usize>,
    /// Full reversals after the first loading, whose end is then the amplitude
    #[arg(long, value_name = "N")]
    cycles: Option<u16>,
    /// The testing machine's stiffness, as force over length; the displacements are then the crosshead's [default: rigid]
    #[arg(long, value_parser = positive, value_name = "K")]
    machine_stiffness: Option<f64>,
}

impl From<LoadingFlags> for Loading {
    fn from(flags: LoadingFlags) -> Self {
        let LoadingFlags {
            control,
            increment,
            final_strain,
            final_stress,
            compression,
            run_up,
            cycles,
            machine_stiffness,
        } = flags;
        Self {
            control: Some(control),
            increment,
            final_strain,
            final_stress,
            compression,
            run_up,
            cycles,
            machine_stiffness,
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Specimen")]
pub struct GaugeFlags {
    /// The axis of the test: x, y, z, or a direction such as 1,1,0 [default: found in the model]
    #[arg(long, value_parser = parse_axis, allow_hyphen_values = true)]
    axis: Option<[f64; 3]>,
    /// The gauge's range of the coordinate along the axis [default: the parallel length between the grips]
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], value_parser = finite, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    gauge: Option<Vec<f64>>,
    /// The area that the force is divided by [default: the gauge's volume over its length]
    #[arg(long, value_parser = positive, value_name = "AREA")]
    section: Option<f64>,
}

impl From<GaugeFlags> for Overrides {
    fn from(flags: GaugeFlags) -> Self {
        let GaugeFlags { axis, gauge, section } = flags;
        Self { axis, gauge: gauge.and_then(|ends| ends.try_into().ok()), section }
    }
}
