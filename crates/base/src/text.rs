//! Numbers and text for people to read, and the checks on numbers that they type.

/// Rounded to `digits` significant digits.
pub fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The shortest text that reads back as `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

pub fn short(value: f64) -> String {
    exact(round(value, 4))
}

/// Labelled lines, for the terminal or a page.
pub type Facts = Vec<(String, String)>;

pub fn fact(label: &str, value: impl Into<String>) -> (String, String) {
    (label.to_owned(), value.into())
}

pub fn aligned(facts: &Facts) -> String {
    let width = facts.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    facts
        .iter()
        .map(|(label, value)| format!("{label:width$}  {value}"))
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn to_csv(rows: impl IntoIterator<Item = Vec<String>>) -> crate::Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.into_iter().try_for_each(|row| writer.write_record(row))?;
    Ok(String::from_utf8(writer.into_inner().map_err(|error| error.into_error())?)?)
}

pub fn finite(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or("it must be a finite number, with a decimal point")
}
