use crate::console::print;
use crate::flags::deck::GaugeFlags;
use std::path::PathBuf;
use tdp_base::text::{aligned, fact, short};
use tdp_base::{Observer, Result};
use tdp_specimen::detection::MeshFile;

#[derive(clap::Args)]
pub struct Flags {
    /// A mesh of solid elements, in the format of Gmsh or Abaqus
    mesh: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print JSON with the mesh, the grips' nodes and the gauge's weights too, for a solver of your own
    #[arg(long)]
    arrays: bool,
    /// With --arrays: add the file's node sets, and the elements that are inside out
    #[arg(long, requires = "arrays")]
    sets: bool,
    #[command(flatten)]
    overrides: GaugeFlags,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let file = MeshFile::read(&flags.mesh, &flags.overrides.into())?;
    let MeshFile { mesh, specimen, warnings, .. } = &file;
    if flags.sets {
        print(file.with_sets()?);
    } else if flags.arrays {
        print(file.with_arrays());
    } else if flags.json {
        print(serde_json::to_string_pretty(&file.describe())?);
    } else {
        observer.warn_of(warnings.iter().chain(&specimen.loose));
        let sizes = specimen.sizes.map(short).join(" by ");
        let size = fact("Specimen", format!("{sizes}, in {} elements", mesh.elements.len()));
        print(aligned(&[vec![size], specimen.layout.setup().facts()].concat()));
    }
    Ok(())
}
