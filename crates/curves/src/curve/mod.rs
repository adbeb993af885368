//! A tensile curve, and how finely its numbers were printed.

mod columns;
mod loading;
mod names;

use crate::table::Number;
pub use columns::{Columns, Taken, open_table, stress_column};
pub use loading::Loading;
use std::ops::Range;
use std::path::Path;
use tdp_base::sample::range;
use tdp_base::{Result, ensure};

#[derive(Clone, Default)]
pub struct Curve {
    pub strain: Vec<f64>,
    pub stress: Vec<f64>,
    /// The coarsest step between two printable strains, and stresses.
    pub resolution: [f64; 2],
    /// For each row, whether it is known that nothing flowed on the way to it. May be empty.
    pub elastic: Vec<bool>,
    /// Whether the rows are the moments just before and just after each event.
    pub has_events: bool,
    /// Whether tdp wrote it.
    pub is_of_a_run: bool,
    /// Whether its signs have been changed.
    pub was_compressed: bool,
    pub taken: Taken,
}

/// Those of a run from event to event.
const EVENT_COLUMNS: [&str; 6] = ["increment", "time", "strain", "stress", "iterations", "event"];

/// How those of a run and of `tdp point` start.
const OWN_HEADERS: [&str; 2] =
    ["increment,time,strain,stress,iterations", "increment,strain,stress,mises"];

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
    /// The numbers count as printed with as few digits as give them exactly, so that those of a
    /// table have the same statistics whichever way they come.
    pub fn new(strain: &[f64], stress: &[f64]) -> Result<Self> {
        let [strains, stresses] = [strain.len(), stress.len()];
        ensure!(strains == stresses, "there are {strains} strains, and {stresses} stresses");
        let resolution = |name: &str, values: &[f64]| {
            let mut printing = Printing::UNSEEN;
            for (index, &value) in values.iter().enumerate() {
                ensure!(value.is_finite(), "the {name} at index {index} is {value}");
                printing.note(&Number::shortest(value));
            }
            Ok(printing.step())
        };
        Ok(Self {
            resolution: [resolution("strain", strain)?, resolution("stress", stress)?],
            strain: strain.into(),
            stress: stress.into(),
            taken: Taken::of_arrays(),
            ..Self::default()
        })
    }

    pub fn read(path: &Path, columns: &Columns) -> Result<Self> {
        let named = [&columns.strain, &columns.stress];
        let table = open_table(path, columns.sheet.as_deref(), &named)?;
        let taken = columns.choose(&table)?;
        let (mut curve, mut printing) = (Self::default(), [Printing::UNSEEN; 2]);
        curve.has_events = table.names == EVENT_COLUMNS;
        curve.is_of_a_run =
            OWN_HEADERS.iter().any(|start| table.names.join(",").starts_with(start));
        let mut wanted = vec![(taken.strain.index, taken.power), (taken.stress.index, 0)];
        wanted.extend(curve.has_events.then_some((EVENT_COLUMNS.len() - 1, 0)));
        let divisors = [taken.strain.divisor, taken.stress.divisor];
        table.read(&wanted, |row| {
            curve.elastic.extend(row.get(2).map(|event| event.value == 0.0));
            curve.strain.push(row[0].value / divisors[0]);
            curve.stress.push(row[1].value / divisors[1]);
            printing.iter_mut().zip(row).for_each(|(printing, number)| printing.note(number));
        })?;
        // A position, such as the grips' distance, has its zero far away.
        let ([low, high], first) = (range(curve.strain.iter().copied()), curve.strain.first());
        if let Some(&first) = first.filter(|first| first.abs() > high - low)
            && taken.strain.over.is_some()
        {
            curve.strain.iter_mut().for_each(|strain| *strain -= first);
        }
        curve.resolution = [0, 1].map(|i| printing[i].step() / divisors[i]);
        Ok(Self { taken, ..curve })
    }

    pub fn loading(&self) -> Loading<'_> {
        Loading::new(&self.strain, &self.stress)
    }

    /// Turns a compression test into a tensile one. Cycles through both sides stay as they are.
    pub fn make_tensile(&mut self) {
        let is_negative = |values: &[f64]| values.iter().sum::<f64>() < 0.0;
        if is_negative(&self.strain) && is_negative(&self.stress) && !self.loading().changes_sides()
        {
            self.was_compressed = true;
            self.strain.iter_mut().chain(&mut self.stress).for_each(|value| *value = -*value);
        }
    }

    /// Returns them as [`Self::points`] does.
    pub fn remove(&mut self, rows: Range<usize>) -> Vec<(f64, f64)> {
        if !self.elastic.is_empty() {
            self.elastic.drain(rows.clone());
        }
        let strain = self.strain.drain(rows.clone()).map(|strain| 100.0 * strain);
        strain.zip(self.stress.drain(rows)).collect()
    }

    /// With the strain in per cent, for plots.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        self.strain.iter().zip(&self.stress).map(|(strain, stress)| (100.0 * strain, *stress))
    }
}
