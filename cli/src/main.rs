//! The `tdp` command. It reads flags and prints; the work is that of the crates in `crates/`.
#![forbid(unsafe_code)]

mod commands;
mod console;
mod flags;
mod interrupt;

use clap::Parser;
use std::process::ExitCode;

/// Runs and analyses experiments in time-discontinuous plasticity (Lamari et al.).
#[derive(Parser)]
#[command(name = "tdp", version)]
enum Command {
    /// Drive one material point along a loading path
    Point(commands::point::Flags),
    /// Write a CalculiX deck for the bar, the dogbone, the holed plate or your own mesh
    Deck(commands::deck::Flags),
    /// Show the axis, gauge and section that are found in a mesh
    Specimen(commands::specimen::Flags),
    /// Run a deck in CalculiX or FEniCSx, and write its tensile curve
    Run(commands::run::Flags),
    /// Stress-drop statistics of a tensile curve, simulated or measured
    Stats(commands::stats::Flags),
    /// Find the constants that give a tensile curve, by simulating its specimen
    Fit(commands::fit::Flags),
    /// Width, strain, angle and spacing of a run's bands
    Bands(commands::bands::Flags),
    /// One HTML page with a run's curve, maps and distributions, and fields for ParaView
    Report(commands::report::Flags),
    /// Vary one parameter, run the cases side by side, and plot the trends
    Sweep(commands::sweep::Flags),
    /// Run the paper again in FEniCSx, and set its figures and ours on one page
    Paper(commands::paper::Flags),
    /// Check a run's stress against a reference curve, increment by increment
    Compare(commands::compare::Flags),
    /// Keep a result folder for a solver that runs elsewhere
    #[command(hide = true)]
    Record,
}

fn main() -> ExitCode {
    interrupt::survive_size_limits();
    let observer = &console::observer();
    let result = match Command::parse() {
        Command::Point(flags) => commands::point::main(flags, observer),
        Command::Deck(flags) => commands::deck::main(flags, observer),
        Command::Specimen(flags) => commands::specimen::main(flags, observer),
        Command::Record => commands::record::main(observer),
        Command::Run(flags) => commands::run::main(flags, observer),
        Command::Stats(flags) => commands::stats::main(flags, observer),
        Command::Fit(flags) => commands::fit::main(flags, observer),
        Command::Bands(flags) => commands::bands::main(flags),
        Command::Report(flags) => commands::report::main(flags, observer),
        Command::Sweep(flags) => commands::sweep::main(flags, observer),
        Command::Paper(flags) => commands::paper::main(flags, observer),
        Command::Compare(flags) => commands::compare::main(flags, observer),
    };
    let Err(error) = result.and(console::all_printed()) else { return ExitCode::SUCCESS };
    eprintln!("tdp: error: {error}");
    if interrupt::asked() { ExitCode::from(130) } else { ExitCode::FAILURE }
}
