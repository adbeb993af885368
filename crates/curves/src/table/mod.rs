//! Streams a table of numbers as people and programs save it. Where it cannot be sure, it says so.

pub mod heading;
mod layout;
mod number;
mod rows;
mod texts;
pub mod units;
mod workbook;

use heading::bare_name;
use layout::{Layout, Separator, is_ignored};
pub use number::Number;
use rows::Rows;
use std::collections::HashSet;
use std::path::Path;
use std::sync::OnceLock;
use tdp_base::files::{Lines, place};
use tdp_base::{Context, Result, ensure, error};
use units::{Measure, Unit};

/// The lines from which the layout is worked out; titles and comments must end within them.
const SAMPLE: usize = 1000;
/// A table of results above the data has a row for each specimen.
const MOST_RESULTS: usize = 50;
/// The columns that a message lists.
const MOST_LABELS: usize = 100;

pub struct Table {
    lines: Lines,
    layout: Layout,
    /// The lines already read, with their numbers.
    sample: Vec<(usize, String)>,
    /// Where the data starts in `sample`.
    first_row: usize,
    /// Where the names are in `sample`.
    header: Option<usize>,
    pub names: Vec<String>,
    /// These two are found for all columns at once, since that splits each line only once.
    units: OnceLock<Vec<Option<Unit>>>,
    has_number: OnceLock<Vec<bool>>,
    /// Of a workbook.
    pub sheet: Option<String>,
}

impl Table {
    /// The header is the last line above the data in which `is_name` knows a cell.
    pub fn open(
        path: &Path,
        sheet: Option<&str>,
        least_columns: usize,
        is_name: impl Fn(&str) -> bool,
    ) -> Result<Self> {
        let (mut lines, sheet) = match workbook::sheet(path, sheet)? {
            Some((name, text)) => {
                let label = format!("{}, sheet {name:?}", path.display());
                (Lines::of_text(label.as_ref(), text), Some(name))
            }
            None => (Lines::open(path)?, None),
        };
        let (mut sample, mut line) = (Vec::new(), String::new());
        while sample.len() < SAMPLE && lines.read(&mut line)? {
            if !line.trim().is_empty() {
                sample.push((lines.number, line.clone()));
            }
        }
        layout::join_wrapped_cells(&mut sample);
        let texts: Vec<&str> = sample.iter().map(|(_, line)| line.as_str()).collect();
        let layout = Layout::detect(&texts, least_columns).with_context(|| {
            format!(
                "{} has no rows of {least_columns} or more numbers in its first {SAMPLE} lines",
                lines.path.display()
            )
        })?;
        let mut first_row = texts.iter().position(|line| layout.is_data(line)).unwrap_or(0);
        let cells = |at: usize| layout.separator.split_heading(texts[at], layout.width());
        let names_columns = |&at: &usize| {
            let cells = cells(at);
            let fits = cells.len() == layout.width()
                || layout.separator != Separator::Blanks && cells.len() >= least_columns;
            fits && cells.iter().any(|cell| is_name(cell))
                && !cells.iter().any(|cell| number::parse(cell).is_some())
        };
        let mut header = (0..first_row).rev().find(names_columns);
        let is_another = |&at: &usize| {
            !is_ignored(texts[at])
                && names_columns(&at)
                && header.is_none_or(|first| {
                    let (first, other) = (cells(first), cells(at));
                    let known: HashSet<&String> = first.iter().collect();
                    first.len() != other.len() || !other.iter().all(|name| known.contains(name))
                })
        };
        let below = (first_row..texts.len().saturating_sub(2 * MOST_RESULTS)).take(MOST_RESULTS);
        if let Some(real) = below.into_iter().find(is_another) {
            header = Some(real);
            first_row = (real..texts.len()).find(|&at| layout.is_data(texts[at])).unwrap_or(real);
        }
        // A damaged first row must be reported, not passed over as a title.
        let damaged = |&at: &usize| {
            !is_ignored(texts[at])
                && cells(at).iter().any(|cell| number::parse(cell).is_some_and(|n| n.value != 1.0))
        };
        first_row = match header {
            Some(header) => (header + 1..first_row).find(damaged).unwrap_or(first_row),
            None => first_row,
        };
        let names = header.map(cells).unwrap_or_default();
        let (units, has_number) = Default::default();
        Ok(Self { lines, layout, sample, first_row, header, names, units, has_number, sheet })
    }

    pub fn width(&self) -> usize {
        self.layout.width()
    }

    /// The file, and the line of its header or first row.
    pub fn place(&self) -> String {
        place(&self.lines.path, self.sample[self.header.unwrap_or(self.first_row)].0)
    }

