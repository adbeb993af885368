//! Finds or builds the plugin, and lists the Python package, for this crate to embed: `cargo install`
//! installs only programs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, error::Error, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let root = PathBuf::from(env::var("DEP_TDP_ROOT")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let name = match env::var("CARGO_CFG_TARGET_OS")?.as_str() {
        "windows" => "tdp.dll",
        "macos" => "libtdp.dylib",
        _ => "libtdp.so",
    };
    // A build of the whole workspace puts the plugin there before it compiles this crate. Only
    // whoever starts cargo can know that, and says so; otherwise the plugin is compiled once more.
    let folder = match env::var_os("TDP_WORKSPACE_BUILD").map(PathBuf::from) {
        Some(folder) if out.starts_with(&folder) => folder,
        _ => build_plugin(&root, &out)?,
    };
    println!("cargo::rustc-env=TDP_PLUGIN={}", folder.join(name).display());
    println!("cargo::rustc-env=TDP_ROOT={}", root.display());
    for source in ["src", "Cargo.toml"] {
        println!("cargo::rerun-if-changed={}", root.join(source).display());
    }
    list_package(&root.join("python/tdp"), &out.join("package.rs"))
}

/// Returns its folder.
fn build_plugin(root: &Path, out: &Path) -> Result<PathBuf> {
    let target = env::var("TARGET")?;
    // Beside the profile's `build` folder, so that checks, tests and builds share one.
    let folder = out.ancestors().nth(3).unwrap_or(out).join("embedded-plugin");
    let status = Command::new(env::var("CARGO")?)
        .args(["build", "--quiet", "--release", "--lib", "--package", "tdp"])
        .args(["--no-default-features", "--target", &target, "--target-dir"])
        .arg(&folder)
        .arg("--manifest-path")
        .arg(root.join("Cargo.toml"))
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?;
    if !status.success() {
        return Err("the plugin did not build".into());
    }
    Ok(folder.join(target).join("release"))
}

/// As an array of each file's name and text.
fn list_package(package: &Path, list: &Path) -> Result<()> {
    let (mut entries, mut folders) = (Vec::new(), vec![package.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "py") {
                // Not the folders, in which Python keeps its caches. A new file is imported by an old one.
                println!("cargo::rerun-if-changed={}", path.display());
                let name = path.strip_prefix(package)?;
                entries.push(format!("({name:?}, include_str!({path:?}))"));
            }
        }
    }
    entries.sort();
    Ok(fs::write(list, format!("[{}]", entries.join(",\n")))?)
}
