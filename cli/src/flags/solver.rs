//! Which solver runs a deck, and how.

use super::deck::GaugeFlags;
use super::values::choice;
use std::path::PathBuf;
use tdp_runs::calculix::job::Choices;
use tdp_runs::calculix::solver::SolverOptions;
use tdp_runs::engine::{Engine, Solver};
use tdp_runs::fenicsx;

#[derive(clap::Args)]
pub struct EngineFlags {
    #[arg(long, value_parser = choice::<Solver>(), ignore_case = true, default_value = "calculix", help_heading = None)]
    solver: Solver,
    #[command(flatten)]
    calculix: CalculixFlags,
    #[command(flatten)]
    fenicsx: FenicsxFlags,
}

impl From<EngineFlags> for Engine {
    fn from(flags: EngineFlags) -> Self {
        let EngineFlags { solver, calculix, fenicsx } = flags;
        Self { solver, calculix: calculix.into(), fenicsx: fenicsx.into() }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "CalculiX")]
pub struct CalculixFlags {
    /// Your own CalculiX [default: 2.23, built once from its source; on Windows, one on PATH]
    #[arg(long, env = "CCX", value_name = "PROGRAM")]
    ccx: Option<String>,
    /// Threads for each CalculiX run [default: OMP_NUM_THREADS, or the cores, up to 8; one for a tiny mesh, and on ARM]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

impl From<CalculixFlags> for SolverOptions {
    fn from(flags: CalculixFlags) -> Self {
        let CalculixFlags { ccx, threads } = flags;
        Self { ccx, threads }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "FEniCSx")]
pub struct FenicsxFlags {
    /// MPI ranks for each run [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    ranks: Option<u16>,
    /// Step from one burst to the next, and not in the deck's increments
    #[arg(long)]
    events: bool,
    /// Factorise nothing, for the least memory [default: if half the memory would not do]
    #[arg(long)]
    iterative: bool,
    /// Increments between ParaView frames [default: 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    fields_every: Option<u32>,
    /// A Python with dolfinx [default: the first of that beside tdp, that on the PATH, and the system's]
    #[arg(long, env = "TDP_PYTHON", value_name = "PROGRAM")]
    python: Option<PathBuf>,
}

impl From<FenicsxFlags> for fenicsx::Options {
    fn from(flags: FenicsxFlags) -> Self {
        let FenicsxFlags { ranks, events, iterative, fields_every, python } = flags;
        Self { ranks, events, iterative, fields_every, ..in_python(python) }
    }
}

/// Without one that is named, that of the environment which has this program comes first.
pub fn in_python(python: Option<PathBuf>) -> fenicsx::Options {
    let own_python = std::env::current_exe().ok().map(|own| own.with_file_name("python3"));
    fenicsx::Options { python, own_python, ..Default::default() }
}

#[derive(clap::Args)]
pub struct RunFlags {
    /// Record only the curve. Maps and bands need 30 bytes a point and increment while CalculiX runs
    #[arg(long)]
    no_fields: bool,
    /// Keep the deck's FREQUENCY and TIME POINTS, though the curve then skips increments and has no statistics
    #[arg(long)]
    keep_frequency: bool,
    /// For *RESTART, READ: the earlier run's folder, or its restart file [default: the deck's .rin]
    #[arg(long, value_name = "RUN")]
    restart: Option<PathBuf>,
    #[command(flatten)]
    overrides: GaugeFlags,
}

impl From<RunFlags> for Choices {
    fn from(flags: RunFlags) -> Self {
        let RunFlags { no_fields, keep_frequency, restart, overrides } = flags;
        Self { no_fields, keep_frequency, restart, overrides: overrides.into() }
    }
}
