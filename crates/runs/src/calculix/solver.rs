//! Chooses the CalculiX for a deck: the user's own, or one that we build.

use super::probe;
use super::program::{CAN_BUILD, Program, REMEDY};
use super::version::Version;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, thread};
use tdp_base::files;
use tdp_base::{Context, ErrorKind, Observer, Result, bail, ensure};

const SCRIPTS: [(&str, &str); 5] = [
    ("build-ccx.sh", include_str!("../../scripts/build-ccx.sh")),
    ("packages.sh", include_str!("../../scripts/packages.sh")),
    ("archives.sh", include_str!("../../scripts/archives.sh")),
    ("compile.sh", include_str!("../../scripts/compile.sh")),
    ("ccx.mk", include_str!("../../scripts/ccx.mk")),
];

/// Looked for on PATH where we can build none. Those that Linux's packages put there load no library.
const USUAL_NAMES: [&str; 3] = ["ccx_dynamic", "ccx", "ccx_static"];

/// With fewer, threads only wait for each other.
const FEW_NODES: usize = 300;
/// SPOOLES's threads are reported to give wrong results on ARM, whose memory is ordered more weakly.
const MOST_THREADS: usize = if cfg!(target_arch = "aarch64") { 1 } else { 8 };
/// An index in SPOOLES 2.2 overflows in large models: it solved 208,000 nodes, and crashed on 520,000.
const MANY_NODES: usize = 200_000;

#[derive(Clone, Default)]
pub struct SolverOptions {
    /// Your own CalculiX. By default: the one that `CCX` names, or 2.23, built once from its source; on Windows, one on PATH
    pub ccx: Option<String>,
    /// Threads for each CalculiX run. By default: OMP_NUM_THREADS, or the cores, up to 8; one for a tiny mesh, and on ARM
    pub threads: Option<u16>,
}

/// What a deck asks of its CalculiX.
#[derive(Default)]
pub struct Needs {
    /// The version that wrote the restart file to be read.
    pub restart: Option<Version>,
    /// That file has state variables but no penalty contact, which 2.20 reads only when mended.
    pub mended_restart: bool,
    pub pardiso: bool,
    pub nodes: usize,
    /// It writes a restart file that 2.23 could not read back.
    pub restart_with_contact_energy: bool,
    /// The place of a material with more than 21 constants.
    pub many_constants: Option<String>,
    /// The place of initial state beyond the first six variables of a card's first point.
    pub whole_initial_state: Option<String>,
    /// The place of `@ABAQUSNL_TDP`, to which 2.23 passes a stress that it never set.
    pub large_strain_umat: Option<String>,
    /// The place of an `@ABAQUS` material in explicit dynamics.
    pub explicit_umat: Option<String>,
}

impl Needs {
    fn version(&self) -> Result<Version> {
        match (self.restart, &self.large_strain_umat) {
            (Some(writer), Some(place)) if writer > Version::EARLIER => bail!(
                "{place}: CalculiX {writer} may have passed @ABAQUSNL_TDP a wrong stress; repeat the first run with `tdp run`"
            ),
            (Some(writer), _) => Ok(writer),
            (None, Some(_)) => Ok(Version::EARLIER),
            (None, None) => {
                let runs_there = self.many_constants.is_none() && self.explicit_umat.is_none();
                let earlier = self.restart_with_contact_energy && runs_there;
                Ok(if earlier { Version::EARLIER } else { Version::DEFAULT })
            }
        }
    }
}

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// `jobs` runs will share the cores.
pub fn prepare(
    options: &SolverOptions,
    needs: &Needs,
    jobs: usize,
    observer: &Observer,
) -> Result<Program> {
    let asked =
        options.threads.map(usize::from).or_else(|| env::var("OMP_NUM_THREADS").ok()?.parse().ok());
    let most = if (1..FEW_NODES).contains(&needs.nodes) { 1 } else { MOST_THREADS };
    let threads = asked.unwrap_or((cores() / jobs).clamp(1, most));
    let proven = |path: PathBuf| -> Result<_> {
        let program = Program { path, threads };
        let version = probe::calls_the_library(&program)
            .map_err(|error| error.of_kind(ErrorKind::Program))?;
        Ok((program, version))
    };
    let (program, version) = match own(options)?.map(proven).transpose()? {
        Some((own, version)) if suits(&own, version, needs, observer)? => (own, version),
        _ => proven(build(needs, observer)?)?,
    };
    if let (Some(place), Some(version)) = (&needs.many_constants, version) {
        ensure!(
            version >= Version::ANY_CONSTANTS,
            "{place}: this deck runs on CalculiX {version}, which takes at most 21 constants; \
             {} takes any number",
            Version::DEFAULT
        );
    }
    if let Some(place) = &needs.explicit_umat {
        ensure!(
            version >= Some(Version::EXPLICIT_UMAT),
            "{place}: in explicit dynamics this CalculiX passes @ABAQUS materials a stale stress; use @TDP_MISES"
        );
    }
    if needs.restart_with_contact_energy && version == Some(Version::DEFAULT) {
        observer.warn(
            "CalculiX 2.23 cannot read back a restart file with node contact and energies; 2.20 can",
        );
    }
    if let Some(place) = &needs.whole_initial_state {
        ensure!(
            probe::reads_all_initial_state(&program)?,
            "{place}: this CalculiX would ignore these values, since it reads only the first six \
             variables of a card's first point; give each point its own *INITIAL CONDITIONS card"
        );
    }
    Ok(program)
}

