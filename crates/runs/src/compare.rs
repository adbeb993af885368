//! Checks a run's stress against a reference curve, increment by increment.

use crate::results::curve_file;
use std::collections::BTreeMap;
use std::path::Path;
use tdp_base::{Observer, Result, ensure};
use tdp_curves::curve::{open_table, stress_column};
use tdp_curves::table::Table;

#[derive(Clone, Default)]
pub struct Options {
    /// The reference's stress column, by name or 1-based number. By default: found by its name
    pub stress: Option<String>,
    /// The first increment to check. By default: the first that both have
    pub from: Option<usize>,
    /// The last increment to check. By default: the last that both have
    pub to: Option<usize>,
}

fn stresses_by_time(table: Table, stress: usize) -> Result<BTreeMap<usize, f64>> {
    let (columns, mut stresses) = ([(table.column("time")?, 0), (stress, 0)], BTreeMap::new());
    table.read(&columns, |row| {
        if row[0].value.fract() == 0.0 {
            stresses.insert(row[0].value as usize, row[1].value);
        }
    })?;
    Ok(stresses)
}

/// A run's own curve may take many increments in one row, and its time says how many.
fn read_reference(path: &Path, stress: &Option<String>) -> Result<BTreeMap<usize, f64>> {
    let table = open_table(path, None, &[stress])?;
    let column = stress_column(&table, stress)?;
    if table.names.starts_with(&["increment".into(), "time".into()]) {
        return stresses_by_time(table, column);
    }
    let mut stresses = Vec::new();
    table.read(&[(column, 0)], |row| stresses.push(row[0].value))?;
    Ok((1..).zip(stresses).collect())
}

/// Each increment that both have, with the magnitude of the difference. The run's time must count
/// the increments, and the reference is another run, or a table whose row n is increment n.
pub fn differences(
    run: &Path,
    reference: &Path,
    options: &Options,
    observer: &Observer,
) -> Result<Vec<(usize, f64)>> {
    let table = open_table(&curve_file(run), None, &[])?;
    let stress = table.column("stress")?;
    let ours = stresses_by_time(table, stress)?;
    let theirs = read_reference(&curve_file(reference), &options.stress)?;
    let [our_end, their_end] = [&ours, &theirs].map(|curve| curve.keys().last().map_or(0, |&n| n));
    if options.to.is_none() && our_end < their_end {
        observer
            .warn(format!("the run ends at increment {our_end}, and the reference at {their_end}"));
    }

    let difference = |n: usize| Some((ours.get(&n)? - theirs.get(&n)?).abs());
    for asked in [options.from, options.to].into_iter().flatten() {
        ensure!(difference(asked).is_some(), "increment {asked} is not in both curves");
    }
    let wanted = options.from.unwrap_or(1)..=options.to.unwrap_or(usize::MAX);
    let differences: Vec<(usize, f64)> = ours
        .keys()
        .filter(|n| wanted.contains(n))
        .filter_map(|&n| Some((n, difference(n)?)))
        .collect();
    ensure!(!differences.is_empty(), "the curves have no increment in common");
    Ok(differences)
}
