//! One cell as a number, however it is spelled.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    /// The power of ten of the last digit printed.
    pub last_place: i32,
    /// Significant digits printed.
    pub digits: i32,
    /// The decimal mark, if there is one.
    pub mark: Option<char>,
    /// As in 1,234 or 1.234, the mark might be a thousands separator.
    pub may_group: bool,
    pub per_cent: bool,
}

impl Number {
    /// As it is printed with the fewest digits that give it exactly.
    pub fn shortest(value: f64) -> Self {
        let unprinted =
            Self { value, last_place: 0, digits: 0, mark: None, may_group: false, per_cent: false };
        parse(&format!("{value:e}")).unwrap_or(unprinted)
    }
}

const GROUPING: [char; 5] = ['\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];

/// Takes decimal commas, Fortran's 1.0D-3 and 1.0-100, a Unicode minus, and a trailing %.
pub fn parse(cell: &str) -> Option<Number> {
    let (cell, per_cent) =
        cell.strip_suffix('%').map_or((cell, false), |rest| (rest.trim_end(), true));
    let body = cell.strip_prefix(['-', '+', '−', '–']).unwrap_or(cell);
    let negative = body.len() < cell.len() && !cell.starts_with('+');
    let (mantissa, exponent) = match tdp_base::fortran::split(body)? {
        (mantissa, "") => (mantissa, 0),
        (mantissa, exponent) => (mantissa, exponent.replace('−', "-").parse::<i16>().ok()?),
    };
    let is_mark = |c: char| c == '.' || c == ',';
    let last = mantissa.rfind(is_mark).map(|at| (at, char::from(mantissa.as_bytes()[at])));
    // A mark that occurs twice only groups.
    let last = last.filter(|&(at, mark)| !mantissa[..at].contains(mark));
    let (whole, fraction) =
        last.map_or((mantissa, ""), |(at, _)| (&mantissa[..at], &mantissa[at + 1..]));

    let mut text = [0u8; 64];
    let mut length = 0;
    let mut groups = 0;
    for group in whole.split(|c| is_mark(c) || c == ' ' || GROUPING.contains(&c)) {
        (groups == 0 || (group.len() == 3 && (1..=3 * groups).contains(&length))).then_some(())?;
        text.get_mut(length..length + group.len())?.copy_from_slice(group.as_bytes());
        (length, groups) = (length + group.len(), groups + 1);
    }
    text.get_mut(length..length + fraction.len())?.copy_from_slice(fraction.as_bytes());
    let digits = &text[..length + fraction.len()];
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).then_some(())?;

    let last_place = i32::from(exponent) - fraction.len() as i32 - 2 * i32::from(per_cent);
    let size: f64 = match body.parse() {
        Ok(plain) if !per_cent => plain,
        _ => format!("{}e{last_place}", std::str::from_utf8(digits).ok()?).parse().ok()?,
    };
    size.is_finite().then_some(Number {
        value: if negative { -size } else { size },
        last_place,
        digits: digits.iter().skip_while(|&&digit| digit == b'0').count() as i32,
        mark: last.map(|(_, mark)| mark),
        may_group: groups == 1
            && fraction.len() == 3
            && (1..=3).contains(&length)
            && text[0] != b'0'
            && mantissa == body,
        per_cent,
    })
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn spellings() {
        let good = [
            ("1.5", 1.5),
            ("-1,5", -1.5),
            ("+.5", 0.5),
            ("5.", 5.0),
            ("−2", -2.0),
            ("1.0D-3", 1e-3),
            ("1,5E+02", 150.0),
            ("1.000000-100", 1e-100),
            ("0.25 %", 0.0025),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1 234,5", 1234.5),
            ("1.234.567", 1234567.0),
            ("00259", 259.0),
        ];
        for (cell, value) in good {
            assert_eq!(parse(cell).map(|number| number.value), Some(value), "{cell}");
        }
        for cell in
            ["", "-", "nan", "inf", "1e999", "2024-01", "1.2.3", "12 MPa", "1 2", "e5", "****"]
        {
            assert_eq!(parse(cell), None, "{cell}");
        }
    }

    #[test]
    fn precision() {
        let number = parse("0.0012300e-2").unwrap();
        assert_eq!((number.last_place, number.digits), (-9, 5));
    }
}
