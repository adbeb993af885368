use crate::console::print;
use crate::flags::solver::in_python;
use std::path::PathBuf;
use tdp_base::folder::Destination;
use tdp_base::{Observer, Result};
use tdp_runs::fenicsx;
use tdp_studies::paper::{self, Options};

#[derive(clap::Args)]
pub struct Flags {
    /// The paper's own resolution, h/L = 0.5%, at which the first of some 35 runs takes 45 minutes on a core
    #[arg(long)]
    full: bool,
    /// The folder; the same command resumes [default: results/paper-quick or results/paper-full]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Make only these runs, such as reference,plate; the page has all that are complete
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    only: Vec<String>,
    /// Make the runs again
    #[arg(long)]
    overwrite: bool,
    /// Runs side by side [default: the cores, over the ranks]
    #[arg(long, short, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// MPI ranks for each run [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    ranks: Option<u16>,
    /// As in `tdp run`
    #[arg(long, env = "TDP_PYTHON", value_name = "PROGRAM")]
    python: Option<PathBuf>,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let Flags { full, out, only, overwrite, jobs, ranks, python } = flags;
    let fenicsx = fenicsx::Options { ranks, ..in_python(python) };
    let options =
        Options { full, destination: Destination { out, overwrite }, only, jobs, fenicsx };
    print(format!("The page: {}", paper::run(&options, observer)?.display()));
    Ok(())
}
