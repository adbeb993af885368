use crate::curve::{open_table, stress_column};
use crate::results::curve_file;
use crate::table::Table;
use crate::text::{exact, positive, print, round, warn};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// A run's folder; its time must count the increments, as in the decks of `tdp deck`
    run: PathBuf,
    /// Another run, or a table whose row n has the stress after increment n
    reference: PathBuf,
    /// The reference's stress column, by name or 1-based number [default: found by its name]
    #[arg(long, value_name = "COLUMN")]
    stress: Option<String>,
    /// The first increment to check [default: the first that both have]
    #[arg(long)]
    from: Option<usize>,
    /// The last increment to check [default: the last that both have]
    #[arg(long)]
    to: Option<usize>,
    /// The largest difference that passes
    #[arg(long, default_value_t = 1e-3, value_parser = positive)]
    tolerance: f64,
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
fn reference(path: &Path, stress: &Option<String>) -> Result<BTreeMap<usize, f64>> {
    let table = open_table(path, None, &[stress])?;
    let column = stress_column(&table, stress)?;
    if table.names.starts_with(&["increment".into(), "time".into()]) {
        return stresses_by_time(table, column);
    }
    let mut stresses = Vec::new();
    table.read(&[(column, 0)], |row| stresses.push(row[0].value))?;
    Ok((1..).zip(stresses).collect())
}

pub fn main(options: &Options) -> Result<()> {
    let table = open_table(&curve_file(&options.run), None, &[])?;
    let stress = table.column("stress")?;
    let ours = stresses_by_time(table, stress)?;
    let theirs = reference(&curve_file(&options.reference), &options.stress)?;
    let [our_end, their_end] = [&ours, &theirs].map(|curve| curve.keys().last().map_or(0, |&n| n));
    if options.to.is_none() && our_end < their_end {
        warn(format!("the run ends at increment {our_end}, and the reference at {their_end}"));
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
    let first = differences.first().context("the curves have no increment in common")?.0;
    let agreeing =
        differences.iter().take_while(|(_, difference)| *difference <= options.tolerance).count();
    if let Some((last, _)) = differences[..agreeing].last() {
        let largest = differences[..agreeing].iter().map(|pair| pair.1).fold(0.0, f64::max);
        print(format!(
            "{agreeing} increments, from {first} to {last}, agree within {}",
            exact(round(largest, 2))
        ));
    }
    match differences.get(agreeing) {
        Some((increment, difference)) => anyhow::bail!(
            "at increment {increment} the stresses differ by {}, which is over {}",
            exact(round(*difference, 3)),
            exact(options.tolerance)
        ),
        None => Ok(()),
    }
}
