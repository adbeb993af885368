use crate::analysis::stats::StatsOptions;
use crate::curve::Columns;
use crate::measure;
use crate::text::{aligned, print, warn};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// A table with strain and stress columns, or a run's folder
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    stats: StatsOptions,
}

pub fn main(options: &Options) -> Result<()> {
    let (_, stats) = measure::read_stats(&options.file, &options.columns, &options.stats)?;
    stats.warnings.iter().for_each(warn);
    print(if options.json {
        serde_json::to_string_pretty(&stats)?
    } else {
        aligned(&stats.facts())
    });
    Ok(())
}
