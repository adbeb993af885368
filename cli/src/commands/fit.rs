use crate::console::print;
use crate::flags::curves::ColumnFlags;
use crate::flags::folder::DestinationFlags;
use crate::flags::solver::{CalculixFlags, in_python};
use crate::flags::values::{choice, finite, positive};
use std::path::PathBuf;
use tdp_base::{Observer, Result};
use tdp_curves::reading::Kind;
use tdp_runs::engine::Solver;
use tdp_runs::measure::Recorded;
use tdp_studies::fit::{self, Dimensions, Law, Options};

#[derive(clap::Args)]
pub struct Flags {
    /// A table or a workbook with a tensile curve, or a run's folder
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    destination: DestinationFlags,
    /// Young's modulus, if you know it [default: from the curve]
    #[arg(long, value_parser = positive)]
    young: Option<f64>,
    /// Poisson's ratio, which the curve does not tell [default: 0.3]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    poisson: Option<f64>,
    /// The hardening curve [default: linear, or Voce's if that is far better]
    #[arg(long, value_parser = choice::<Law>(), ignore_case = true)]
    law: Option<Law>,
    /// As in `tdp stats`
    #[arg(long, value_parser = choice::<Kind>(), ignore_case = true)]
    kind: Option<Kind>,
    /// The machine's own stiffness, as force over length [default: from the file's travel, if it has that and the specimen is given; else rigid]
    #[arg(long, value_parser = positive, value_name = "K")]
    machine_stiffness: Option<f64>,
    /// About the most bands in each simulation [default: 100; 40 in CalculiX]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(i64::from(Options::FEWEST_BANDS)..))]
    bands: Option<u16>,
    /// [default: FEniCSx if it is found]
    #[arg(long, value_parser = choice::<Solver>(), ignore_case = true)]
    solver: Option<Solver>,
    /// As in `tdp run`
    #[arg(long, env = "TDP_PYTHON", value_name = "PROGRAM")]
    python: Option<PathBuf>,
    #[command(flatten)]
    calculix: CalculixFlags,
    #[command(flatten)]
    columns: ColumnFlags,
    #[command(flatten)]
    dimensions: DimensionFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Specimen")]
pub struct DimensionFlags {
    /// Your specimen's mesh, between its grips [default: a flat dogbone]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["width", "thickness", "parallel_length", "length", "head_width", "fillet", "size"])]
    mesh: Option<PathBuf>,
    /// Of the narrow part; the other sizes default to the paper's proportions [default: 2]
    #[arg(long, value_parser = positive)]
    width: Option<f64>,
    /// [default: --area over --width, or an eighth of the width]
    #[arg(long, value_parser = positive)]
    thickness: Option<f64>,
    /// Of the narrow part [default: 7 widths, or 3 less than --length]
    #[arg(long, value_parser = positive, value_name = "LENGTH")]
    parallel_length: Option<f64>,
    /// Between the grips [default: 3 widths more than the narrow part]
    #[arg(long, value_parser = positive)]
    length: Option<f64>,
    /// [default: 3 widths]
    #[arg(long, value_parser = positive)]
    head_width: Option<f64>,
    /// The fillet's radius [default: the width, if the heads have room]
    #[arg(long, value_parser = positive)]
    fillet: Option<f64>,
    /// The element size over the length [default: an eighth of the width; a fifth in CalculiX]
    #[arg(long, value_parser = positive, value_name = "H/L")]
    size: Option<f64>,
}

impl From<DimensionFlags> for Dimensions {
    fn from(flags: DimensionFlags) -> Self {
        let DimensionFlags {
            mesh,
            width,
            thickness,
            parallel_length,
            length,
            head_width,
            fillet,
            size,
        } = flags;
        Self { mesh, width, thickness, parallel_length, length, head_width, fillet, size }
    }
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let Flags { young, poisson, law, kind, machine_stiffness, bands, solver, .. } = flags;
    let options = Options {
        young,
        poisson,
        law,
        kind,
        machine_stiffness,
        bands,
        solver,
        destination: flags.destination.into(),
        calculix: flags.calculix.into(),
        fenicsx: in_python(flags.python),
        dimensions: flags.dimensions.into(),
    };
    let fit = fit::run(&Recorded::read(&flags.file, &flags.columns.into())?, &options, observer)?;
    print(if flags.json { serde_json::to_string_pretty(&fit.outcome)? } else { fit.summary });
    observer.note(format!(
        "The page, the card and a deck of the whole test are in {}",
        fit.folder.display()
    ));
    Ok(())
}
