//! Serves the package `tdp.fenicsx`, which asks through the standard streams.

use crate::interrupt;
use std::io;
use tdp_base::{Observer, Result};

pub fn main(observer: &Observer) -> Result<()> {
    // Ctrl-C reaches this process too, which must outlast the solver's last checkpoint.
    interrupt::catch();
    tdp_runs::fenicsx::record(io::stdin().lock(), io::stdout(), observer)
}
