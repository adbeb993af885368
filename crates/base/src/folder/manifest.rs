//! The list of the files in a folder that tdp wrote.

use crate::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path};

pub const NAME: &str = ".tdp-files.json";
const FORMAT: u32 = 1;
const EDITABLE: u64 = 64 << 20;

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

/// The [`checksum`] of each file as a finished command left it.
pub type Checksums = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    files: Manifest,
    #[serde(default)]
    checksums: Checksums,
}

/// The length, and the CRC-32 of as much as a person might edit.
pub fn checksum(path: &Path) -> Option<String> {
    let (file, mut start) = (File::open(path).ok()?, Vec::new());
    let length = file.metadata().ok().filter(|about| about.is_file())?.len();
    file.take(EDITABLE).read_to_end(&mut start).ok()?;
    Some(format!("{length} {:08x}", crc32fast::hash(&start)))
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

pub fn to_text(files: &Manifest, checksums: &Checksums) -> Result<String> {
    let stored = Stored { format: FORMAT, files: files.clone(), checksums: checksums.clone() };
    Ok(serde_json::to_string_pretty(&stored)? + "\n")
}

pub fn is_inside(name: &str) -> bool {
    !name.is_empty()
        && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}
