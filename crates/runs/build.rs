//! Builds the plugin, and lists the Python package, for this crate to embed: `cargo install`
//! installs only programs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("DEP_TDP_ROOT")?);
    let target = env::var("TARGET")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Beside the profile's `build` folder, so that checks, tests and builds share one.
    let folder = out.ancestors().nth(3).unwrap_or(&out).join("embedded-plugin");
    let status = Command::new(env::var("CARGO")?)
        .args([
            "build",
            "--quiet",
            "--release",
            "--lib",
            "--package",
            "tdp",
            "--no-default-features",
        ])
        .args(["--target", &target, "--target-dir"])
        .arg(&folder)
        .arg("--manifest-path")
        .arg(root.join("Cargo.toml"))
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?;
    if !status.success() {
        return Err("the plugin did not build".into());
    }
    let name = match env::var("CARGO_CFG_TARGET_OS")?.as_str() {
        "windows" => "tdp.dll",
        "macos" => "libtdp.dylib",
        _ => "libtdp.so",
    };
    let plugin = folder.join(Path::new(&target)).join("release").join(name);
    println!("cargo::rustc-env=TDP_PLUGIN={}", plugin.display());
    println!("cargo::rustc-env=TDP_ROOT={}", root.display());
    list_package(&root.join("python/tdp"), &out.join("package.rs"))?;
    for source in ["src", "Cargo.toml", "python/tdp"] {
        println!("cargo::rerun-if-changed={}", root.join(source).display());
    }
    Ok(())
}

/// As an array of each file's name and text.
fn list_package(package: &Path, list: &Path) -> Result<(), Box<dyn Error>> {
    let mut entries = Vec::new();
    let mut folders = vec![package.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "py") {
                entries
                    .push(format!("({:?}, include_str!({path:?}))", path.strip_prefix(package)?));
            }
        }
    }
    entries.sort();
    Ok(fs::write(list, format!("[{}]", entries.join(",\n")))?)
}
