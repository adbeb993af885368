use crate::console::print;
use crate::flags::folder::DestinationFlags;
use crate::flags::material::MaterialFlags;
use crate::flags::values::{choice, finite, positive};
use std::path::PathBuf;
use tdp_base::{Observer, Result};
use tdp_runs::point::{Loading, Options};
use tdp_studies::point;

#[derive(clap::Args)]
pub struct Flags {
    /// The stress keeps this direction [default: uniaxial]
    #[arg(value_parser = choice::<Loading>(), conflicts_with_all = ["triaxiality", "path"])]
    loading: Option<Loading>,
    /// Instead, an axisymmetric stress with this ratio of mean to von Mises stress
    #[arg(long, value_parser = finite, allow_hyphen_values = true, conflicts_with = "path")]
    triaxiality: Option<f64>,
    /// Instead, straight lines through the rows of a table with columns such as e11, g12 and s22
    #[arg(long, value_name = "FILE", conflicts_with_all = ["final_strain", "final_stress", "cycles"])]
    path: Option<PathBuf>,
    /// The last equivalent strain, or the cycles' amplitude [default: 2e-3; crystal 4e-3]
    #[arg(long, visible_alias = "strain", value_parser = finite, allow_hyphen_values = true)]
    final_strain: Option<f64>,
    /// Prescribe the von Mises stress instead, up to this
    #[arg(long, value_parser = finite, allow_hyphen_values = true, conflicts_with = "final_strain")]
    final_stress: Option<f64>,
    /// Full reversals after the first loading
    #[arg(long)]
    cycles: Option<u16>,
    /// The strain increment; a prescribed stress steps by E times this
    #[arg(long, default_value_t = Options::default().increment, value_parser = positive)]
    increment: f64,
    #[command(flatten)]
    destination: DestinationFlags,
    #[command(flatten)]
    material: MaterialFlags,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let Flags { loading, triaxiality, path, final_strain, final_stress, cycles, increment, .. } =
        flags;
    let material = flags.material.into();
    let options = Options {
        loading,
        triaxiality,
        path,
        final_strain,
        final_stress,
        cycles,
        increment,
        material,
    };
    print(point::run(&options, &flags.destination.into(), observer)?.summary);
    Ok(())
}
