//! The list of the files in a folder that tdp wrote.

use anyhow::{Context, Result, ensure};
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
    Point,
    Report,
    Run,
    Sweep,
}

/// By each file's path in the folder.
pub type Ledger = BTreeMap<String, Work>;

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    files: Ledger,
}

/// `None` if the folder has none.
pub fn read(folder: &Path) -> Result<Option<Ledger>> {
    let path = folder.join(NAME);
    if !path.exists() {
        return Ok(None);
    }
    let parse = || -> Result<Ledger> {
        let Stored { format, files } = serde_json::from_slice(&std::fs::read(&path)?)?;
        ensure!(format <= FORMAT, "it is from a later tdp");
        ensure!(files.keys().all(|name| is_inside(name)), "it names a file outside the folder");
        Ok(files)
    };
    let ledger = parse().with_context(|| {
        format!("{}, the list of tdp's own files, is damaged; remove it", path.display())
    })?;
    Ok(Some(ledger))
}

pub fn to_text(ledger: &Ledger) -> Result<String> {
    Ok(serde_json::to_string_pretty(&Stored { format: FORMAT, files: ledger.clone() })? + "\n")
}

pub fn is_inside(name: &str) -> bool {
    !name.is_empty()
        && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}
