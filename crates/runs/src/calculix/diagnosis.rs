//! Reads from CalculiX's logs how a run went.

use super::program::LOG;
use super::warnings::Warnings;
use crate::results::Record;
use std::fs;
use std::io::ErrorKind::{QuotaExceeded, StorageFull};
use std::io::Write;
use std::path::Path;
use std::process::ExitStatus;
use tdp_base::files::Lines;
use tdp_base::{Observer, Result, ensure, error};

pub const SPOOLES_LOG: &str = "spooles.out";
const COMPLAINTS: [&str; 3] = ["*ERROR", "singular", "Fortran runtime error"];

/// What a log says.
#[derive(Default)]
struct Log {
    errors: Vec<String>,
    /// The library's, and then CalculiX's own.
    warnings: Vec<String>,
    finished: bool,
    /// Whether CalculiX stopped while it read the deck.
    unreadable: bool,
    /// Whether it had begun to read a step, and not yet to solve it.
    is_reading: bool,
}

impl Log {
    fn read(folder: &Path) -> Result<Self> {
        let (mut lines, mut line) = (Lines::open(&folder.join(LOG))?, String::new());
        let (mut log, mut own, mut following) = (Self::default(), Warnings::default(), 0);
        while lines.read(&mut line).unwrap_or(false) {
            own.read(&line);
            log.finished |= line.contains("Job finished");
            log.unreadable |= line.contains("*ERROR reading");
            log.is_reading |= line.starts_with(" STEP ");
            log.is_reading &= !line.contains("analysis was selected");
            if let Some((_, warning)) = line.split_once("tdp: warning: ") {
                log.warnings.push(warning.to_owned());
            } else if let Some((_, error)) = line.split_once("tdp: error: ") {
                log.errors.push(error.to_owned());
            } else if log.errors.len() < 6 && COMPLAINTS.iter().any(|word| line.contains(word)) {
                log.errors.push(line.trim().to_owned());
                following = 3;
            } else if following > 0 && is_continued(&line, &log.errors) {
                log.errors.push(line.trim().to_owned());
                following -= 1;
            } else {
                following = 0;
            }
        }
        log.warnings.extend(own.into_texts(LOG));
        Ok(log)
    }
}

/// CalculiX indents the rest of most messages, but not of this one.
fn is_continued(line: &str, errors: &[String]) -> bool {
    let is_cut = errors.last().is_some_and(|last| last.ends_with("please try"));
    (line.starts_with("    ") || is_cut) && !line.trim().is_empty()
}

/// Refuses a deck that CalculiX did not get through.
pub fn ensure_readable(folder: &Path) -> Result<()> {
    let Log { errors, unreadable, is_reading, .. } = Log::read(folder)?;
    let unreadable = unreadable || is_reading && errors.iter().any(|own| own.contains("*ERROR"));
    ensure!(!unreadable, "CalculiX cannot read the deck:\n  {}", errors.join("\n  "));
    Ok(())
}

/// Whether it had no chance to finish its output. Windows has no signals, and gives a program that
/// is killed or crashes a status like any other; CalculiX's own are 0, and 201 after an error.
pub fn was_cut_off(status: ExitStatus) -> bool {
    !matches!(status.code(), Some(0 | 201))
}

/// CalculiX says nothing when its writes fail, so this tries one.
pub fn is_full(folder: &Path) -> bool {
    let written = tempfile::tempfile_in(folder).and_then(|mut file| file.write_all(&[0; 1 << 16]));
    written.is_err_and(|error| [StorageFull, QuotaExceeded].contains(&error.kind()))
}

/// Notes the log's warnings, and says why CalculiX stopped if it did not finish.
pub fn diagnose(
    folder: &Path,
    status: ExitStatus,
    increments: usize,
    record: &mut Record,
    observer: &Observer,
) -> Result<()> {
    let Log { errors, warnings, finished, .. } = Log::read(folder)?;
    record.note(warnings);
    if status.success() && finished && errors.is_empty() {
        return Ok(());
    }
    ensure!(!observer.asks_to_stop(), Interrupted: "interrupted after {increments} increments");
    let mut cause =
        if errors.is_empty() { format!("it ended with {status}") } else { errors.join("\n  ") };
    if ["diverge", "cutbacks", "converge", "smaller than minimum", "iterations"]
        .iter()
        .any(|word| cause.contains(word))
    {
        cause += "\n  A band takes a hundred iterations or more: use the *CONTROLS that `tdp deck` writes. \
                  With those, try more hardening, smaller increments, or --solver fenicsx.";
    }
    if fs::read_to_string(folder.join(SPOOLES_LOG)).is_ok_and(|said| said.contains("singular")) {
        cause += "\n  SPOOLES found the matrix singular: some part can move freely. Hold it, or put \
                  SOLVER=PARDISO on the step's procedure, which tolerates that.";
    }
    Err(error!(
        Solver: "CalculiX failed after {increments} increments (see {}):\n  {cause}",
        folder.join(LOG).display()
    ))
}
