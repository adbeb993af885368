//! Runs Gmsh.

use crate::inp::input::Input;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use tdp_base::files;
use tdp_base::{Context, ErrorKind, Observer, Result, ensure};

pub fn generate(script: &str, observer: &Observer) -> Result<Input> {
    run(script, observer).context("Gmsh could not mesh the specimen")
}

fn run(script: &str, observer: &Observer) -> Result<Input> {
    let folder = files::scratch()?;
    files::write(&folder.path().join("specimen.geo"), script)?;
    let program = std::env::var_os("GMSH").unwrap_or("gmsh".into());
    let log = folder.path().join("log");
    let output = File::create(&log)?;
    let child = Command::new(program)
        .args(["specimen.geo", "-3", "-save_all", "-format", "inp", "-o", "mesh.inp", "-v", "2"])
        .current_dir(&folder)
        .stdin(Stdio::null())
        .stdout(output.try_clone()?)
        .stderr(output)
        .spawn()
        .context(
            "cannot start it: install Gmsh (on Debian, `apt-get install gmsh`), or name it in GMSH",
        )
        .map_err(|error| error.of_kind(ErrorKind::Program))?;
    let status = observer.wait_for(child)?;
    ensure!(!observer.asks_to_stop(), Interrupted: "interrupted");
    let log = String::from_utf8_lossy(&fs::read(log)?).into_owned();
    let error = log.lines().find(|line| line.starts_with("Error"));
    ensure!(
        status.success() && error.is_none(),
        Program: "{}",
        error.map_or(status.to_string(), str::to_owned)
    );
    Input::read(&folder.path().join("mesh.inp"))
}
