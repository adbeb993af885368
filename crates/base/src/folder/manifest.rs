//! The list of the files in a folder that tdp wrote.

use super::checksum::Checksums;
use crate::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Component, Path};

pub const NAME: &str = ".tdp-files.json";
const FORMAT: u32 = 1;

/// What a set of files was written for. They are replaced together.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Work {
    Deck,
    Fit,
    Point,
    Report,
    Run,
    Sweep,
}

/// By each file's path in the folder.
pub type Manifest = BTreeMap<String, Work>;

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    files: Manifest,
    #[serde(flatten)]
    checksums: Checksums,
}

/// `None` if the folder has none.
pub fn read(folder: &Path) -> Result<Option<(Manifest, Checksums)>> {
    let path = folder.join(NAME);
    if !path.exists() {
        return Ok(None);
    }
    let parse = || -> Result<_> {
        let Stored { format, files, checksums } = serde_json::from_slice(&std::fs::read(&path)?)?;
        ensure!(format <= FORMAT, "it is from a later tdp");
        ensure!(files.keys().all(|name| is_inside(name)), "it names a file outside the folder");
        Ok((files, checksums))
    };
    let manifest = parse().with_context(|| {
        format!("{}, the list of tdp's own files, is damaged; remove it", path.display())
    })?;
    Ok(Some(manifest))
}

/// Whether one of tdp's files in that folder has been changed since tdp wrote it.
pub fn has_changed(folder: &Path, name: &str) -> bool {
    matches!(read(folder), Ok(Some((_, checksums))) if checksums.has_changed(folder, name))
}

pub fn to_text(files: &Manifest, checksums: &Checksums) -> Result<String> {
    let stored = Stored { format: FORMAT, files: files.clone(), checksums: checksums.clone() };
    Ok(serde_json::to_string_pretty(&stored)? + "\n")
}

pub fn is_inside(name: &str) -> bool {
    !name.is_empty()
        && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}
