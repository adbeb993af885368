//! One CalculiX, and how to start it with the library.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tdp_base::files;
use tdp_base::{Error, Result, ensure};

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
/// Whether we can build a CalculiX on this system.
pub const CAN_BUILD: bool = cfg!(unix);
/// How to get one that loads libraries.
pub const REMEDY: &str = if CAN_BUILD {
    "Leave CCX unset to have a suitable CalculiX built, or rebuild yours with \
     -DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT in its CFLAGS."
} else {
    "Name in CCX or --ccx a CalculiX that was built with -DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT, \
     as PrePoMax's Solver\\ccx_dynamic.exe is said to be; or use the tdp for Linux in WSL, which builds one."
};
pub const JOB: &str = "job";
pub const LOG: &str = "job.log";

pub struct Program {
    pub path: PathBuf,
    pub threads: usize,
}

impl Program {
    /// Windows looks for a library beside the program before anywhere that we can name.
    pub fn ensure_no_other_library(&self) -> Result<()> {
        let beside = self.path.with_file_name(LIBRARY);
        ensure!(
            !cfg!(windows) || fs::read(&beside).ok().is_none_or(|other| other == PLUGIN),
            "CalculiX would load {}, which is not this tdp's library; remove it, or replace it with the one that came with this tdp",
            beside.display()
        );
        Ok(())
    }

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
        command.env(
            LOADER_PATH,
            env::join_paths(std::iter::once(PathBuf::from(".")).chain(others))
                .map_err(Error::of)?,
        );
        command.env("OMP_NUM_THREADS", self.threads.to_string());
        command.envs(TUNING.into_iter().filter(|(name, _)| env::var_os(name).is_none()));
        Ok(command)
    }
}
