//! Keeps a result folder for `python3 -m tdp.fenicsx`, which asks through the standard streams.

use crate::fenicsx::mounted;
use crate::interrupt;
use crate::results::Status;
use crate::results::guest::{self, Guest};
use anyhow::Result;
use std::io;

pub fn main() -> Result<()> {
    // Ctrl-C reaches this process too, which must outlast the solver's last checkpoint.
    interrupt::catch();
    let (mut guest, scratch) = (Guest::default(), tempfile::tempdir()?);
    guest::converse(io::stdin().lock(), io::stdout(), |request| {
        if request["do"] != "mount" {
            return guest.serve(serde_json::from_value(request)?);
        }
        let (mesh, answer) = mounted::mount(&serde_json::from_value(request)?, scratch.path())?;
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
