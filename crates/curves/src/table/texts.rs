//! Counts a workbook's shared texts, before its reader takes memory for them all.

use std::io::{self, Read};
use std::path::Path;

/// Of an .xlsx.
pub const MOST_TEXTS: usize = 10_000_000;
/// Of an .xls, where each cell gets a copy of its text.
pub const MOST_CHARACTERS: usize = 100_000_000;

/// Kinds of record in an .xls.
const TEXTS: usize = 0xfc;
const CELL_OF_TEXT: usize = 0xfd;
const CONTINUED: usize = 0x3c;

/// Counts the tags `<si>` in what is written to it, and takes no more once they are too many.
#[derive(Default)]
pub struct Texts {
    pub count: usize,
    /// The last four bytes.
    last: u32,
    is_closing: bool,
}

impl io::Write for Texts {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            self.last = self.last << 8 | u32::from(byte);
            match self.last.to_be_bytes() {
                [_, _, b'<', next] => self.is_closing = next == b'/',
                // The tag may have the prefix of a namespace.
                [_, b'<' | b':', b's', b'i'] if !self.is_closing => self.count += 1,
                _ => {}
            }
        }
        Ok(if self.count > MOST_TEXTS { 0 } else { bytes.len() })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// In all the cells of an .xls that have a shared text. `None` if the file cannot be opened.
pub fn characters(path: &Path) -> Option<usize> {
    let (mut file, mut book) = (cfb::open(path).ok()?, Vec::new());
    let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
    file.open_stream(name).ok()?.read_to_end(&mut book).ok()?;
    Some(characters_in(&book))
}

fn characters_in(mut book: &[u8]) -> usize {
    let records = std::iter::from_fn(|| {
        let (kind, length) = (number(&mut book, 2)?, number(&mut book, 2)?);
        Some((kind, book.split_off(..length)?))
    });
    let (mut records, mut lengths, mut sum) = (records.peekable(), Vec::new(), 0_usize);
    while let Some((kind, record)) = records.next() {
        if kind == TEXTS {
            let mut part = record.get(8..).unwrap_or_default();
            let mut next = || Some(records.next_if(|own| own.0 == CONTINUED)?.1);
            lengths.extend(std::iter::from_fn(|| pass_text(&mut part, &mut next)));
        } else if kind == CELL_OF_TEXT {
            let index = record.get(6..).and_then(|mut rest| number(&mut rest, 4));
            sum = sum.saturating_add(*index.and_then(|index| lengths.get(index)).unwrap_or(&0));
        }
    }
    sum
}

/// Takes it from the front, with its lowest byte first.
fn number(bytes: &mut &[u8], size: usize) -> Option<usize> {
    Some(bytes.split_off(..size)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

/// Returns its length. It may go on in the `next` record, which says anew how wide a character is.
fn pass_text<'a>(
    part: &mut &'a [u8],
    next: &mut impl FnMut() -> Option<&'a [u8]>,
) -> Option<usize> {
    while part.is_empty() {
        *part = next()?;
    }
    let (length, mut flags) = (number(part, 2)?, number(part, 1)?);
    let fonts = if flags & 8 != 0 { number(part, 2)? } else { 0 };
    let phonetics = if flags & 4 != 0 { number(part, 4)? } else { 0 };
    let mut left = length;
    loop {
        let width = 1 + (flags & 1);
        let here = left.min(part.len() / width);
        (*part, left) = (&part[here * width..], left - here);
        if left == 0 {
            break;
        }
        *part = next()?;
        flags = number(part, 1)?;
    }
    let mut left = phonetics.saturating_add(4 * fonts);
    while left > part.len() {
        left -= part.len();
        *part = next()?;
    }
    *part = &part[left..];
    Some(length)
}

#[cfg(test)]
mod tests {
    use super::characters_in;

    #[test]
    fn a_text_counts_once_for_each_cell_that_has_it() {
        let record = |kind: u8, data: &[u8]| [&[kind, 0, data.len() as u8, 0], data].concat();
        let cell = |index: u8| record(0xfd, &[0, 0, 0, 0, 0, 0, index, 0, 0, 0]);
        // Five characters, of which the last three are wide and in a second record, and one font.
        let first = record(0xfc, b"\0\0\0\0\0\0\0\0\x05\0\x08\x01\0ab");
        let second = record(0x3c, b"\x01c\0d\0e\0FONT\x02\0\0xy");
        let book = [first, second, cell(0), cell(1), cell(0), cell(7)].concat();
        assert_eq!(characters_in(&book), 5 + 2 + 5);
    }
}
