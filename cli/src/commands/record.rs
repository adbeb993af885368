//! Keeps a result folder for `python3 -m tdp.fenicsx`, which asks through the standard streams.

use crate::interrupt;
use clap::Parser;
use std::io;
use tdp_base::{Observer, Result};
use tdp_runs::fenicsx::gripped;
use tdp_runs::results::Status;
use tdp_runs::results::external::{self, ExternalRun};

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Flags {
    #[command(flatten)]
    overrides: crate::flags::deck::GaugeFlags,
}

pub fn main(observer: &Observer) -> Result<()> {
    // Ctrl-C reaches this process too, which must outlast the solver's last checkpoint.
    interrupt::catch();
    let (mut guest, scratch) = (ExternalRun::default(), tempfile::tempdir()?);
    external::converse(io::stdin().lock(), io::stdout(), |request| {
        if request["do"] != "mount" {
            return guest.serve(serde_json::from_value(request)?, observer);
        }
        let request: gripped::Request = serde_json::from_value(request)?;
        let flags = Flags::try_parse_from(&request.flags).map_err(|error| {
            let text = error.to_string();
            tdp_base::error!(
                "{}",
                text.lines().next().unwrap_or_default().trim_start_matches("error: ")
            )
        })?;
        let (mesh, answer) = gripped::grip(&request, &flags.overrides.into(), scratch.path())?;
        guest.mesh = Some(mesh);
        Ok(answer)
    });
    match guest.into_record() {
        // A solver that goes without a word was killed.
        Some(mut record) if record.about.status == Status::Running => {
            record.describe(Status::Interrupted)
        }
        _ => Ok(()),
    }
}
