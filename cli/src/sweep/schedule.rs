//! Runs jobs side by side.

use crate::engine::{Engine, Job, Program};
use crate::folder::Folder;
use crate::{interrupt, summary};
use anyhow::{Result, bail};
use indicatif::{MultiProgress, ProgressBar};
use std::sync::Mutex;

/// Each job comes with its folder, where it goes on if it can, unless `anew`. Returns why each
/// failed one failed.
pub fn run(
    jobs: Vec<(Job, Folder)>,
    at_once: Option<u16>,
    engine: &Engine,
    anew: bool,
) -> Result<Vec<String>> {
    if jobs.is_empty() {
        return Ok(Vec::new());
    }
    let workers = at_once.map_or(engine.room(), usize::from).min(jobs.len());
    let program = engine.program(jobs.iter().map(|(job, _)| job), workers)?;
    let (queue, bars) = (Mutex::new(jobs.into_iter()), MultiProgress::new());
    let work = || {
        let next = || queue.lock().ok()?.next().filter(|_| !interrupt::asked());
        let run = |(job, folder): (Job, Folder)| {
            let label =
                folder.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
            let anew = anew || job.status_in(folder.path()).is_none();
            let bar = bars.add(ProgressBar::new(0).with_prefix(label.clone()));
            run_one(&job, (folder, anew), &program, &bar)
                .err()
                .map(|error| format!("{label}: {error:#}"))
        };
        std::iter::from_fn(next).filter_map(run).collect::<Vec<_>>()
    };
    Ok(std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|_| vec!["a worker panicked".into()]))
            .collect()
    }))
}

fn run_one(job: &Job, place: (Folder, bool), program: &Program, bar: &ProgressBar) -> Result<()> {
    let mut ending = job.run(program, place, bar, &|setup| match &setup.no_curve {
        Some(reason) => bail!("it has no tensile curve: {reason}"),
        None => Ok(()),
    })?;
    let summarised = summary::write(&mut ending.record);
    ending.failure.map_or(summarised.map(drop), Err)
}
