//! Runs jobs side by side.

use crate::summary;
use std::path::PathBuf;
use std::sync::Mutex;
use tdp_base::folder::{Folder, Plan};
use tdp_base::{Observer, Result, bail, check, ensure};
use tdp_runs::engine::{Engine, Job, Program};

/// A job with its folder. That is held only while it runs, since a process may open few files.
pub struct Task {
    job: Job,
    folder: PathBuf,
    plan: Plan,
}

impl Task {
    /// Refuses a folder that is in use, or where the job would replace a file that is not tdp's,
    /// or one of these further `inputs`.
    pub fn new(job: Job, folder: PathBuf, inputs: &[PathBuf], observer: &Observer) -> Result<Self> {
        let mut plan = job.plan();
        plan.inputs.extend_from_slice(inputs);
        Folder::open(&folder, plan.clone(), observer)?.check()?;
        Ok(Self { job, folder, plan })
    }
}

/// Each job goes on in its folder if it can, unless `anew`. Returns why each failed one failed,
/// after its folder's name.
pub fn run(
    jobs: Vec<Task>,
    at_once: Option<u16>,
    engine: &Engine,
    anew: bool,
    observer: &Observer,
) -> Result<Vec<String>> {
    check::positive(&[("jobs", at_once.map(f64::from))])?;
    if jobs.is_empty() {
        return Ok(Vec::new());
    }
    let workers = at_once.map_or(engine.room(), usize::from).min(jobs.len());
    let program = engine.program(jobs.iter().map(|task| &task.job), workers, observer)?;
    let queue = Mutex::new(jobs.into_iter());
    let work = || {
        let next = || queue.lock().ok()?.next().filter(|_| !observer.asks_to_stop());
        let run = |Task { job, folder, plan }| {
            let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let ran = Folder::open(&folder, plan, observer).and_then(|folder| {
                let anew = anew || job.status_in(folder.path()).is_none();
                run_one(&job, (folder, anew), &program, &name)
            });
            ran.err().map(|error| format!("{name}: {error}"))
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

pub fn ensure_none_failed(failures: &[String]) -> Result<()> {
    ensure!(failures.is_empty(), Solver: "{}", failures.join("\n"));
    Ok(())
}

fn run_one(job: &Job, place: (Folder, bool), program: &Program, name: &str) -> Result<()> {
    let mut ending = job.run(program, place, name, &|setup| match &setup.no_curve {
        Some(reason) => bail!("it has no tensile curve: {reason}"),
        None => Ok(()),
    })?;
    let summarised = summary::write(&mut ending.record);
    ending.failure.map_or(summarised.map(drop), Err)
}
