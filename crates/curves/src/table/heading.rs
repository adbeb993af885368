//! Column names, and the units in them.

use super::units::{Measure, Unit};

/// In bytes. A longer cell is prose, and the search for its unit would grow as its square.
const LONGEST_NAME: usize = 500;

/// Lower case, without a leading `[3]` or a trailing unit: `[4] Strain (%)` gives `strain`.
pub fn bare_name(cell: &str) -> String {
    let cell = match cell.split_once(']') {
        Some((index, rest)) if index.starts_with('[') && !rest.trim().is_empty() => rest,
        _ => cell,
    };
    let name = cell.split(['(', '[', '/', '%', ',']).next().unwrap_or_default().to_lowercase();
    let words: Vec<&str> = name
        .split(|c: char| c.is_whitespace() || c == '_' || c == '-')
        .filter(|word| !word.is_empty())
        .collect();
    let is_unit =
        |word: &str| ["in", "mpa", "gpa", "pa", "pct", "percent", "per", "cent"].contains(&word);
    let kept = words.iter().rposition(|word| !is_unit(word)).map_or(0, |last| last + 1);
    words[..kept].join(" ")
}

/// The unit in a name, as in "Force (kN)", "Kraft_N", "Strain / %" or "Weg in mm".
pub fn unit_in(name: &str) -> Option<Unit> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    let bracketed = name.split(['(', '[']).skip(1).filter_map(|rest| rest.split([')', ']']).next());
    let endings = name.match_indices([' ', '_', '/', ',']).filter_map(|(at, mark)| {
        let ending = &name[at + 1..];
        // As in "eps_m" and "Load in", these are more often no unit.
        let is_doubtful = ["m", "in", "s", "h"].contains(&&*ending.trim().to_lowercase());
        (mark == "/" || !is_doubtful).then_some(ending)
    });
    // "(1)" may number a column, and "-" join two words.
    let parts = bracketed.chain(endings).filter(|part| !["1", "-"].contains(&part.trim()));
    let words = name.split(|c: char| !c.is_alphabetic()).filter(|word| word.chars().count() > 2);
    let is_ratio = |unit: &Unit| matches!(unit.measure, Measure::Ratio(_));
    // Not that of a composition, as in "Al-5%Mg".
    let is_sign = |(at, _): (usize, &str)| {
        let before = name[..at].to_lowercase();
        let before = before.trim_end_matches([' ', '.']);
        let share = before.trim_end_matches("wt").trim_end_matches("at").trim_end();
        !share.ends_with(|c: char| c.is_ascii_digit())
    };
    let sign = name.match_indices('%').any(is_sign);
    (parts.filter_map(Unit::parse).next())
        .or_else(|| words.filter_map(Unit::parse).find(is_ratio))
        .or_else(|| Unit::parse("%").filter(|_| sign || name.to_lowercase().contains("per cent")))
}

#[cfg(test)]
mod tests {
    use super::{Measure::*, unit_in};

    #[test]
    fn units_are_found_however_they_are_set_off() {
        for (name, measure) in [
            ("Force (kN)", Some(Force(1e3))),
            ("KRAFT_N", Some(Force(1.0))),
            ("Längenänderung (fein)_mm", Some(Length(1.0))),
            ("Weg in µm", Some(Length(1e-3))),
            ("Extension (in)", Some(Length(25.4))),
            ("Strain mm/mm", Some(Ratio(0))),
            ("Strain / mm/m", Some(Ratio(-3))),
            ("[4] Strain 1 (%)", Some(Ratio(-2))),
            ("% strain", Some(Ratio(-2))),
            ("Percent strain", Some(Ratio(-2))),
            ("Spannung [N/mm²]", Some(Stress(1.0))),
            ("Strain rate (1/s)", Some(Other)),
            ("Strain Al-5%Mg", None),
            ("Strain Al-5wt.%Mg", None),
            ("eps_m", None),
        ] {
            assert_eq!(unit_in(name).map(|unit| unit.measure), measure, "{name}");
        }
    }
}
