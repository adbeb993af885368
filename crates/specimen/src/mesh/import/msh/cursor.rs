//! Reads the sections and numbers of an MSH file alike from text and from binary.

use crate::mesh::grid::Point;
use crate::mesh::import::solids::Id;
use std::path::Path;
use std::str::FromStr;
use tdp_base::files::{Lines, place};
use tdp_base::{Context, Result, bail, ensure};

const CUT_SHORT: &str = "the file ends early; it was cut short, or a count in it is wrong";

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    V2,
    V4_0,
    V4_1,
}

/// In MSH 4, the nodes or elements of one entity.
pub struct Block {
    pub dimension: u64,
    pub entity: i32,
    /// Whether its nodes have parameters, or the type of its elements.
    pub detail: i32,
    pub length: u64,
}

pub struct Cursor {
    pub version: Version,
    pub is_binary: bool,
    bytes: Vec<u8>,
    at: usize,
    is_big_endian: bool,
    /// The bytes in a count.
    size_width: usize,
}

impl Cursor {
    pub fn open(path: &Path) -> Result<Self> {
        let (mut lines, mut line) = (Lines::open(path)?, String::new());
        let (mut bytes, mut follows_mark, mut is_binary) = (Vec::new(), false, false);
        while !is_binary && lines.read(&mut line)? {
            is_binary = follows_mark && line.split_whitespace().nth(1) == Some("1");
            follows_mark = line.trim() == "$MeshFormat";
            bytes.extend_from_slice(line.as_bytes());
            bytes.push(b'\n');
        }
        if is_binary {
            bytes =
                std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        }
        Ok(Self {
            version: Version::V2,
            is_binary,
            bytes,
            at: 0,
            is_big_endian: false,
            size_width: 8,
        })
    }

    pub fn place(&self, path: &Path) -> String {
        if self.is_binary {
            return format!("{}, byte {}", path.display(), self.at);
        }
        let before = &self.bytes[..self.at.min(self.bytes.len().saturating_sub(1))];
        place(path, 1 + before.iter().filter(|&&byte| byte == b'\n').count())
    }

    pub fn read_header(&mut self) -> Result<()> {
        while self.next_section().context(CUT_SHORT)? != "MeshFormat" {}
        let version: f64 = self.parse("a version")?;
        self.version = match version {
            2.0..3.0 => Version::V2,
            4.0 => Version::V4_0,
            4.1 => Version::V4_1,
            _ => bail!("MSH {version} is not read; save the mesh with `-format msh41`"),
        };
        self.parse::<u8>("0 or 1")?;
        self.size_width = self.parse("a size in bytes")?;
        if self.is_binary {
            let is_known =
                self.size_width == 8 || self.size_width == 4 && self.version == Version::V4_1;
            ensure!(is_known, "numbers of {} bytes are not read", self.size_width);
            self.start_data();
            self.is_big_endian = match self.take()? {
                [1, 0, 0, 0] => false,
                [0, 0, 0, 1] => true,
                _ => bail!("the binary data are damaged, as by copying the file as text"),
            };
        }
        self.end_section("MeshFormat")
    }

    /// Its name without the `$`. Like Gmsh, this passes over any text between sections.
    pub fn next_section(&mut self) -> Option<String> {
        loop {
            if let Some(name) = self.word().ok()?.strip_prefix(b"$") {
                let name = String::from_utf8_lossy(name).into_owned();
                return Some(name);
            }
            self.pass_line();
        }
    }

    pub fn end_section(&mut self, name: &str) -> Result<()> {
        ensure!(
            self.word()?.strip_prefix(b"$End") == Some(name.as_bytes()),
            "$End{name} should be here; the section holds more than its counts say"
        );
        Ok(())
    }

    /// Returns what it holds.
    pub fn skip_section(&mut self, name: &str) -> Result<&[u8]> {
        // Not every program repeats the name, but binary data could hold a bare `$End`.
        let end = format!("$End{}", if self.is_binary { name } else { "" });
        let found =
            self.bytes[self.at..].windows(end.len()).position(|text| text == end.as_bytes());
        let length =
            found.with_context(|| format!("${name} has no end; the file was cut short"))?;
        let inside = self.at..self.at + length;
        self.at = inside.end;
        self.pass_line();
        Ok(&self.bytes[inside])
    }

