//! A deck's sets of nodes and of elements.

use super::inp::for_each_element;
use crate::inp::input::Input;
use std::collections::HashMap;
use tdp_base::Result;

/// The ids in each, by its name in capitals.
pub type Sets = HashMap<String, Vec<usize>>;

pub fn of_nodes(input: &Input) -> Result<Sets> {
    let (mut sets, mut last) = (Sets::new(), 0);
    for card in input.cards("NODE") {
        let ids = card.data().map(|line| Ok(input.numbers(line)?[0] as usize));
        let ids = ids.collect::<Result<Vec<_>>>()?;
        last = ids.iter().copied().fold(last, usize::max);
        if let Some(name) = card.parameter("NSET") {
            sets.entry(name).or_default().extend(ids);
        }
    }
    with_listed(input, "NSET", sets, last)
}

pub fn of_elements(input: &Input) -> Result<Sets> {
    let (mut sets, mut last) = (Sets::new(), 0);
    for_each_element(input, |card, _, ids| {
        last = last.max(ids[0]);
        if let Some(name) = card.parameter("ELSET") {
            sets.entry(name).or_default().push(ids[0]);
        }
        Ok(())
    })?;
    with_listed(input, "ELSET", sets, last)
}

/// `last` is the greatest id that there is.
fn with_listed(input: &Input, keyword: &str, mut sets: Sets, last: usize) -> Result<Sets> {
    for card in input.cards(keyword) {
        let mut members = Vec::new();
        for line in card.data() {
            if card.parameter("GENERATE").is_some() {
                let values = input.numbers(line)?;
                let [first, end, step] =
                    [0, 1, 2].map(|i| values.get(i).map_or(0, |&value| value as usize));
                members.extend((first..=end.min(last)).step_by(step.max(1)));
                continue;
            }
            for cell in
                line.text.split(',').map(|cell| cell.replace([' ', '\t'], "").to_uppercase())
            {
                match cell.parse() {
                    Ok(id) => members.push(id),
                    Err(_) => members.extend(sets.get(&cell).into_iter().flatten()),
                }
            }
        }
        sets.entry(card.parameter(keyword).unwrap_or_default()).or_default().extend(members);
    }
    Ok(sets)
}
