//! Which columns give the strain and the stress, and how. Where that is a guess, it asks.

use super::names::{Role, role};
use crate::table::Table;
use crate::table::heading::{bare_name, unit_in};
use crate::table::units::{Measure, Size, Unit};
use serde::Serialize;
use std::path::Path;
use tdp_base::text::{Facts, exact, fact, round};
use tdp_base::{Result, bail, check, ensure};

#[derive(Clone, Default, PartialEq)]
pub struct Columns {
    /// The column of strain or travel, by name or 1-based number. By default: found by its name
    pub strain: Option<String>,
    /// The column of stress or force, by name or 1-based number. By default: found by its name
    pub stress: Option<String>,
    /// The strain is in per cent, though the file does not say so
    pub percent: bool,
    /// The section that divides a force: in mm², or with a unit, as in 0.1in2
    pub area: Option<Size>,
    /// The length that divides an elongation or a travel: in mm, or with a unit, as in 2in
    pub gauge_length: Option<Size>,
    /// A workbook's sheet, by name or 1-based number. By default: the only one with a curve
    pub sheet: Option<String>,
}

#[derive(Clone, Default, Serialize)]
pub struct Source {
    #[serde(skip)]
    pub index: usize,
    /// Of the numbers in the file.
    #[serde(skip)]
    pub divisor: f64,
    pub column: usize,
    name: Option<String>,
    unit: Option<String>,
    /// The gauge length in mm, or the area in mm².
    pub over: Option<f64>,
    #[serde(skip)]
    label: String,
}

#[derive(Clone, Default, Serialize)]
pub struct Taken {
    sheet: Option<String>,
    pub strain: Source,
    pub stress: Source,
    /// Of ten, for a strain in per cent or the like.
    #[serde(skip)]
    pub power: i32,
    /// The curve's unit of stress in MPa, if it is known.
    #[serde(skip)]
    pub megapascals: Option<f64>,
    /// The column of the machine's own travel, which may be the strain's.
    #[serde(skip)]
    pub travel: Option<usize>,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

impl Taken {
    /// For a curve that comes from no file.
    pub(super) fn of_arrays() -> Self {
        let source = |index: usize, name: &str| Source {
            index,
            divisor: 1.0,
            column: index + 1,
            name: Some(name.into()),
            label: format!("{} {name:?}", index + 1),
            ..Source::default()
        };
        Self { strain: source(0, "strain"), stress: source(1, "stress"), ..Self::default() }
    }

    pub fn facts(&self) -> Facts {
        let line = |source: &Source, unit: &str| {
            let over = source.over.map(|size| format!(", over {}{unit}", exact(round(size, 6))));
            format!("column {}{}", source.label, over.unwrap_or_default())
        };
        let is_converted = self.stress.over.is_some() && self.megapascals.is_some();
        let mut facts =
            Vec::from_iter(self.sheet.iter().map(|name| fact("Sheet", format!("{name:?}"))));
        let unit = |source: &Source, unit| if source.unit.is_some() { unit } else { "" };
        facts.push(fact("Strain", line(&self.strain, unit(&self.strain, " mm"))));
        let area = if is_converted { " mm², which gives MPa" } else { "" };
        facts.push(fact("Stress", line(&self.stress, area)));
        facts
    }

    pub fn is_from_travel(&self) -> bool {
        self.travel == Some(self.strain.index)
    }
}

/// Opens a table whose header has a known name, a name with a unit, or one of those `named`.
pub fn open_table(path: &Path, sheet: Option<&str>, named: &[&Option<String>]) -> Result<Table> {
    Table::open(path, sheet, 2, |cell| {
        let is_named =
            named.iter().copied().flatten().any(|name| bare_name(name) == bare_name(cell));
        let has_unit = Unit::parse(cell).is_none() && unit_in(cell).is_some();
        is_named || has_unit || role(cell).is_some()
    })
}

struct Column {
    index: usize,
    role: Option<Role>,
    unit: Option<Unit>,
}

impl Column {
    /// The unit counts for more than the name: Zwick's "Strain" may be in mm.
    fn new(table: &Table, index: usize) -> Self {
        let (named, unit) = (table.names.get(index).and_then(|name| role(name)), table.unit(index));
        let role = match (named, unit.as_ref().map(|unit| unit.measure)) {
            (Some(Role::Other), _) | (_, Some(Measure::Other)) => Some(Role::Other),
            (Some(Role::Stress | Role::Force), Some(Measure::Ratio(_) | Measure::Length(_))) => {
                Some(Role::Other)
            }
            (None, Some(Measure::Ratio(0))) | (_, None) => named,
            (_, Some(Measure::Ratio(_))) => Some(Role::Strain),
            (Some(Role::Strain | Role::Elongation), Some(Measure::Length(_))) => {
                Some(Role::Elongation)
            }
            (_, Some(Measure::Length(_))) => Some(Role::Travel),
            (_, Some(Measure::Force(_))) => Some(Role::Force),
            (_, Some(Measure::Stress(_))) => Some(Role::Stress),
        };
        Self { index, role, unit }
    }

    fn measure(&self) -> Option<Measure> {
        self.unit.as_ref().map(|unit| unit.measure)
    }

