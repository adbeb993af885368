//! The `tdp` command.
#![forbid(unsafe_code)]

mod analysis;
mod calculix;
mod calibration;
mod commands;
mod crystal;
mod curve;
mod deck;
mod driver;
mod engine;
mod fenicsx;
mod files;
mod folder;
mod fortran;
mod inp;
mod interrupt;
mod law;
mod material;
mod measure;
mod mesh;
mod paper;
mod plot;
mod progress;
mod report;
mod results;
mod sample;
mod specimen;
mod summary;
mod sweep;
mod table;
mod text;

use clap::Parser;
use std::process::ExitCode;

/// Runs and analyses experiments in time-discontinuous plasticity (Lamari et al.).
#[derive(Parser)]
#[command(name = "tdp", version)]
enum Command {
    /// Drive one material point along a loading path
    Point(commands::point::Options),
    /// Write a CalculiX deck for the bar, the dogbone, the holed plate or your own mesh
    Deck(commands::deck::Options),
    /// Show the axis, gauge and section that are found in a mesh
    Specimen(commands::specimen::Options),
    /// Run a deck in CalculiX or FEniCSx, and write its tensile curve
    Run(commands::run::Options),
    /// Stress-drop statistics of a tensile curve, simulated or measured
    Stats(commands::stats::Options),
    /// Find the constants that give a tensile curve, by simulating its specimen
    Fit(commands::fit::Options),
    /// Width, strain, angle and spacing of a run's bands
    Bands(commands::bands::Options),
    /// One HTML page with a run's curve, maps and distributions, and fields for ParaView
    Report(commands::report::Options),
    /// Vary one parameter, run the cases side by side, and plot the trends
    Sweep(commands::sweep::Options),
    /// Run the paper again in FEniCSx, and set its figures and ours on one page
    Paper(commands::paper::Options),
    /// Check a run's stress against a reference curve, increment by increment
    Compare(commands::compare::Options),
    /// Keep a result folder for a solver that runs elsewhere
    #[command(hide = true)]
    Record,
}

fn main() -> ExitCode {
    interrupt::survive_size_limits();
    let result = match Command::parse() {
        Command::Point(options) => commands::point::main(&options),
        Command::Deck(options) => commands::deck::main(&options),
        Command::Specimen(options) => commands::specimen::main(&options),
        Command::Record => commands::record::main(),
        Command::Run(options) => commands::run::main(&options),
        Command::Stats(options) => commands::stats::main(&options),
        Command::Fit(options) => commands::fit::main(&options),
        Command::Bands(options) => commands::bands::main(&options),
        Command::Report(options) => commands::report::main(&options),
        Command::Sweep(options) => commands::sweep::main(&options),
        Command::Paper(options) => commands::paper::main(&options),
        Command::Compare(options) => commands::compare::main(&options),
    };
    let Err(error) = result.and(text::all_printed()) else { return ExitCode::SUCCESS };
    eprintln!("tdp: error: {error:#}");
    if interrupt::asked() { ExitCode::from(130) } else { ExitCode::FAILURE }
}
