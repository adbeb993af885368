//! Checks on options. Each names an option as the command's flag does.

use crate::{Result, bail};

/// An option's name, and its value if it was given.
pub type Given<'a> = (&'a str, Option<f64>);

pub fn positive(options: &[Given]) -> Result<()> {
    each(options, "positive", |value| value.is_finite() && value > 0.0)
}

pub fn finite(options: &[Given]) -> Result<()> {
    each(options, "a finite number", f64::is_finite)
}

fn each(options: &[Given], what: &str, holds: fn(f64) -> bool) -> Result<()> {
    match options.iter().find(|(_, value)| value.is_some_and(|value| !holds(value))) {
        Some((name, Some(value))) => bail!("--{name} is {value}; it must be {what}"),
        _ => Ok(()),
    }
}

/// Refuses the first option together with any of the others. Each comes with whether it was given.
pub fn apart((name, is_given): (&str, bool), others: &[(&str, bool)]) -> Result<()> {
    match others.iter().find(|other| is_given && other.1) {
        Some((other, _)) => bail!("--{name} cannot be used with --{other}"),
        None => Ok(()),
    }
}