fn own(options: &SolverOptions) -> Result<Option<PathBuf>> {
    // Windows's `set` keeps the quotes around a path with blanks.
    let named = options.ccx.clone().or_else(|| env::var("CCX").ok());
    let named = named.as_deref().map(|name| name.trim_matches('"'));
    Ok(match named.filter(|name| !name.is_empty()).map(Path::new) {
        // CalculiX runs in the result folder, where a relative path would mean something else.
        Some(path) if path.is_file() => Some(std::path::absolute(path)?),
        Some(name) => Some(files::on_path(name).unwrap_or(name.to_owned())),
        None if CAN_BUILD => None,
        None => USUAL_NAMES.iter().find_map(|name| files::on_path(name.as_ref())),
    })
}

/// Whether the user's own can run the deck. If not, and ours can, it says so.
fn suits(
    own: &Program,
    version: Option<Version>,
    needs: &Needs,
    observer: &Observer,
) -> Result<bool> {
    let needed = needs.version()?;
    let unread = needs.restart.is_some_and(|writer| version != Some(writer))
        || needs.restart == Some(Version::EARLIER)
            && needs.mended_restart
            && !probe::restarts(own)?;
    let fault = if unread {
        "cannot read this restart file"
    } else if needs.large_strain_umat.is_some() && version.is_none_or(|own| own > Version::EARLIER)
    {
        "may pass @ABAQUSNL_ materials a wrong stress"
    } else {
        return Ok(true);
    };
    ensure!(CAN_BUILD, Program: "{} {fault}; name CalculiX {needed} in CCX", own.path.display());
    if needed.can_be_built() {
        observer
            .warn(format!("{} {fault}, so tdp's own {needed} runs instead", own.path.display()));
    }
    Ok(false)
}

fn build(needs: &Needs, observer: &Observer) -> Result<PathBuf> {
    ensure!(
        CAN_BUILD,
        Program: "there is no CalculiX on PATH, and tdp cannot build one on Windows.\n{REMEDY}"
    );
    let version = needs.version()?;
    if !version.can_be_built() {
        bail!(Program: "only CalculiX {version}, which wrote the restart file, can read it; name it in CCX");
    }
    let large = needs.nodes > MANY_NODES && env::var_os("TDP_CCX_BUILD").is_none();
    if large {
        observer.warn(
            "SPOOLES may crash on a mesh this large, so PARDISO is used; TDP_CCX_BUILD=plain forbids that",
        );
    }
    let folder = files::scratch()?;
    for (name, text) in SCRIPTS {
        files::write(&folder.path().join(name), text)?;
    }
    let printed = folder.path().join("printed");
    let mut script = Command::new("bash")
        .arg(folder.path().join(SCRIPTS[0].0))
        .args([if needs.pardiso || large { "fast" } else { "" }, &version.to_string()])
        .stdout(File::create(&printed)?)
        .stderr(Stdio::piped())
        .spawn()
        .context("building CalculiX needs bash; without it, build one with -DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT and name it in CCX")
        .map_err(|error| error.of_kind(ErrorKind::Program))?;
    for line in script.stderr.take().into_iter().flat_map(|said| BufReader::new(said).split(b'\n'))
    {
        observer.note(String::from_utf8_lossy(&line?));
    }
    ensure!(script.wait()?.success(), Program: "there is no CalculiX to run; you may name your own in CCX");
    Ok(fs::read_to_string(printed)?.trim_end().into())
}
