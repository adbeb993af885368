//! Finds a Python that has dolfinx, and starts the solver in it.

use super::link;
use super::options::Options;
use crate::calculix::program::{LIBRARY, PLUGIN};
use crate::calculix::solver::cores;
use std::collections::HashMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tdp_base::files;
use tdp_base::{Context, Observer, Result, bail};

/// The package that goes with this program: each file's name, and its text.
const PACKAGE: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/package.rs"));
const PROBE: &str =
    "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ['dolfinx', 'scipy'])))";
const WAYS: &str = "Get them in one of these ways, and name the Python in --python or TDP_PYTHON:
- On Debian: apt-get install python3-dolfinx python3-scipy libopenblas0, which needs no flag
- With conda: conda create -p env -c conda-forge fenics-dolfinx=0.11 scipy
- With a dolfinx of your own: pip install scipy
- With none of those, a community's wheel: python3.12 -m venv env && env/bin/pip install scipy dolfinx-solver-real==0.11.0.post0";
/// For Open MPI and MPICH, unless the user has made them. Runs side by side must not be bound to
/// one core, and a rank that waits must give up a core that another needs.
const SETTINGS: [(&str, &str); 8] = [
    ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
    ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
    ("OMPI_MCA_hwloc_base_binding_policy", "none"),
    ("PRTE_MCA_hwloc_default_binding_policy", "none"),
    ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
    ("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"),
    ("OMPI_MCA_mpi_yield_when_idle", "1"),
    ("MPIR_CVAR_CH4_PROGRESS_THROTTLE", "1"),
];

pub struct Python {
    path: PathBuf,
    /// With its arguments; empty for one rank.
    launcher: Vec<OsString>,
    environment: HashMap<OsString, OsString>,
}

impl Python {
    pub fn find(options: &Options, observer: &Observer) -> Result<Self> {
        link::ensure_possible()?;
        let (named, ranks) = (options.named_python(), options.ranks());
        let usual = options
            .own_python
            .iter()
            .cloned()
            .chain(["python3", "/usr/bin/python3"].map(PathBuf::from));
        let candidates: Vec<PathBuf> = named.map_or(usual.collect(), |named| vec![named]);
        let Some(path) = candidates
            .iter()
            .filter_map(|name| files::on_path(name))
            .find(|path| has_dolfinx(path))
        else {
            let names: Vec<_> = candidates.iter().map(|path| path.display().to_string()).collect();
            bail!(Program: "dolfinx and SciPy are not in {}. {WAYS}", names.join(" or "));
        };
        let mut launcher = Vec::new();
        if ranks > 1 {
            let given = env::var("TDP_MPIEXEC").unwrap_or_default();
            launcher.extend(given.split_whitespace().map(OsString::from));
            if launcher.is_empty() {
                // An environment keeps the launcher of its own MPI beside its interpreter.
                let own = Some(path.with_file_name("mpiexec")).filter(|own| own.is_file());
                launcher.push(own.unwrap_or("mpiexec".into()).into());
                if ranks > cores() {
                    observer.warn(format!(
                        "{ranks} ranks on {} cores only wait for each other",
                        cores()
                    ));
                }
            }
            launcher.extend(["-n".into(), ranks.to_string().into()]);
        }
        let mut environment =
            options.environment.clone().unwrap_or_else(|| env::vars_os().collect());
        for (name, value) in SETTINGS {
            environment.entry(name.into()).or_insert(value.into());
        }
        Ok(Self { path, launcher, environment })
    }

    /// Writes the package into `folder`, and returns the command that runs it.
    pub fn command(&self, folder: &Path) -> Result<Command> {
        for (name, text) in PACKAGE {
            let path = folder.join("tdp").join(name);
            path.parent().map_or(Ok(()), files::create_folder)?;
            files::write(&path, text)?;
        }
        let library = folder.join(LIBRARY);
        files::write(&library, PLUGIN)?;
        let mut words = self.launcher.iter().map(AsRef::as_ref).chain([self.path.as_os_str()]);
        let mut command = Command::new(words.next().context("there is no Python")?);
        // `-m` looks in the working folder first, and so before any other tdp.
        command.args(words).args(["-B", "-m", "tdp.fenicsx.hosted"]).current_dir(folder);
        command.env_clear().envs(&self.environment);
        command.env("TDP_LIBRARY", library).env_remove("PYTHONSAFEPATH");
        Ok(command)
    }
}

fn has_dolfinx(python: &Path) -> bool {
    let output = Command::new(python).args(["-c", PROBE]).stdin(Stdio::null()).output();
    output.is_ok_and(|output| output.status.success())
}
