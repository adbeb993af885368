//! Runs Gmsh.

use crate::files;
use crate::inp::input::Input;
use anyhow::{Context, Result, ensure};
use std::process::Command;

pub fn generate(script: &str) -> Result<Input> {
    run(script).context("Gmsh could not mesh the specimen")
}

fn run(script: &str) -> Result<Input> {
    let folder = tempfile::tempdir()?;
    files::write(&folder.path().join("specimen.geo"), script)?;
    let program = std::env::var_os("GMSH").unwrap_or("gmsh".into());
    let output = Command::new(program)
        .args(["specimen.geo", "-3", "-save_all", "-format", "inp", "-o", "mesh.inp", "-v", "2"])
        .current_dir(&folder)
        .output()
        .context(
            "cannot start it: install Gmsh (on Debian, `apt-get install gmsh`), or name it in GMSH",
        )?;
    let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let error = log.lines().find(|line| line.starts_with("Error"));
    ensure!(
        output.status.success() && error.is_none(),
        "{}",
        error.map_or(output.status.to_string(), str::to_owned)
    );
    Input::read(&folder.path().join("mesh.inp"))
}