    /// Binary data start on the line after the text, and may start with what looks like a blank.
    pub fn start_data(&mut self) {
        if self.is_binary {
            self.pass_line();
        }
    }

    /// A record of text fills its line, so that a wrong one cannot shift those after it.
    pub fn end_record(&mut self) -> Result<()> {
        let mut rest = self.bytes[self.at..].iter().take_while(|&&byte| byte != b'\n');
        ensure!(
            self.is_binary || rest.all(u8::is_ascii_whitespace),
            "this line has too many numbers, or the one before has too few"
        );
        Ok(())
    }

    /// Reads the head of a section of blocks.
    pub fn block_count(&mut self) -> Result<u64> {
        self.start_data();
        let count = self.count()?;
        self.skip(if self.version == Version::V4_0 { 1 } else { 3 }, Self::count)?;
        Ok(count)
    }

    pub fn block(&mut self) -> Result<Block> {
        let entity = [self.integer()?, self.integer()?];
        let dimension = entity[usize::from(self.version == Version::V4_0)];
        ensure!((0..=3).contains(&dimension), "{dimension} is not a dimension");
        let entity = entity[usize::from(self.version != Version::V4_0)];
        Ok(Block {
            dimension: dimension as u64,
            entity,
            detail: self.integer()?,
            length: self.count()?,
        })
    }

    /// A count that is text even in a binary file.
    pub fn text_count(&mut self) -> Result<u64> {
        self.parse("a count")
    }

    pub fn count(&mut self) -> Result<u64> {
        match (self.is_binary, self.size_width) {
            (false, _) => self.text_count(),
            (true, 4) => Ok(u32::from_le_bytes(self.take()?).into()),
            (true, _) => Ok(u64::from_le_bytes(self.take()?)),
        }
    }

    pub fn integer(&mut self) -> Result<i32> {
        if self.is_binary {
            self.take().map(i32::from_le_bytes)
        } else {
            self.parse("a whole number")
        }
    }

    pub fn id(&mut self) -> Result<Id> {
        const WHAT: &str = "the number of a node or an element";
        let id: i128 = match (self.is_binary, self.version) {
            (false, _) => return self.parse(WHAT),
            (true, Version::V4_1) => self.count()?.into(),
            (true, _) => self.integer()?.into(),
        };
        id.try_into().ok().with_context(|| format!("{id} is not {WHAT}"))
    }

    pub fn real(&mut self) -> Result<f64> {
        if self.is_binary { self.take().map(f64::from_le_bytes) } else { self.parse("a number") }
    }

    pub fn point(&mut self) -> Result<Point> {
        let point = Point::new(self.real()?, self.real()?, self.real()?);
        ensure!(point.iter().all(|x| x.is_finite()), "a node's position is not finite");
        Ok(point)
    }

    pub fn skip<T>(&mut self, count: u64, read: fn(&mut Self) -> Result<T>) -> Result<()> {
        (0..count).try_for_each(|_| read(self).map(drop))
    }

    fn pass_line(&mut self) {
        let rest = &self.bytes[self.at..];
        self.at += rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |end| end + 1);
    }

    fn word(&mut self) -> Result<&[u8]> {
        let rest = self.bytes[self.at..].trim_ascii_start();
        let length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        self.at = self.bytes.len() - rest.len() + length;
        ensure!(length > 0, "{CUT_SHORT}");
        Ok(&rest[..length])
    }

    fn parse<T: FromStr>(&mut self, what: &str) -> Result<T> {
        let word = self.word()?;
        ensure!(!word.starts_with(b"$"), "the section holds less than its counts say");
        let value = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        value.with_context(|| {
            format!("{:?} is not {what}", String::from_utf8_lossy(&word[..word.len().min(40)]))
        })
    }

    /// The next bytes, the least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = *self.bytes[self.at..].first_chunk().context(CUT_SHORT)?;
        self.at += N;
        if self.is_big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }
}
