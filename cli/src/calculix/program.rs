//! One CalculiX, and how to start it with the library.

use crate::files;
use anyhow::Result;
use std::env;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PLUGIN: &[u8] = include_bytes!(env!("TDP_PLUGIN"));

/// The name that CalculiX makes from `@TDP_…`, on macOS too.
pub const LIBRARY: &str = if cfg!(windows) { "libTDP.dll" } else { "libTDP.so" };
const LOADER_PATH: &str = match (cfg!(windows), cfg!(target_os = "macos")) {
    (true, _) => "PATH",
    (_, true) => "DYLD_LIBRARY_PATH",
    _ => "LD_LIBRARY_PATH",
};
/// Settings for CalculiX, unless the user has made them.
const TUNING: [(&str, &str); 2] = [
    // Idle OpenMP threads spin for milliseconds, which on a busy machine costs several times the run.
    ("GOMP_SPINCOUNT", "10000"),
    // Every iteration frees and allocates its matrices. Kept, they cause no page faults.
    (
        "GLIBC_TUNABLES",
        "glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=4000000000",
    ),
];
pub const JOB: &str = "job";
pub const LOG: &str = "job.log";

pub struct Program {
    pub path: PathBuf,
    pub threads: usize,
}

impl Program {
    /// Writes the deck and the library into `folder`, and returns the command that runs them.
    pub fn command(&self, folder: &Path, deck: &str) -> Result<Command> {
        files::write(&folder.join(JOB).with_extension("inp"), deck)?;
        files::write(&folder.join(LIBRARY), PLUGIN)?;
        // "." spares the folder's name, which may hold the list's own separator.
        let inherited = env::var_os(LOADER_PATH).unwrap_or_default();
        let others = env::split_paths(&inherited).filter_map(|path| std::path::absolute(path).ok());
        let log = File::create(folder.join(LOG))?;
        let mut command = Command::new(&self.path);
        command
            .args(["-i", JOB])
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(log.try_clone()?)
            .stderr(log);
        command
            .env(LOADER_PATH, env::join_paths(std::iter::once(PathBuf::from(".")).chain(others))?);
        command.env("OMP_NUM_THREADS", self.threads.to_string());
        command.envs(TUNING.into_iter().filter(|(name, _)| env::var_os(name).is_none()));
        Ok(command)
    }
}
