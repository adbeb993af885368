//! A sheet of an Excel workbook, as lines of cells between tabs.

use super::texts::{self, MOST_CHARACTERS, MOST_TEXTS, Texts};
use calamine::{Data, Reader, Xls, XlsError, XlsOptions, Xlsx};
use std::fmt::Write;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;
use tdp_base::{Context, Result, bail, ensure, error};

const LARGEST_FILE: u64 = 100 << 20;
const LARGEST_UNPACKED: u64 = 512 << 20;
/// An .xls is held with the empty cells between its filled ones. It may span this many cells, and
/// one more for every two bytes of its size.
const FREE_CELLS: usize = 4_000_000;
/// With fewer rows of numbers, a sheet is one of settings or results, if another has more.
const FEWEST_ROWS: usize = 50;
const TOO_LARGE: &str = "it unpacks to more than 512 MiB, which is the limit; save it as CSV";

/// The name and the text of the sheet that is `wanted`, or of the only one with a curve. Nothing
/// if the file is no workbook, whatever its extension.
pub fn sheet(path: &Path, wanted: Option<&str>) -> Result<Option<(String, String)>> {
    let mut start = [0; 4];
    // A pipe can be read only once.
    if path.is_file() {
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).ok();
    }
    let read = match start {
        [b'P', b'K', 3, 4] => read_xlsx,
        [0xd0, 0xcf, 0x11, 0xe0] => read_xls,
        _ if wanted.is_none() || !path.is_file() => return Ok(None),
        _ => bail!("{} is no workbook, so it has no --sheet", path.display()),
    };
    let size = path.metadata()?.len();
    ensure!(
        size <= LARGEST_FILE,
        "{} has {size} bytes; the limit for a workbook is 100 MiB, so save it as CSV",
        path.display()
    );
    let sheets = std::panic::catch_unwind(|| read(path, wanted));
    let chosen = sheets.unwrap_or_else(|_| Err(error!("it is damaged"))).and_then(only_curve);
    let Sheet { name, text, .. } = chosen.with_context(|| path.display().to_string())?;
    Ok(Some((name, text)))
}

fn only_curve(mut sheets: Vec<Sheet>) -> Result<Sheet> {
    for least in [1, FEWEST_ROWS] {
        if sheets.iter().any(|sheet| sheet.rows_of_numbers >= least) {
            sheets.retain(|sheet| sheet.rows_of_numbers >= least);
        }
    }
    let names = Vec::from_iter(sheets.iter().map(|sheet| &sheet.name));
    ensure!(
        names.len() < 2,
        "the sheets {names:?} could each be the curve; choose one with --sheet"
    );
    sheets.pop().context("it has no sheet")
}

/// By its name in any letter case, or else by its number.
fn chosen(names: Vec<String>, wanted: Option<&str>) -> Result<Vec<String>> {
    let Some(wanted) = wanted.map(|wanted| wanted.trim().to_lowercase()) else { return Ok(names) };
    let named = names.iter().find(|name| name.trim().to_lowercase() == wanted);
    let found = named.or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
    let found =
        found.with_context(|| format!("there is no sheet {wanted:?}; they are {names:?}"))?;
    Ok(vec![found.clone()])
}

