//! One deck, run to its end and summarised.

use crate::summary;
use std::path::{Path, PathBuf};
use tdp_base::folder::{Destination, Folder};
use tdp_base::{Event, Observer, Result};
use tdp_runs::bundled;
use tdp_runs::calculix::job::Choices;
use tdp_runs::engine::{Engine, Job, Solver};
use tdp_runs::results::Status;
use tdp_specimen::detection::Setup;

#[derive(Clone, Default)]
pub struct Options {
    /// By default: `results/` and the deck's name
    pub destination: Destination,
    pub choices: Choices,
    pub engine: Engine,
}

/// A complete run.
pub struct Finished {
    pub folder: PathBuf,
    pub summary: String,
}

/// `deck` is a file, a folder that holds one deck, or the name of a bundled one. If the run fails or
/// is stopped, the folder has what converged, and the observer is told its summary.
pub fn run(deck: &Path, options: &Options, observer: &Observer) -> Result<Finished> {
    let (Options { destination, choices, engine }, scratch) =
        (options, tdp_base::files::scratch()?);
    let deck = bundled::locate(deck, scratch.path())?;
    let name = deck.file_stem().unwrap_or_default();
    let default = Path::new("results").join(name);
    let beside = [destination.out.as_ref().unwrap_or(&default), &default, &deck];
    let beside = beside.map(|path| path.parent().unwrap_or(path));
    let job = engine.job(&deck, choices, &beside, observer)?;
    let folder = match folder_to_resume(options, &default, &job) {
        Some(path) => Folder::open(&path, job.plan(), observer)?,
        None => destination.claim(&default, &job.plan(), observer)?,
    };
    let program = engine.program([&job].into_iter(), 1, observer)?;
    let found = |setup: &Setup| {
        match &setup.no_curve {
            Some(reason) => observer.warn(format!("there will be no tensile curve: {reason}")),
            None => observer.note(setup.in_a_line()),
        }
        Ok(())
    };
    let place = (folder, destination.overwrite);
    let mut ending = job.run(&program, place, &name.to_string_lossy(), &found)?;
    let summary = summary::write(&mut ending.record);
    if let Some(failure) = ending.failure {
        summary.into_iter().for_each(|text| observer.tell(Event::Result(text)));
        return Err(failure);
    }
    Ok(Finished { folder: ending.record.folder.path().to_owned(), summary: summary? })
}

/// FEniCSx goes on in the folder that is asked for, or in a usual one where it was stopped.
fn folder_to_resume(options: &Options, default: &Path, job: &Job) -> Option<PathBuf> {
    let numbered = (2..).map(|count| PathBuf::from(format!("{}-{count}", default.display())));
    let mut usual =
        std::iter::once(default.to_owned()).chain(numbered).take_while(|path| path.exists());
    match &options.destination.out {
        _ if options.engine.solver == Solver::Calculix || options.destination.overwrite => None,
        Some(path) => Some(path.clone()),
        None => usual.find(|path| job.status_in(path) == Some(Status::Interrupted)),
    }
}
