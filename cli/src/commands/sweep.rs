use crate::console::print;
use crate::flags::curves::BandFlags;
use crate::flags::deck::TestFlags;
use crate::flags::solver::EngineFlags;
use crate::flags::values::{choice, finite, positive};
use std::path::PathBuf;
use tdp_base::folder::Destination;
use tdp_base::{Observer, Result};
use tdp_studies::sweep::{self, Options, Parameter};

#[derive(clap::Args)]
pub struct Flags {
    /// The parameter to vary; the other flags are those of `tdp deck`
    #[arg(long, value_parser = choice::<Parameter>())]
    vary: Parameter,
    /// Its values, between commas
    #[arg(long, required = true, value_delimiter = ',', value_parser = finite, allow_hyphen_values = true)]
    values: Vec<f64>,
    /// The folder; finished cases in it are kept, so the same command resumes [default: results/sweep-PARAMETER]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run every case again
    #[arg(long)]
    overwrite: bool,
    /// Cases to run side by side [default: the cores, over the ranks]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// As in `tdp stats`
    #[arg(long, value_parser = positive)]
    xmin: Option<f64>,
    /// As in `tdp stats`
    #[arg(long, value_parser = positive)]
    cut: Option<f64>,
    #[command(flatten)]
    test: TestFlags,
    #[command(flatten)]
    bands: BandFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let Flags { vary, values, out, overwrite, jobs, xmin, cut, test, bands, engine } = flags;
    let (test, bands, engine) = (test.into(), bands.into(), engine.into());
    let destination = Destination { out, overwrite };
    let options = Options { vary, values, destination, jobs, xmin, cut, test, bands, engine };
    print(sweep::run(&options, observer)?.summary);
    Ok(())
}
