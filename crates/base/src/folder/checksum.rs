//! Tells whether a file is still as tdp wrote it.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

const EDITABLE: u64 = 64 << 20;
/// What rows of numbers are made of. A power cut may leave zeros in their place.
const OF_ROWS: &[u8] = b"0123456789+-.e,\n\0";

/// By each file's name: a length, and the CRC-32 of as much of it as a person might edit.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Checksums {
    #[serde(rename = "checksums")]
    whole: BTreeMap<String, String>,
    /// Of the tables of a run that has not ended, as far as they then went.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    growing: BTreeMap<String, String>,
}

fn checksum(contents: impl Read, length: u64) -> Option<String> {
    let mut start = Vec::new();
    contents.take(length.min(EDITABLE)).read_to_end(&mut start).ok()?;
    Some(format!("{length} {:08x}", crc32fast::hash(&start)))
}

fn length_in(checksum: &str) -> u64 {
    checksum.split(' ').next().and_then(|length| length.parse().ok()).unwrap_or_default()
}

/// A plain file, with its length.
fn open(path: &Path) -> Option<(File, u64)> {
    let length = path.metadata().ok().filter(|about| about.is_file())?.len();
    Some((File::open(path).ok()?, length))
}

fn of_file(path: &Path) -> Option<String> {
    open(path).and_then(|(file, length)| checksum(file, length))
}

impl Checksums {
    pub fn is_whole(&self, name: &str) -> bool {
        self.whole.contains_key(name)
    }

    pub fn note_whole(&mut self, folder: &Path, name: &str) {
        self.forget(name);
        self.whole.extend(of_file(&folder.join(name)).map(|sum| (name.into(), sum)));
    }

    pub fn note_growing(&mut self, folder: &Path, name: &str) {
        self.forget(name);
        self.growing.extend(of_file(&folder.join(name)).map(|sum| (name.into(), sum)));
    }

    /// Returns whether there was one.
    pub fn forget(&mut self, name: &str) -> bool {
        self.whole.remove(name).or(self.growing.remove(name)).is_some()
    }

    pub fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.whole.retain(|name, _| is_kept(name));
        self.growing.retain(|name, _| is_kept(name));
    }

    /// False if the file has gone, or has no checksum.
    pub fn has_changed(&self, folder: &Path, name: &str) -> bool {
        let path = folder.join(name);
        if let Some(written) = self.whole.get(name) {
            return of_file(&path).is_some_and(|now| now != *written);
        }
        let Some((written, (mut file, now))) = self.growing.get(name).zip(open(&path)) else {
            return false;
        };
        let length = length_in(written);
        let has_only_grown = now >= length
            && checksum(&file, length).as_ref() == Some(written)
            && file.seek(SeekFrom::Start(length)).is_ok()
            && BufReader::new(file).bytes().all(|byte| byte.is_ok_and(|b| OF_ROWS.contains(&b)));
        !has_only_grown
    }

    /// Whether these contents start with what was written. True if that is not known.
    pub fn agree_with(&self, name: &str, contents: &[u8]) -> bool {
        self.whole.get(name).or(self.growing.get(name)).is_none_or(|written| {
            let length = length_in(written);
            contents.len() as u64 >= length && checksum(contents, length).as_ref() == Some(written)
        })
    }
}
