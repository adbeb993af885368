use crate::analysis::stats::StatsOptions;
use crate::curve::Columns;
use crate::measure;
use crate::text::{aligned, print, to_csv, warn};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// A table or a workbook with a tensile curve, or a run's folder
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print a table of the drops
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    stats: StatsOptions,
}

pub fn main(options: &Options) -> Result<()> {
    let (curve, stats) = measure::read_stats(&options.file, &options.columns, &options.stats)?;
    stats.warnings.iter().for_each(warn);
    print(if options.json {
        serde_json::to_string_pretty(&stats)?
    } else if options.csv {
        to_csv(stats.table(&curve))?.trim_end().to_owned()
    } else {
        aligned(&stats.facts())
    });
    Ok(())
}
