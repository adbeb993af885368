//! The state variables that a deck presets. CalculiX reads only the first six of a card's first point.

use std::collections::BTreeMap;
use tdp_specimen::inp::input::{Card, Input};

fn cards(input: &Input) -> impl Iterator<Item = Card<'_>> {
    let is_of_state = |card: &Card| card.parameter("TYPE").as_deref() == Some("SOLUTION");
    input.cards("INITIALCONDITIONS").filter(is_of_state)
}

/// The first line that presets any other.
pub fn first_ignored(input: &Input) -> Option<String> {
    let mut lines = cards(input).flat_map(|card| card.data().enumerate());
    let presets = |&(i, line): &(usize, _)| {
        let read = if i == 0 { 8 } else { 0 };
        input.numbers(line).is_ok_and(|values| values.iter().skip(read).any(|&value| value != 0.0))
    };
    lines.find(presets).map(|(_, line)| input.place(line))
}

/// Variable 1, by the element's id and the point.
pub fn plastic_strain(input: &Input) -> BTreeMap<[usize; 2], f64> {
    let of_card = |card: Card| match *input.numbers(card.data().next()?).ok()? {
        [element, point, p, ..] => Some(([element as usize, point as usize], p)),
        _ => None,
    };
    cards(input).filter_map(of_card).collect()
}
