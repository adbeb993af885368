//! Numbers as Fortran reads and prints them.

/// The mantissa and the exponent, which is empty if there is none. Its letter may be E or D, and
/// Fortran prints one of three digits with no letter.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let sign = usize::from(text.starts_with(['+', '-']));
    let Some(at) = text[sign..].find(['e', 'E', 'd', 'D', '+', '-']) else {
        return Some((text, ""));
    };
    let (mantissa, rest) = text.split_at(sign + at);
    if rest.starts_with(['+', '-']) {
        // So 2024-01 is no number.
        (rest.len() == 4 && mantissa.contains(['.', ','])).then_some((mantissa, rest))
    } else {
        (rest.len() > 1).then(|| (mantissa, &rest[1..]))
    }
}

/// A finite number. Blanks count for nothing.
pub fn real(text: &str) -> Option<f64> {
    let respelled = || {
        let text = text.replace([' ', '\t'], "");
        match split(&text)? {
            (mantissa, "") => mantissa.parse().ok(),
            (mantissa, exponent) => format!("{mantissa}e{exponent}").parse().ok(),
        }
    };
    text.parse().ok().or_else(respelled).filter(|value: &f64| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::real;

    #[test]
    fn spellings() {
        for (text, value) in
            [("2.d5", 2e5), ("-1.5-100", -1.5e-100), (" 1 0.", 10.0), ("+.5E+1", 5.0)]
        {
            assert_eq!(real(text), Some(value), "{text}");
        }
        for text in ["", "-", "NaN", "1e999", "1e", "2024-01", "1.5-10", "****"] {
            assert_eq!(real(text), None, "{text}");
        }
    }
}
