//! Abaqus's requests for output. tdp makes its own for the curve and the plastic strain.

use crate::inp::input::{Card, Input};
use tdp_base::Result;

/// They only tell Abaqus what to write, and CalculiX has nothing like them.
const UNWRITTEN: [&str; 5] =
    ["PREPRINT", "PRINT", "MONITOR", "ENERGYOUTPUT", "INCREMENTATIONOUTPUT"];

/// Fields go to CalculiX's `.frd` file if their variables are listed. Histories are left out.
pub fn translate(input: &mut Input) -> Result<()> {
    let is_off = |card: &Card| card.parameter("FREQUENCY").as_deref() == Some("0");
    let never_restarts =
        input.cards("RESTART").all(|card| is_off(&card) && card.parameter("READ").is_none());
    let mut is_left_out = false;
    input.rewrite(|_, card| {
        let [field, history] = ["FIELD", "HISTORY"].map(|name| card.parameter(name).is_some());
        let is_request = card.keyword.ends_with("OUTPUT") && card.keyword != "OUTPUT";
        is_left_out &= is_request;
        Ok(match &*card.keyword {
            "OUTPUT" if field || history => {
                is_left_out = history || is_off(card);
                let frequency = card.parameter("FREQUENCY").filter(|_| !is_left_out);
                Some(Vec::from_iter(
                    frequency.map(|count| card.head_with([format!("FREQUENCY={count}")])),
                ))
            }
            "RESTART" if never_restarts => Some(Vec::new()),
            keyword => (is_left_out || UNWRITTEN.contains(&keyword)).then(Vec::new),
        })
    })
}
