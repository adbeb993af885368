//! Reading text however it was saved, and errors that name the file.

use crate::{Context, Result, bail, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, thread};

/// Some ten million rows of a wide table, or ten million elements.
const LARGEST_FILE: u64 = 2 << 30;
const LONGEST_LINE: usize = 1 << 20;
/// Windows's errors for a file that another program has open.
pub const SHARING_VIOLATION: i32 = 32;
const ACCESS_DENIED: i32 = 5;

/// The lines of a text file in UTF-8, UTF-16 or Windows-1252, with any line ending.
pub struct Lines {
    pub path: PathBuf,
    /// Of the line last read, from 1.
    pub number: usize,
    reader: Box<dyn BufRead>,
    bytes: Vec<u8>,
    after_return: bool,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display();
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        let about = file.metadata()?;
        ensure!(!about.is_dir(), "{name} is a folder; a file is needed");
        ensure!(
            about.len() <= LARGEST_FILE,
            "{name} has {} bytes; the limit is 2 GiB",
            about.len()
        );
        let mut raw = BufReader::with_capacity(1 << 16, file);
        let unmarked = match raw.fill_buf()? {
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                bail!("{name} is a spreadsheet or an archive, and no text")
            }
            [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .bom_override(true)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(raw);
        let reader = Box::new(BufReader::with_capacity(1 << 16, decoder.take(LARGEST_FILE)));
        Ok(Self::new(path, reader))
    }

    /// `label` stands for the file in messages.
    pub fn of_text(label: &Path, text: String) -> Self {
        Self::new(label, Box::new(Cursor::new(text)))
    }

    fn new(path: &Path, reader: Box<dyn BufRead>) -> Self {
        Self { path: path.to_owned(), number: 0, reader, bytes: Vec::new(), after_return: false }
    }

    /// Replaces `line` with the next one; false at the end.
    pub fn read(&mut self, line: &mut String) -> Result<bool> {
        self.bytes.clear();
        self.number += 1;
        loop {
            let buffer = self
                .reader
                .fill_buf()
                .with_context(|| format!("cannot read {}", self.path.display()))?;
            if std::mem::take(&mut self.after_return) && buffer.first() == Some(&b'\n') {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            let (length, last) = (end.unwrap_or(buffer.len()), end.map(|end| buffer[end]));
            self.bytes.extend_from_slice(&buffer[..length]);
            self.reader.consume(length + usize::from(end.is_some()));
            ensure!(last != Some(0), "{}: this is not a text file", self.place());
            ensure!(
                self.bytes.len() <= LONGEST_LINE,
                "{}: the line is over 1 MiB long",
                self.place()
            );
            self.after_return = last == Some(b'\r');
            if last.is_some() || length == 0 {
                line.clear();
                match std::str::from_utf8(&self.bytes) {
                    Ok(text) => line.push_str(text),
                    Err(_) => line.push_str(&WINDOWS_1252.decode(&self.bytes).0),
                }
                return Ok(last.is_some() || !line.is_empty());
            }
        }
    }

    pub fn place(&self) -> String {
        place(&self.path, self.number)
    }
}

pub fn place(path: &Path, line: usize) -> String {
    format!("{}, line {line}", path.display())
}

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot make the folder {}", path.display()))
}

/// A folder that goes when it is dropped. Programs and libraries are run from it, so it is this
/// user's alone, whatever the umask.
pub fn scratch() -> Result<tempfile::TempDir> {
    let builder = &mut tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let place = env::temp_dir();
    builder.tempdir().with_context(|| format!("cannot make a folder in {}", place.display()))
}

/// Whether both are one plain file, by any names or links.
pub fn is_same(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

/// Renames or removes a file. Windows refuses that while another program has it open, as a virus
/// scanner has each new one for a moment.
pub fn when_free(change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    let is_held = |error: &io::Error| {
        cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | ACCESS_DENIED))
    };
    for _ in 0..40 {
        match change() {
            Err(error) if is_held(&error) => thread::sleep(Duration::from_millis(50)),
            result => return result,
        }
    }
    change().map_err(|error| {
        io::Error::new(error.kind(), format!("{error}; close any program that has it open"))
    })
}

/// A program's full path. Links are not followed, since a virtual environment is known by its
/// interpreter's own path.
pub fn on_path(name: &Path) -> Option<PathBuf> {
    let found = if name.components().count() > 1 {
        name.to_owned()
    } else {
        let mut completed = name.as_os_str().to_owned();
        completed.push(env::consts::EXE_SUFFIX);
        env::split_paths(&env::var_os("PATH")?)
            .flat_map(|folder| [folder.join(&completed), folder.join(name)])
            .find(|path| path.is_file())?
    };
    std::path::absolute(found).ok()
}
