//! The shape of the laboratory's source.

use crate::support::in_checkout;
use std::fs;
use std::path::{Path, PathBuf};

#[path = "../../../tests/support/imports.rs"]
mod imports;

fn libraries() -> Vec<PathBuf> {
    fs::read_dir(in_checkout("crates")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn there_is_no_import_circle() {
    let of_runs = imports::edges(in_checkout("crates/runs/src").as_ref());
    assert!(of_runs.contains(&(vec!["engine".into()], vec!["calculix".into()])));
    for folder in libraries().into_iter().chain([in_checkout("cli").into()]) {
        let circles = imports::circles(imports::edges(&folder.join("src")));
        assert!(circles.is_empty(), "{}: {circles:?}", folder.display());
    }
}

#[test]
fn no_library_parses_flags_prints_or_starts_itself() {
    let files = Vec::from_iter(libraries().iter().flat_map(|folder| sources(&folder.join("src"))));
    assert!(files.len() > 100);
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        for word in ["clap", "print!", "println!", "io::stdout", "current_exe", "process::exit"] {
            assert!(!text.contains(word), "{} has {word}", file.display());
        }
    }
}
