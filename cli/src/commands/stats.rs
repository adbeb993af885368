use crate::console::print;
use crate::flags::curves::{ColumnFlags, StatsFlags};
use std::path::PathBuf;
use tdp_base::text::{aligned, to_csv};
use tdp_base::{Observer, Result};
use tdp_runs::measure::Recorded;

#[derive(clap::Args)]
pub struct Flags {
    /// A table or a workbook with a tensile curve, or a run's folder
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print a table of the drops
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    columns: ColumnFlags,
    #[command(flatten)]
    stats: StatsFlags,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let (curve, stats) =
        Recorded::read(&flags.file, &flags.columns.into())?.into_stats(&flags.stats.into())?;
    observer.warn_of(&stats.warnings);
    print(match (flags.json, flags.csv) {
        (true, _) => serde_json::to_string_pretty(&stats)?,
        (_, true) => to_csv(stats.table(&curve))?.trim_end().to_owned(),
        _ => aligned(&stats.facts()),
    });
    Ok(())
}
