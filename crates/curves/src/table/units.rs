//! The units of a testing machine's columns, in any letter case.

const INCH: f64 = 25.4;
const POUND: f64 = 4.448_221_615_260_5;
const KILOPOND: f64 = 9.806_65;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// With its power of ten.
    Ratio(i32),
    /// In mm.
    Length(f64),
    /// In N.
    Force(f64),
    /// In MPa.
    Stress(f64),
    /// A time, a rate or the like, which is never a stress or a strain.
    Other,
}

const KNOWN: [(&str, Measure); 24] = [
    ("- 1 mm/mm m/m in/in cm/cm", Measure::Ratio(0)),
    ("% percent pct prozent pourcent", Measure::Ratio(-2)),
    ("‰ mm/m", Measure::Ratio(-3)),
    ("µε ue µm/m um/m µin/in microstrain µstrain ustrain", Measure::Ratio(-6)),
    ("mm", Measure::Length(1.0)),
    ("µm um micron microns", Measure::Length(1e-3)),
    ("cm", Measure::Length(10.0)),
    ("m", Measure::Length(1e3)),
    ("in inch inches", Measure::Length(INCH)),
    ("n newton", Measure::Force(1.0)),
    ("dan", Measure::Force(10.0)),
    ("kn", Measure::Force(1e3)),
    ("kgf kp kg", Measure::Force(KILOPOND)),
    ("lbf lb lbs", Measure::Force(POUND)),
    ("kip kips", Measure::Force(1e3 * POUND)),
    ("mpa n/mm2 mn/m2", Measure::Stress(1.0)),
    ("gpa kn/mm2", Measure::Stress(1e3)),
    ("kpa", Measure::Stress(1e-3)),
    ("pa n/m2", Measure::Stress(1e-6)),
    ("kgf/mm2", Measure::Stress(KILOPOND)),
    ("psi lbf/in2", Measure::Stress(POUND / (INCH * INCH))),
    ("ksi", Measure::Stress(1e3 * POUND / (INCH * INCH))),
    ("s sec ms min h °c", Measure::Other),
    ("1/s %/s %/min mm/s mm/min n/s kn/s mpa/s", Measure::Other),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// As it was written.
    pub text: String,
    pub measure: Measure,
}

impl Unit {
    /// If the text is a unit and nothing else, with or without brackets.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().trim_matches(['(', ')', '[', ']']).trim();
        let plain = spelling(text);
        let known = KNOWN.iter().find(|(names, _)| names.split(' ').any(|name| name == plain))?;
        Some(Self { text: text.into(), measure: known.1 })
    }

    pub fn is_imperial(&self) -> bool {
        [Measure::Length(INCH), Measure::Force(POUND), Measure::Force(1e3 * POUND)]
            .contains(&self.measure)
    }
}

fn spelling(text: &str) -> String {
    text.to_lowercase().replace('μ', "µ").replace('²', "2").replace([' ', '^'], "")
}

/// A length or an area that a user gives.
#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    /// In mm or mm².
    pub value: f64,
    pub has_unit: bool,
}

impl Size {
    /// With no unit of its own. `None` unless it is positive.
    pub fn plain(value: f64) -> Option<Self> {
        (1e-30..1e30).contains(&value).then_some(Self { value, has_unit: false })
    }

    pub fn length(text: &str) -> Result<Self, &'static str> {
        Self::parse(text, 1).ok_or("it must be a positive length, such as 20, 20mm or 2in")
    }

    pub fn area(text: &str) -> Result<Self, &'static str> {
        Self::parse(text, 2).ok_or("it must be a positive area, such as 8.9, 8.9mm2 or 0.1in2")
    }

    fn parse(text: &str, power: i32) -> Option<Self> {
        let text = spelling(text);
        let at = text.find(|c: char| c.is_alphabetic() && c != 'e').unwrap_or(text.len());
        let (number, unit) = text.split_at(at);
        let factor = match unit {
            "" => 1.0,
            _ => {
                match Unit::parse(unit.strip_suffix(if power == 2 { "2" } else { "" })?)?.measure {
                    Measure::Length(factor) => factor.powi(power),
                    _ => return None,
                }
            }
        };
        Some(Self {
            has_unit: !unit.is_empty(),
            ..Self::plain(number.parse::<f64>().ok()? * factor)?
        })
    }
}