    /// The column with this name or 1-based number.
    pub fn column(&self, wanted: &str) -> Result<usize> {
        if let Ok(number) = wanted.trim().parse::<usize>() {
            ensure!(
                (1..=self.width()).contains(&number),
                "{}: there is no column {number}; they are numbered 1 to {}",
                self.place(),
                self.width()
            );
            return Ok(number - 1);
        }
        let exact =
            self.only(wanted, |name| name.to_lowercase() == wanted.trim().to_lowercase())?;
        let found = exact.map_or_else(
            || self.only(wanted, |name| bare_name(name) == bare_name(wanted)),
            |column| Ok(Some(column)),
        )?;
        found.ok_or_else(|| {
            error!("{}: no column is named {wanted:?}; {}", self.place(), self.describe())
        })
    }

    /// The one column whose name passes `test`, if any.
    pub fn only(&self, what: &str, test: impl Fn(&str) -> bool) -> Result<Option<usize>> {
        let found: Vec<usize> = (0..self.names.len()).filter(|&i| test(&self.names[i])).collect();
        self.one_of(what, &found)
    }

    pub fn one_of(&self, what: &str, found: &[usize]) -> Result<Option<usize>> {
        ensure!(
            found.len() < 2,
            "{}: columns {} could each be the {what}; choose one by its number",
            self.place(),
            self.labels(found)
        );
        Ok(found.first().copied())
    }

    /// Its number and name, and its unit if that stands apart.
    pub fn label(&self, column: usize) -> String {
        let Some(name) = self.names.get(column) else { return (column + 1).to_string() };
        let apart = self.unit(column).filter(|unit| !name.contains(&unit.text));
        let unit = apart.map(|unit| format!(" in {}", unit.text)).unwrap_or_default();
        format!("{} ({name:?}{unit})", column + 1)
    }

    fn labels(&self, columns: &[usize]) -> String {
        let mut labels = Vec::from_iter(columns.iter().take(MOST_LABELS).map(|&i| self.label(i)));
        let more = columns.len() - labels.len();
        labels.extend((more > 0).then(|| format!("and {more} more")));
        labels.join(", ")
    }

    pub fn describe(&self) -> String {
        match self.header {
            Some(_) => {
                format!("the columns are {}", self.labels(&Vec::from_iter(0..self.names.len())))
            }
            None => format!("there are {} columns, and no row of known names", self.width()),
        }
    }

    /// From the column's name, or from a row of units.
    pub fn unit(&self, column: usize) -> Option<Unit> {
        self.units.get_or_init(|| self.find_units()).get(column)?.clone()
    }

    fn find_units(&self) -> Vec<Option<Unit>> {
        let from = self.header.unwrap_or(self.first_row.saturating_sub(2));
        let mut units = Vec::new();
        // A row of units counts for more than a name, which may only look like one.
        for at in (from..self.first_row).rev() {
            let cells = self.layout.separator.split_heading(&self.sample[at].1, self.width());
            let aligned = cells.len() == self.width()
                || self.header.is_some() && self.layout.separator != Separator::Blanks;
            units.resize(units.len().max(cells.len()), None);
            for (unit, cell) in
                units.iter_mut().zip(&cells).filter(|own| aligned && own.0.is_none())
            {
                let names =
                    Some(at) == self.header || self.header.is_none() && cell.contains(['(', '[']);
                *unit = Unit::parse(cell).or_else(|| heading::unit_in(cell).filter(|_| names));
            }
        }
        units
    }

    /// The power of ten of a column of ratios.
    pub fn scale(&self, column: usize) -> i32 {
        match self.unit(column).map(|unit| unit.measure) {
            Some(Measure::Ratio(power)) => power,
            _ => 0,
        }
    }

    /// Whether the first rows have no number there, as under "Remarks".
    pub fn is_text(&self, column: usize) -> bool {
        self.has_number.get_or_init(|| self.find_numbers()).get(column) != Some(&true)
    }

    fn find_numbers(&self) -> Vec<bool> {
        let mut found = Vec::new();
        for (_, line) in &self.sample[self.first_row..] {
            let cells = self.layout.separator.split(line);
            found.resize(found.len().max(cells.len()), false);
            for (found, cell) in found.iter_mut().zip(cells) {
                *found = *found || number::parse(cell).is_some();
            }
        }
        found
    }

    /// Passes each row's numbers in `columns` to `visit`, multiplied by ten to the given powers.
    pub fn read(
        mut self,
        columns: &[(usize, i32)],
        mut visit: impl FnMut(&[Number]),
    ) -> Result<()> {
        let names = self.header.map(|at| (self.sample[at].1.as_str(), self.names.len()));
        let heading = self.sample[..self.first_row].iter().map(|(_, line)| line.as_str());
        let mut rows = Rows::new(self.lines.path.clone(), &self.layout, heading, names, columns);
        for (number, line) in &self.sample[self.first_row..] {
            rows.read(*number, line)?.map(&mut visit);
        }
        let mut line = String::new();
        while self.lines.read(&mut line)? {
            rows.read(self.lines.number, &line)?.map(&mut visit);
        }
        rows.finish()
    }
}
