use crate::console::print;
use crate::flags::curves::{BandFlags, ColumnFlags, StatsFlags};
use crate::flags::folder::DestinationFlags;
use std::path::PathBuf;
use tdp_base::{Observer, Result};
use tdp_studies::report::{self, Options};

#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    destination: DestinationFlags,
    /// A run's folder, or a table or a workbook with a tensile curve
    run: PathBuf,
    /// Other runs or curves to draw beside this one
    #[arg(long, value_name = "RUN")]
    compare: Vec<PathBuf>,
    /// The most bands to write as ParaView frames
    #[arg(long, default_value_t = Options::default().frames)]
    frames: usize,
    #[command(flatten)]
    columns: ColumnFlags,
    #[command(flatten)]
    stats: StatsFlags,
    #[command(flatten)]
    bands: BandFlags,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let Flags { destination, run, compare, frames, columns, stats, bands } = flags;
    let options = Options {
        compare,
        frames,
        columns: columns.into(),
        stats: stats.into(),
        bands: bands.into(),
    };
    let page = report::write(&run, &options, &destination.into(), observer)?;
    print(format!("Report: {}", page.display()));
    Ok(())
}
