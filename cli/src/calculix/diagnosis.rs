//! Reads from CalculiX's logs how a run went.

use super::program::LOG;
use crate::files::Lines;
use crate::interrupt;
use crate::text::warn;
use anyhow::{Result, anyhow, ensure};
use std::fs;
use std::path::Path;
use std::process::ExitStatus;

pub const SPOOLES_LOG: &str = "spooles.out";
const COMPLAINTS: [&str; 3] = ["*ERROR", "singular", "Fortran runtime error"];

/// Passes on the library's warnings, and says why CalculiX stopped if it did not finish.
pub fn diagnose(folder: &Path, status: ExitStatus, increments: usize) -> Result<()> {
    let (mut lines, mut line) = (Lines::open(&folder.join(LOG))?, String::new());
    let (mut errors, mut following, mut finished) = (Vec::new(), 0, false);
    while lines.read(&mut line).unwrap_or(false) {
        finished |= line.contains("Job finished");
        if let Some((_, warning)) = line.split_once("tdp: warning: ") {
            warn(warning);
        } else if let Some((_, error)) = line.split_once("tdp: error: ") {
            errors.push(error.to_owned());
        } else if errors.len() < 6 && COMPLAINTS.iter().any(|word| line.contains(word)) {
            errors.push(line.trim().to_owned());
            following = 3;
        } else if following > 0 && line.starts_with("    ") && !line.trim().is_empty() {
            errors.push(line.trim().to_owned());
            following -= 1;
        } else {
            following = 0;
        }
    }
    if status.success() && finished && errors.is_empty() {
        return Ok(());
    }
    ensure!(!interrupt::asked(), "interrupted after {increments} increments");
    let mut cause =
        if errors.is_empty() { format!("it ended with {status}") } else { errors.join("\n  ") };
    if ["diverge", "cutbacks", "converge", "smaller than minimum", "iterations"]
        .iter()
        .any(|word| cause.contains(word))
    {
        cause += "\n  A band takes a hundred iterations or more: use the *CONTROLS that `tdp deck` writes.";
    }
    if fs::read_to_string(folder.join(SPOOLES_LOG)).is_ok_and(|said| said.contains("singular")) {
        cause += "\n  SPOOLES found the matrix singular: some part can move freely. Hold it, or put \
                  SOLVER=PARDISO on the step's procedure, which tolerates that.";
    }
    Err(anyhow!(
        "CalculiX failed after {increments} increments (see {}):\n  {cause}",
        folder.join(LOG).display()
    ))
}
