use crate::console::print;
use crate::flags::curves::BandFlags;
use std::path::PathBuf;
use tdp_base::Result;
use tdp_base::text::aligned;
use tdp_runs::measure;

#[derive(clap::Args)]
pub struct Flags {
    /// A run's folder
    run: PathBuf,
    /// Print JSON, with every band
    #[arg(long)]
    json: bool,
    /// Print a table of the bands
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    bands: BandFlags,
}

pub fn main(flags: Flags) -> Result<()> {
    let bands = measure::bands(&flags.run, &flags.bands.into())?;
    print(match (flags.json, flags.csv) {
        (true, _) => serde_json::to_string_pretty(&bands)?,
        (_, true) => bands.to_csv()?.trim_end().to_owned(),
        _ => aligned(&bands.facts()),
    });
    Ok(())
}