    fn source(&self, table: &Table, over: Option<Size>, factor: f64) -> Source {
        Source {
            index: self.index,
            divisor: over.map_or(1.0, |size| size.value / factor),
            column: self.index + 1,
            name: table.names.get(self.index).cloned(),
            unit: self.unit.as_ref().map(|unit| unit.text.clone()),
            over: over.map(|size| size.value),
            label: table.label(self.index),
        }
    }
}

fn having(table: &Table, role: Role) -> Vec<usize> {
    let all = (0..table.names.len()).filter(|&index| !table.is_text(index));
    all.filter(|&index| Column::new(table, index).role == Some(role)).collect()
}

/// The one column of the first of these roles that any has.
fn find(table: &Table, given: &Option<String>, what: &str, roles: &[Role]) -> Result<Column> {
    if let Some(given) = given {
        return Ok(Column::new(table, table.column(given)?));
    }
    let hint = format!("{what} (--{what})");
    for &role in roles {
        let mut found = having(table, role);
        let is_just_that = |&index: &usize| bare_name(&table.names[index]) == what;
        if found.iter().any(is_just_that) {
            found.retain(is_just_that);
        }
        if let Some(index) = table.one_of(&hint, &found)? {
            return Ok(Column::new(table, index));
        }
    }
    let in_place = Column::new(table, usize::from(what == "stress"));
    let is_nameless = table.names.iter().all(|name| role(name).is_none());
    ensure!(
        table.width() == 2 && is_nameless && in_place.role.is_none(),
        "{}: cannot tell which column is the {what}: {}. Pass --{what} with a name or a number",
        table.place(),
        table.describe()
    );
    Ok(in_place)
}

pub fn stress_column(table: &Table, given: &Option<String>) -> Result<usize> {
    Ok(find(table, given, "stress", &[Role::Stress])?.index)
}

impl Columns {
    pub(super) fn choose(&self, table: &Table) -> Result<Taken> {
        use Role::*;
        check::apart(("percent", self.percent), &[("gauge-length", self.gauge_length.is_some())])?;
        let of_strain = match self.gauge_length {
            Some(_) => [Elongation, Strain, Travel],
            None => [Strain, Elongation, Travel],
        };
        let of_stress = if self.area.is_some() { [Force, Stress] } else { [Stress, Force] };
        let strain = find(table, &self.strain, "strain", &of_strain)?;
        let stress = find(table, &self.stress, "stress", &of_stress)?;
        let place = table.place();
        ensure!(
            strain.index != stress.index,
            "{place}: strain and stress are both column {}",
            strain.index + 1
        );
        self.check_sizes(table, &strain, &stress)?;

        let mut warnings = Vec::new();
        let mut used = |size: Option<Size>, flag: &str, column: &Column, needs_none: bool| {
            warnings.extend((size.is_some() && needs_none).then(|| {
                format!("{flag} is not used, since column {} needs none", table.label(column.index))
            }));
            size.filter(|_| !needs_none)
        };
        let is_strain = matches!(strain.measure(), Some(Measure::Ratio(_)))
            || strain.role == Some(Strain) && self.strain.is_none();
        let is_stress = matches!(stress.measure(), Some(Measure::Stress(_)))
            || stress.role == Some(Stress) && self.stress.is_none();
        let length = used(self.gauge_length, "--gauge-length", &strain, is_strain);
        let area = used(self.area, "--area", &stress, is_stress);
        let (newtons, megapascals) = match stress.measure() {
            Some(Measure::Force(newtons)) => (newtons, area.map(|_| 1.0)),
            Some(Measure::Stress(megapascals)) => (1.0, Some(megapascals)),
            _ => (1.0, None),
        };
        let millimetres = match strain.measure() {
            Some(Measure::Length(millimetres)) => millimetres,
            _ => 1.0,
        };
        for (size, column, taken_as) in [(length, &strain, "mm"), (area, &stress, "N")] {
            warnings.extend((size.is_some() && column.unit.is_none()).then(|| {
                let label = table.label(column.index);
                format!("column {label} has no known unit; it is divided as it stands, which is right for {taken_as}")
            }));
        }
        if stress.role == Some(Force) && area.is_none() {
            warnings.push("without --area, every stress here is a force".into());
        }
        let travel = match having(table, Travel)[..] {
            _ if strain.role == Some(Travel) && length.is_some() => Some(strain.index),
            [only] => Some(only).filter(|&only| only != strain.index),
            _ => None,
        };
        Ok(Taken {
            sheet: table.sheet.clone(),
            power: if self.percent { -2 } else { table.scale(strain.index) },
            strain: strain.source(table, length, millimetres),
            stress: stress.source(table, area, newtons),
            megapascals,
            travel,
            warnings,
        })
    }

    /// Asks at once for all that is missing.
    fn check_sizes(&self, table: &Table, strain: &Column, stress: &Column) -> Result<()> {
        let is_length = matches!(strain.measure(), Some(Measure::Length(_)))
            || matches!(strain.role, Some(Role::Elongation | Role::Travel))
                && self.strain.is_none()
                && !self.percent;
        let is_force = stress.role == Some(Role::Force) && self.stress.is_none();
        let needs = [
            (is_force, self.area, stress, "a force", "--area", "0.1in2 or 64mm2"),
            (is_length, self.gauge_length, strain, "a length", "--gauge-length", "2in or 50mm"),
        ];
        let missing = needs.iter().filter_map(|&(is_needed, size, column, what, flag, example)| {
            let label = table.label(column.index);
            let is_imperial = column.unit.as_ref().is_some_and(Unit::is_imperial);
            match size {
                None if is_needed => Some(format!("column {label} is {what}, so give {flag}")),
                Some(Size { has_unit: false, .. }) if is_imperial => Some(format!(
                    "column {label} is not metric, so give {flag} a unit, as in {example}"
                )),
                _ => None,
            }
        });
        match &missing.collect::<Vec<_>>()[..] {
            [] => Ok(()),
            missing => bail!("{}: {}; {}", table.place(), missing.join("; "), table.describe()),
        }
    }
}
