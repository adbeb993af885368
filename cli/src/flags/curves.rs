//! How a curve is read, and how its drops and bands are measured.

use super::values::{choice, finite, positive};
use tdp_curves::reading::Kind;
use tdp_curves::table::units::Size;
use tdp_curves::{Columns, StatsOptions};
use tdp_runs::bands::BandOptions;

#[derive(clap::Args)]
#[command(next_help_heading = "Columns")]
pub struct ColumnFlags {
    /// The column of strain or travel, by name or 1-based number [default: found by its name]
    #[arg(long, value_name = "COLUMN")]
    strain: Option<String>,
    /// The column of stress or force, by name or 1-based number [default: found by its name]
    #[arg(long, value_name = "COLUMN")]
    stress: Option<String>,
    /// The strain is in per cent, though the file does not say so
    #[arg(long, conflicts_with = "gauge_length")]
    percent: bool,
    /// The section that divides a force: in mm², or with a unit, as in 0.1in2
    #[arg(long, value_parser = Size::area)]
    area: Option<Size>,
    /// The length that divides an elongation or a travel: in mm, or with a unit, as in 2in
    #[arg(long, value_parser = Size::length, value_name = "LENGTH")]
    gauge_length: Option<Size>,
    /// A workbook's sheet, by name or 1-based number [default: the only one with a curve]
    #[arg(long)]
    sheet: Option<String>,
}

impl From<ColumnFlags> for Columns {
    fn from(flags: ColumnFlags) -> Self {
        let ColumnFlags { strain, stress, percent, area, gauge_length, sheet } = flags;
        Self { strain, stress, percent, area, gauge_length, sheet }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Statistics")]
pub struct StatsFlags {
    /// Young's modulus, in the stress's unit [default: the run's, or the slope of the curve's straight part]
    #[arg(long, value_parser = positive)]
    young: Option<f64>,
    /// The least drop in the power-law fit [default: just above the curve's noise; for a curve of events, their median]
    #[arg(long, value_parser = positive)]
    xmin: Option<f64>,
    /// The drop that divides small events from large [default: a quarter of the typical large one]
    #[arg(long, value_parser = positive)]
    cut: Option<f64>,
    /// The strain at which the first plateau ends [default: 2.6 times that of the first large drop]
    #[arg(long, value_parser = positive)]
    plateau_end: Option<f64>,
    /// How the drops are found [default: told from the curve]
    #[arg(long, value_parser = choice::<Kind>(), ignore_case = true)]
    kind: Option<Kind>,
}

impl From<StatsFlags> for StatsOptions {
    fn from(flags: StatsFlags) -> Self {
        let StatsFlags { young, xmin, cut, plateau_end, kind } = flags;
        Self { young, xmin, cut, plateau_end, kind }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Bands")]
pub struct BandFlags {
    /// An event on the line is a band if its mean dp exceeds this many times dp_min
    #[arg(long, default_value_t = BandOptions::default().least_strain, value_parser = positive, value_name = "FACTOR")]
    least_strain: f64,
    /// Where, across the width, the line of measurement lies [default: the axis, or beside a hole in it]
    #[arg(long, value_parser = finite, allow_hyphen_values = true, value_name = "Y")]
    line: Option<f64>,
}

impl From<BandFlags> for BandOptions {
    fn from(flags: BandFlags) -> Self {
        let BandFlags { least_strain, line } = flags;
        Self { least_strain, line }
    }
}
