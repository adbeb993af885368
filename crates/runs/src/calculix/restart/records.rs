//! Fortran's unformatted sequential files, in which each record stands between two copies of its length.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

#[derive(Clone, Copy)]
pub struct Record {
    /// Where its first length stands.
    start: u64,
    pub length: usize,
}

impl Record {
    /// Where its contents begin.
    pub fn offset(&self) -> u64 {
        self.start + 4
    }
}

pub struct Records(BufReader<File>);

impl Records {
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self(BufReader::new(File::open(path)?)))
    }

    /// Every record up to the first that is not whole.
    pub fn index(&mut self) -> Vec<Record> {
        let (mut records, mut start) = (Vec::new(), 0);
        while let Ok((length, parts)) = self.pass(|file, size| file.seek_relative(size as i64)) {
            records.push(Record { start, length });
            start += (length + 8 * parts) as u64;
        }
        records
    }

    /// Goes over one record, and returns its length and its number of parts. One over 2 GiB
    /// comes in parts, with a negative length before each but the last.
    fn pass(
        &mut self,
        mut take: impl FnMut(&mut BufReader<File>, usize) -> io::Result<()>,
    ) -> io::Result<(usize, usize)> {
        let (mut length, mut parts) = (0, 0);
        loop {
            let before = self.marker()?;
            take(&mut self.0, before.unsigned_abs() as usize)?;
            if self.marker()?.unsigned_abs() != before.unsigned_abs() {
                return Err(io::ErrorKind::InvalidData.into());
            }
            (length, parts) = (length + before.unsigned_abs() as usize, parts + 1);
            if before >= 0 {
                return Ok((length, parts));
            }
        }
    }

    fn marker(&mut self) -> io::Result<i32> {
        let mut bytes = [0; 4];
        self.0.read_exact(&mut bytes)?;
        Ok(i32::from_ne_bytes(bytes))
    }

    pub fn bytes(&mut self, record: Record) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(record.length);
        // A relative move keeps the buffer, and each member of a set is a record of its own.
        let here = self.0.stream_position()?;
        self.0.seek_relative(record.start as i64 - here as i64)?;
        self.pass(|file, size| file.take(size as u64).read_to_end(&mut bytes).map(drop))?;
        Ok(bytes)
    }

    pub fn integers(&mut self, record: Record) -> io::Result<Vec<i32>> {
        Ok(self.bytes(record)?.as_chunks().0.iter().copied().map(i32::from_ne_bytes).collect())
    }

    pub fn reals(&mut self, record: Record) -> io::Result<Vec<f64>> {
        Ok(self.bytes(record)?.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect())
    }

    /// Texts of one width, without their trailing blanks.
    pub fn texts(&mut self, record: Record, width: usize) -> io::Result<Vec<String>> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
        Ok(self.bytes(record)?.chunks(width).map(text).collect())
    }
}
