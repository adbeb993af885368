//! The cells of a data line, read more strictly than CalculiX does, which takes `1 0 0` for 100.

use crate::mesh::import::solids::Id;
use tdp_base::fortran;
use tdp_base::{Context, Result, ensure};

pub fn split(line: &str) -> impl Iterator<Item = &str> {
    line.trim_end_matches(|c: char| c == ',' || c.is_whitespace()).split(',').map(str::trim)
}

pub fn id(cell: &str) -> Result<Id> {
    refuse_parameter(cell)?;
    refuse_blanks(cell)?;
    cell.parse().ok().with_context(|| format!("{cell:?} is not the number of a node or an element"))
}

/// An empty cell is 0.
pub fn real(cell: &str) -> Result<f64> {
    refuse_parameter(cell)?;
    refuse_blanks(cell)?;
    let value = if cell.is_empty() { Some(0.0) } else { fortran::real(cell) };
    value.with_context(|| format!("{cell:?} is not a number"))
}

pub fn reals(line: &str) -> Result<Vec<f64>> {
    split(line).map(real).collect()
}

pub fn refuse_parameter(cell: &str) -> Result<()> {
    ensure!(!cell.starts_with('<'), "*PARAMETER is not supported; write the value of {cell}");
    Ok(())
}

fn refuse_blanks(cell: &str) -> Result<()> {
    let is_one = !cell.bytes().any(|byte| matches!(byte, b' ' | b'\t' | b';'));
    ensure!(is_one, "{cell:?} is not one number; put commas between numbers");
    Ok(())
}
