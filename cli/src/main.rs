//! The `tdp` command.
#![forbid(unsafe_code)]

mod analysis;
mod calculix;
mod commands;
mod curve;
mod deck;
mod driver;
mod files;
mod fortran;
mod inp;
mod material;
mod mesh;
mod plot;
mod results;
mod table;
mod text;

use clap::Parser;
use commands::{bands, compare, point, report, run, stats, sweep};
use std::process::ExitCode;

/// Runs and analyses experiments in time-discontinuous plasticity (Lamari et al.).
#[derive(Parser)]
#[command(name = "tdp", version)]
enum Command {
    /// Drive one material point along a loading path
    Point(point::Options),
    /// Write a CalculiX deck for the bar, the dogbone, the holed plate or your own mesh
    Deck(commands::deck::Options),
    /// Run a deck in CalculiX, and write its tensile curve
    Run(run::Options),
    /// Stress-drop statistics of a tensile curve, simulated or measured
    Stats(stats::Options),
    /// Width, strain, angle and spacing of a run's bands
    Bands(bands::Options),
    /// One HTML page with a run's curve, maps and distributions, and fields for ParaView
    Report(report::Options),
    /// Vary one parameter, run the cases side by side, and plot the trends
    Sweep(sweep::Options),
    /// Check a run's stress against a reference curve, increment by increment
    Compare(compare::Options),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Point(options) => point::main(&options),
        Command::Deck(options) => commands::deck::main(&options),
        Command::Run(options) => run::main(&options),
        Command::Stats(options) => stats::main(&options),
        Command::Bands(options) => bands::main(&options),
        Command::Report(options) => report::main(&options),
        Command::Sweep(options) => sweep::main(&options),
        Command::Compare(options) => compare::main(&options),
    };
    let Err(error) = result.and(text::all_printed()) else { return ExitCode::SUCCESS };
    eprintln!("tdp: error: {error:#}");
    if calculix::interrupted() { ExitCode::from(130) } else { ExitCode::FAILURE }
}