fn read_xlsx(path: &Path, wanted: Option<&str>) -> Result<Vec<Sheet>> {
    const UNREAD: &str = "it cannot be read as an Excel workbook; save it as .xlsx or CSV";
    let open = || File::open(path).map(BufReader::new);
    let mut archive = zip::ZipArchive::new(open()?).context(UNREAD)?;
    ensure!(archive.decompressed_size() <= Some(LARGEST_UNPACKED.into()), "{TOO_LARGE}");
    // The sizes that an archive states may be false.
    let mut left = LARGEST_UNPACKED;
    for index in 0..archive.len() {
        let part = archive.by_index(index).context(UNREAD)?;
        let has_texts = part.name_raw().to_ascii_lowercase().ends_with(b"sharedstrings.xml");
        let (mut part, mut texts) = (part.take(left + 1), Texts::default());
        let size = match has_texts {
            true => io::copy(&mut part, &mut texts),
            false => io::copy(&mut part, &mut io::sink()),
        };
        ensure!(
            texts.count <= MOST_TEXTS,
            "it has more than {MOST_TEXTS} texts, which is the limit; save it as CSV"
        );
        let size = size.context(UNREAD)?;
        left = left.checked_sub(size).context(TOO_LARGE)?;
    }
    let (mut book, mut sheets) = (Xlsx::new(open()?).context(UNREAD)?, Vec::new());
    for name in chosen(book.sheet_names(), wanted)? {
        let mut sheet = Sheet::new(&name, &sheets);
        match book.worksheet_cells_reader(&name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => {}
            cells => {
                let mut cells = cells.context(UNREAD)?;
                while let Some(cell) = cells.next_cell().context(UNREAD)? {
                    sheet.put(cell.get_position(), &cell.get_value().clone().into())?;
                }
            }
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn read_xls(path: &Path, wanted: Option<&str>) -> Result<Vec<Sheet>> {
    const UNREAD: &str = "it cannot be read as an Excel workbook, or has a password";
    ensure!(
        texts::characters(path).context(UNREAD)? <= MOST_CHARACTERS,
        "its cells have more than {MOST_CHARACTERS} characters, which is the limit; save it as .xlsx or CSV"
    );
    let mut options = XlsOptions::default();
    options.max_cells = FREE_CELLS + path.metadata()?.len() as usize / 2;
    let mut book = match Xls::new_with_options(BufReader::new(File::open(path)?), options) {
        Err(XlsError::CellLimitExceeded { max, .. }) => bail!(
            "its sheets span more than {max} cells, which is the limit for its size; clear the cells that lie far from the rest, or save it as .xlsx or CSV"
        ),
        book => book.context(UNREAD)?,
    };
    let mut sheets = Vec::new();
    for name in chosen(book.sheet_names(), wanted)? {
        let (mut sheet, cells) =
            (Sheet::new(&name, &sheets), book.worksheet_range(&name).map_err(tdp_base::Error::of)?);
        let (top, left) = cells.start().unwrap_or_default();
        for (row, column, value) in cells.used_cells() {
            sheet.put((top + row as u32, left + column as u32), value)?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

#[derive(Default)]
struct Sheet {
    name: String,
    text: String,
    /// The length that the text may reach.
    room: usize,
    at: (u32, u32),
    numbers_in_row: usize,
    rows_of_numbers: usize,
}

impl Sheet {
    fn new(name: &str, earlier: &[Self]) -> Self {
        let room = earlier.last().map(|last| last.room.saturating_sub(last.text.len()));
        Self {
            name: name.into(),
            room: room.unwrap_or(LARGEST_UNPACKED as usize),
            ..Self::default()
        }
    }

    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        if *value == Data::Empty {
            return Ok(());
        }
        ensure!((row, column) > self.at || self.text.is_empty(), "its cells are out of order");
        ensure!(
            self.text.len() + ((row - self.at.0) as usize + column as usize) < self.room,
            "{TOO_LARGE}"
        );
        if row > self.at.0 {
            self.text.extend((self.at.0..row).map(|_| '\n'));
            (self.at.1, self.numbers_in_row) = (0, 0);
        }
        self.text.extend((self.at.1..column).map(|_| '\t'));
        self.at = (row, column);
        let is_number = match value {
            Data::String(text) => {
                self.text += &text.replace(|c: char| c.is_control() || c == '"', " ");
                super::number::parse(text.trim()).is_some()
            }
            Data::Float(number) => write!(self.text, "{number:e}").is_ok(),
            other => write!(self.text, "{other}").is_ok() && matches!(other, Data::Int(_)),
        };
        self.numbers_in_row += usize::from(is_number);
        self.rows_of_numbers += usize::from(is_number && self.numbers_in_row == 2);
        Ok(())
    }
}
