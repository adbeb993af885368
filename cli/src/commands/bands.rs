use crate::analysis::bands::BandOptions;
use crate::measure;
use crate::text::{aligned, print};
use anyhow::{Context, Result};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// A run's folder
    run: PathBuf,
    /// Print JSON, with every band
    #[arg(long)]
    json: bool,
    /// Print a table of the bands
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    bands: BandOptions,
}

pub fn main(options: &Options) -> Result<()> {
    let bands = measure::fields(&options.run, &options.bands)?.and_then(|fields| fields.bands);
    let bands = bands.with_context(|| format!("{} has no bands: they need a tensile test of a tdp material, and a run without --no-fields", options.run.display()))?;
    print(match (options.json, options.csv) {
        (true, _) => serde_json::to_string_pretty(&bands)?,
        (_, true) => bands.to_csv()?.trim_end().to_owned(),
        _ => aligned(&bands.facts()),
    });
    Ok(())
}
