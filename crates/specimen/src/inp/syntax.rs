//! Writes numbers and lists within CalculiX's limits.

use tdp_base::text::{exact, round};

/// CalculiX cuts a number at this many characters, and says nothing.
pub const LONGEST_NUMBER: usize = 20;

/// Thirteen digits, a sign, a point and a three-digit exponent just fit.
pub fn real(value: f64) -> String {
    exact(round(value, 13))
}

/// Twelve ids a line, which keeps within the limits of 16 entries and 132 characters.
pub fn list(ids: impl Iterator<Item = usize>) -> String {
    let ids: Vec<String> = ids.map(|id| id.to_string()).collect();
    ids.chunks(12).map(|line| line.join(", ")).collect::<Vec<_>>().join(",\n") + "\n"
}

/// Eight a line, then a temperature. So after a full last line, the temperature needs one more.
pub fn constants(values: &[f64]) -> String {
    let mut cells: Vec<String> = values.iter().map(|&value| real(value)).collect();
    if cells.len().is_multiple_of(8) {
        cells.push("0".into());
    }
    cells.chunks(8).map(|line| line.join(", ") + "\n").collect()
}

/// A keyword line less these parameters, which are in capitals and have no blanks.
pub fn without_parameters(line: &str, names: &[&str]) -> String {
    let name = |part: &str| {
        part.split('=').next().unwrap_or_default().replace([' ', '\t'], "").to_uppercase()
    };
    let kept =
        line.split(',').filter(|part| !part.trim().is_empty() && !names.contains(&&*name(part)));
    kept.collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_fits_and_keeps_its_value() {
        for exponent in -300..300 {
            let value = -std::f64::consts::PI * 10f64.powi(exponent);
            let text = real(value);
            assert!(text.len() <= LONGEST_NUMBER, "{text}");
            assert!((text.parse::<f64>().unwrap() / value - 1.0).abs() < 1e-12);
        }
    }
}
