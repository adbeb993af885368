//! Runs jobs side by side.

use crate::calculix::job::Job;
use crate::calculix::program::Program;
use crate::calculix::solver::{self, SolverOptions, cores};
use crate::folder::Folder;
use crate::{interrupt, summary};
use anyhow::Result;
use indicatif::{MultiProgress, ProgressBar};
use std::sync::Mutex;

/// Each job comes with its folder. Returns why each failed one failed.
pub fn run(
    jobs: Vec<(Job, Folder)>,
    at_once: Option<u16>,
    options: &SolverOptions,
) -> Result<Vec<String>> {
    // The cases differ only in their numbers and sizes, so the largest one's needs serve all.
    let Some((largest, _)) = jobs.iter().max_by_key(|(job, _)| job.needs.nodes) else {
        return Ok(Vec::new());
    };
    let workers = at_once.map_or(cores(), usize::from).min(jobs.len());
    let solver = solver::prepare(options, &largest.needs, workers)?;
    let (queue, bars) = (Mutex::new(jobs.into_iter()), MultiProgress::new());
    let work = || {
        let next = || queue.lock().ok()?.next().filter(|_| !interrupt::asked());
        let run = |(job, folder): (Job, Folder)| {
            let label =
                folder.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
            let bar = bars.add(ProgressBar::new(0).with_prefix(label.clone()));
            run_one(&job, folder, &solver, &bar).err().map(|error| format!("{label}: {error:#}"))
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

fn run_one(job: &Job, folder: Folder, solver: &Program, bar: &ProgressBar) -> Result<()> {
    let ready = job.prepare(solver)?;
    if let Some(reason) = &ready.about.setup.no_curve {
        anyhow::bail!("it has no tensile curve: {reason}");
    }
    let mut ending = ready.run(folder, bar)?;
    let summarised = summary::write(&mut ending.record);
    ending.failure.map_or(summarised.map(drop), Err)
}
