//! Finds the elements that a section makes a part of the structure.

use super::cells;
use crate::inp::input::Card;
use crate::mesh::import::solids::Id;
use std::collections::{BTreeMap, HashMap};

/// Removes every element that is in the set of a section, or in a set within it.
pub fn remove_sectioned<T>(cards: &[Card], elements: &mut BTreeMap<Id, T>) {
    let (mut sets, mut wanted) = (HashMap::<String, Vec<&Card>>::new(), Vec::new());
    for card in cards {
        match (card.keyword.as_str(), card.parameter("ELSET")) {
            ("ELSET" | "ELEMENT", Some(name)) => sets.entry(name).or_default().push(card),
            (keyword, Some(name)) if keyword.ends_with("SECTION") => wanted.push(name),
            _ => {}
        }
    }
    while let Some(name) = wanted.pop() {
        for card in sets.remove(&name).unwrap_or_default() {
            let is_range = card.abaqus_parameter("GENERATE").is_some();
            let listed = if card.keyword == "ELEMENT" { 1 } else { usize::MAX };
            for line in card.data() {
                if is_range {
                    remove_range(&line.text, elements);
                    continue;
                }
                for cell in cells::split(&line.text).take(listed) {
                    match cell.parse() {
                        Ok(id) => drop(elements.remove(&id)),
                        Err(_) => wanted.push(cell.replace([' ', '"'], "").to_uppercase()),
                    }
                }
            }
        }
    }
}

fn remove_range<T>(line: &str, elements: &mut BTreeMap<Id, T>) {
    let numbers: Vec<Id> = cells::split(line).map_while(|cell| cell.parse().ok()).collect();
    let [first, last, ..] = numbers[..] else { return };
    let step = numbers.get(2).map_or(1, |&step| step.max(1));
    let within = elements.range(first..=last.max(first)).map(|(&id, _)| id);
    for id in within.filter(|id| (id - first) % step == 0).collect::<Vec<_>>() {
        elements.remove(&id);
    }
}
