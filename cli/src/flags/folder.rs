//! Where a command writes.

use std::path::PathBuf;
use tdp_base::folder::Destination;

#[derive(clap::Args)]
pub struct DestinationFlags {
    /// The folder to write to [default: a new one]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace the earlier results that tdp wrote in that folder
    #[arg(long)]
    overwrite: bool,
}

impl From<DestinationFlags> for Destination {
    fn from(flags: DestinationFlags) -> Self {
        let DestinationFlags { out, overwrite } = flags;
        Self { out, overwrite }
    }
}
