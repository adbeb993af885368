//! A tensile curve, and how finely its numbers were printed.

mod loading;

use crate::table::{Number, Table, heading::bare_name};
use anyhow::{Result, bail, ensure};
pub use loading::Loading;
use std::path::Path;

#[derive(clap::Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Columns")]
pub struct Columns {
    /// The strain column's name or 1-based number [default: found by its name]
    #[arg(long, value_name = "COLUMN")]
    pub strain: Option<String>,
    /// The stress column's name or 1-based number [default: found by its name]
    #[arg(long, value_name = "COLUMN")]
    pub stress: Option<String>,
    /// The strain is in per cent, though the file does not say so
    #[arg(long)]
    pub percent: bool,
}

#[derive(Default)]
pub struct Curve {
    pub strain: Vec<f64>,
    pub stress: Vec<f64>,
    /// The coarsest step between two printable strains, and stresses.
    pub resolution: [f64; 2],
    /// For each row, whether it is known that nothing flowed on the way to it. May be empty.
    pub elastic: Vec<bool>,
    /// Whether the rows are the moments just before and just after each event.
    pub has_events: bool,
}

/// Those of a run from event to event.
const EVENT_COLUMNS: [&str; 6] = ["increment", "time", "strain", "stress", "iterations", "event"];
const STRAIN: [&str; 8] = ["strain", "eps", "epsilon", "ε", "exx", "e11", "dehnung", "déformation"];
const STRESS: [&str; 8] = ["stress", "sig", "sigma", "σ", "sxx", "s11", "spannung", "contrainte"];

fn mentions(name: &str, words: &[&str]) -> bool {
    let name = bare_name(name);
    name.contains(words[0]) || name.split(' ').any(|word| words.contains(&word))
}

/// Opens a table whose header has a strain, a stress or one of the `named` columns.
pub fn open_table(path: &Path, named: &[&Option<String>]) -> Result<Table> {
    Table::open(path, 2, |cell| {
        let is_named =
            named.iter().copied().flatten().any(|name| bare_name(name) == bare_name(cell));
        is_named || mentions(cell, &STRAIN) || mentions(cell, &STRESS)
    })
}

fn find(table: &Table, given: &Option<String>, words: &[&str], of_two: usize) -> Result<usize> {
    let what = words[0];
    if let Some(given) = given {
        return table.column(given);
    }
    let hint = format!("{what} (--{what})");
    if let Some(column) = table.only(&hint, |name| bare_name(name) == what)? {
        return Ok(column);
    }
    match table.only(&hint, |name| mentions(name, words))? {
        Some(column) => Ok(column),
        None if table.width() == 2 && table.names.is_empty() => Ok(of_two),
        None => bail!(
            "{}: cannot tell which column is the {what}: {}. Pass --{what} with a name or a number",
            table.place(),
            table.describe()
        ),
    }
}

pub fn stress_column(table: &Table, given: &Option<String>) -> Result<usize> {
    find(table, given, &STRESS, 1)
}

/// A column has either a fixed number of decimals or of significant digits, and trailing zeros
/// may have been dropped. So the finest printing seen of each kind is the column's.
struct Printing {
    last_place: i32,
    digits: i32,
    first_place: i32,
}

impl Printing {
    const UNSEEN: Self = Self { last_place: 400, digits: 0, first_place: -400 };

    fn note(&mut self, number: &Number) {
        if number.digits > 0 {
            self.last_place = self.last_place.min(number.last_place);
            self.digits = self.digits.max(number.digits);
            self.first_place = self.first_place.max(number.last_place + number.digits);
        }
    }

    fn step(&self) -> f64 {
        if self.digits == 0 {
            0.0
        } else {
            10f64.powi(self.last_place.max(self.first_place - self.digits.min(15)))
        }
    }
}

impl Curve {
    pub fn read(path: &Path, columns: &Columns) -> Result<Self> {
        let table = open_table(path, &[&columns.strain, &columns.stress])?;
        let strain = find(&table, &columns.strain, &STRAIN, 0)?;
        let stress = stress_column(&table, &columns.stress)?;
        ensure!(
            strain != stress,
            "{}: strain and stress are both column {}",
            table.place(),
            strain + 1
        );
        let power = if columns.percent { -2 } else { table.scale(strain) };
        let (mut curve, mut printing) = (Self::default(), [Printing::UNSEEN; 2]);
        curve.has_events = table.names == EVENT_COLUMNS;
        let mut wanted = vec![(strain, power), (stress, 0)];
        wanted.extend(curve.has_events.then_some((EVENT_COLUMNS.len() - 1, 0)));
        table.read(&wanted, |row| {
            curve.elastic.extend(row.get(2).map(|event| event.value == 0.0));
            curve.strain.push(row[0].value);
            curve.stress.push(row[1].value);
            printing.iter_mut().zip(row).for_each(|(printing, number)| printing.note(number));
        })?;
        curve.resolution = printing.map(|printing| printing.step());
        Ok(curve)
    }

    pub fn loading(&self) -> Loading<'_> {
        Loading::new(&self.strain, &self.stress)
    }

    /// Turns a compression test into a tensile one. Cycles through both sides stay as they are.
    pub fn make_tensile(&mut self) {
        let is_negative = |values: &[f64]| values.iter().sum::<f64>() < 0.0;
        if is_negative(&self.strain) && is_negative(&self.stress) && !self.loading().changes_sides()
        {
            self.strain.iter_mut().chain(&mut self.stress).for_each(|value| *value = -*value);
        }
    }

    /// With the strain in per cent, for plots.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        self.strain.iter().zip(&self.stress).map(|(strain, stress)| (100.0 * strain, *stress))
    }
}
