//! The lines below a table's header, each as numbers or as a refusal.

use super::layout::{Layout, Separator, is_ignored};
use super::number::{self, Number};
use std::path::PathBuf;
use tdp_base::files::place;
use tdp_base::{Result, bail, ensure};

const MOST_ROWS: usize = 20_000_000;
/// Instruments write more than this for an overload.
const GREATEST: f64 = 1e30;

pub struct Rows<'a> {
    path: PathBuf,
    separator: Separator,
    starts_with_a_number: bool,
    /// The lines above the data, which joined blocks repeat with other times and counts.
    heading: Vec<String>,
    names: Option<&'a str>,
    width: usize,
    columns: &'a [(usize, i32)],
    /// Why a line of words is refused, unless the names follow it as they do a block's title.
    unexplained: Option<String>,
    marks: Marks,
    numbers: Vec<Number>,
    count: usize,
}

fn without_numbers(line: &str) -> String {
    line.replace(|c: char| c.is_ascii_digit() || c.is_whitespace() || ".,".contains(c), "")
}

impl<'a> Rows<'a> {
    /// `names` is the header's line, with its number of cells.
    pub fn new(
        path: PathBuf,
        layout: &Layout,
        heading: impl Iterator<Item = &'a str>,
        names: Option<(&'a str, usize)>,
        columns: &'a [(usize, i32)],
    ) -> Self {
        let has_words = |line: &&str| line.contains(|c: char| c.is_alphabetic() || c == '%');
        Self {
            path,
            separator: layout.separator,
            starts_with_a_number: layout.starts_with_a_number(),
            heading: (heading.filter(has_words))
                .filter(|line| !layout.is_data(line))
                .map(without_numbers)
                .collect(),
            names: names.map(|(line, _)| line.trim()),
            width: names.map_or(layout.width(), |(_, count)| count),
            columns,
            unexplained: None,
            marks: Marks::default(),
            numbers: Vec::new(),
            count: 0,
        }
    }

    /// Nothing, if the line is no row.
    pub fn read(&mut self, line_number: usize, line: &str) -> Result<Option<&[Number]>> {
        if self.names == Some(line.trim()) {
            self.unexplained = None;
            return Ok(None);
        }
        if is_ignored(line) {
            return Ok(None);
        }
        let (cells, path) = (self.separator.split(line), &self.path);
        let place = || place(path, line_number);
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        let starts_with_a_word = cell(0).starts_with(char::is_alphabetic);
        let is_heading = || self.heading.contains(&without_numbers(line));
        if self.starts_with_a_number && starts_with_a_word && is_heading() {
            return Ok(None);
        }
        self.numbers.clear();
        for &(column, power) in self.columns {
            let Some(mut number) = number::parse(cell(column)) else {
                // Specimens that stand side by side end in different rows.
                let has_ended = self.columns.len() > 1
                    && self.columns.iter().all(|&(column, _)| cell(column).is_empty());
                if has_ended || is_heading() {
                    return Ok(None);
                }
                let found = match cell(column) {
                    "" => "is empty".into(),
                    cell => format!("is {cell:?}"),
                };
                let why = format!(
                    "{}: column {} {found}; it must be a finite number. Mend the line, or start it with #",
                    place(),
                    column + 1
                );
                ensure!(self.starts_with_a_number && starts_with_a_word, "{why}");
                self.unexplained.get_or_insert(why);
                return Ok(None);
            };
            ensure!(
                number.value.abs() <= GREATEST,
                "{}: column {} is {:?}, and the limit is {GREATEST:e}. Mend the line, or start it with #",
                place(),
                column + 1,
                cell(column)
            );
            self.marks.note(&number, || format!("{}: {:?}", place(), cell(column)));
            if power != 0 && !number.per_cent {
                number.value /= 10f64.powi(-power);
                number.last_place += power;
            }
            self.numbers.push(number);
        }
        self.check_for_stray_words()?;
        let shifted = if self.separator == Separator::Blanks || self.names.is_none() {
            cells.len() != self.width
        } else {
            cells.len() > self.width && number::parse(cells[self.width]).is_some()
        };
        ensure!(
            !shifted,
            "{}: this row has {} cells where {} are expected, so its columns cannot be told apart (are commas both separator and decimal mark?)",
            place(),
            cells.len(),
            self.width
        );
        self.count += 1;
        ensure!(
            self.count <= MOST_ROWS,
            "{}: there are more than {MOST_ROWS} rows, which is the limit",
            place()
        );
        Ok(Some(&self.numbers))
    }

    fn check_for_stray_words(&self) -> Result<()> {
        self.unexplained.as_ref().map_or(Ok(()), |why| bail!("{why}"))
    }

    pub fn finish(self) -> Result<()> {
        self.check_for_stray_words()?;
        self.marks.check()
    }
}

/// How the point and the comma have been used.
#[derive(Default)]
struct Marks {
    surely_decimal: [bool; 2],
    first_doubtful: [Option<String>; 2],
}

impl Marks {
    fn note(&mut self, number: &Number, place: impl FnOnce() -> String) {
        let Some(mark) = number.mark else { return };
        let which = usize::from(mark == ',');
        if number.may_group {
            self.first_doubtful[which].get_or_insert_with(place);
        } else {
            self.surely_decimal[which] = true;
        }
    }

    fn check(&self) -> Result<()> {
        for which in 0..2 {
            if let (Some(place), false, true) = (
                &self.first_doubtful[which],
                self.surely_decimal[which],
                self.surely_decimal[1 - which],
            ) {
                bail!(
                    "{place} is ambiguous, as other cells have the other decimal mark; save the file without thousands separators"
                );
            }
        }
        Ok(())
    }
}
