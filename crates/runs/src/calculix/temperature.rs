//! The constants of a material that has them for several temperatures.

use tdp_base::fortran;
use tdp_specimen::inp::input::Input;

/// Every temperature that the deck names; `None` if others are computed, scaled or read.
pub struct Temperatures(Option<Vec<f64>>);

impl Temperatures {
    pub fn of(input: &Input) -> Self {
        Self(given(input))
    }

    pub fn are_absent(&self) -> bool {
        self.0.as_ref().is_some_and(Vec::is_empty)
    }

    pub fn may_change(&self) -> bool {
        self.0.as_ref().is_none_or(|given| given.len() > 1)
    }

    /// `rows` has each temperature with its constants. `None` if they change in space or time.
    pub fn constants_in_force(&self, rows: &[(f64, Vec<f64>)]) -> Option<Vec<f64>> {
        let (first, last) = (rows.first()?, rows.last()?);
        let given = if rows.len() > 1 { self.0.as_deref()? } else { &[] };
        // CalculiX interpolates, and holds the ends.
        let at = |&temperature: &f64| match rows.iter().position(|row| row.0 > temperature) {
            None => last.1.clone(),
            Some(0) => first.1.clone(),
            Some(i) => {
                let [(low, below), (high, above)] = [&rows[i - 1], &rows[i]];
                let share = (temperature - low) / (high - low);
                below.iter().zip(above).map(|(a, b)| a + share * (b - a)).collect()
            }
        };
        let constants = given.first().map_or(first.1.clone(), at);
        given.iter().all(|temperature| at(temperature) == constants).then_some(constants)
    }
}

fn given(input: &Input) -> Option<Vec<f64>> {
    let mut temperatures = Vec::new();
    for card in input.all_cards() {
        if card.keyword.ends_with("TEMPERATURE-DISPLACEMENT") || card.keyword == "HEATTRANSFER" {
            return None;
        }
        let initial = card.keyword == "INITIALCONDITIONS"
            && card.parameter("TYPE").as_deref() == Some("TEMPERATURE");
        if initial || card.keyword == "TEMPERATURE" {
            let sources = ["AMPLITUDE", "FILE", "USER", "SUBMODEL"];
            if sources.iter().any(|name| card.parameter(name).is_some()) {
                return None;
            }
            for line in card.data() {
                temperatures.push(fortran::real(line.text.split(',').nth(1)?.trim())?);
            }
        }
    }
    temperatures.dedup();
    Some(temperatures)
}
