//! A deck's sets of nodes and of elements.

use super::kind::Kind;
use crate::inp::input::{Card, Input, Line};
use std::collections::{BTreeSet, HashMap, HashSet};
use tdp_base::{Context, Result, ensure};

/// A few lines can list a large set beyond any memory.
const MOST_MEMBERS: usize = 100_000_000;
/// A line holds no more, so a longer element goes on in the next.
const CELLS: usize = 16;

/// The ids in each, once and in rising order, by its name in capitals.
pub type Sets = HashMap<String, Vec<usize>>;

#[derive(Default)]
pub struct Listing {
    pub sets: Sets,
    /// The sets that list some member more than once.
    pub repeating: HashSet<String>,
    /// Of every node, or every element.
    pub ids: BTreeSet<usize>,
    members: usize,
}

pub fn of_nodes(input: &Input) -> Result<Sets> {
    Ok(Listing::of_nodes(input)?.sets)
}

pub fn of_elements(input: &Input) -> Result<Sets> {
    Ok(Listing::of_elements(input)?.sets)
}

/// Each data line of `*NODE` or `*ELEMENT`, and whether it starts with the id of a new one.
pub fn rows<'a>(card: &Card<'a>) -> impl Iterator<Item = (&'a Line, bool)> + use<'a> {
    let kind = card.parameter("TYPE").and_then(|name| Kind::named(&name));
    let mut so_far = 0;
    card.data().map(move |line| {
        let (is_new, cells) =
            (so_far == 0, line.text.trim_end_matches([',', ' ']).split(',').count());
        so_far += cells;
        if kind.map_or(cells < CELLS, |kind| so_far > kind.nodes()) {
            so_far = 0;
        }
        (line, is_new)
    })
}

impl Listing {
    pub fn of_nodes(input: &Input) -> Result<Self> {
        Self::read(input, "NODE", "NSET")
    }

    pub fn of_elements(input: &Input) -> Result<Self> {
        Self::read(input, "ELEMENT", "ELSET")
    }

    fn read(input: &Input, member: &str, set: &str) -> Result<Self> {
        let mut listing = Self::default();
        for card in input.cards(member) {
            let id = |(line, _): (&Line, _)| {
                let first = line.rewritten(line.text.split(',').next().unwrap_or_default());
                Ok(input.numbers(&first)?[0] as usize)
            };
            let ids = rows(&card).filter(|row| row.1).map(id).collect::<Result<Vec<_>>>()?;
            listing.ids.extend(&ids);
            if let Some(name) = card.parameter(set) {
                listing.sets.entry(name).or_default().extend(ids);
            }
        }
        // A restart's earlier sets are not in the deck.
        let is_whole = input.restart().is_none();
        for card in input.cards(set) {
            let (name, is_range) =
                (card.parameter(set).unwrap_or_default(), card.parameter("GENERATE").is_some());
            listing.sets.entry(name.clone()).or_default();
            for line in card.data() {
                let members = match is_range {
                    true => Ok(listing.range(&input.numbers(line)?)),
                    false => listing.listed(line, &name, is_whole),
                };
                members
                    .and_then(|members| listing.add(&name, members))
                    .with_context(|| input.place(line))?;
            }
        }
        for (name, ids) in &mut listing.sets {
            let count = ids.len();
            ids.sort_unstable();
            ids.dedup();
            listing.repeating.extend((ids.len() < count).then(|| name.clone()));
        }
        Ok(listing)
    }

    /// Those that exist, of a line of `GENERATE`.
    fn range(&self, values: &[f64]) -> Vec<usize> {
        let [first, end, step] =
            [0, 1, 2].map(|i| values.get(i).map_or(0, |&value| value as usize));
        let within = self.ids.range(first..).take_while(|&&id| id <= end);
        within.copied().filter(|id| (id - first).is_multiple_of(step.max(1))).collect()
    }

    /// A set that lists itself gains nothing, as in CalculiX.
    fn listed(&self, line: &Line, own: &str, is_whole: bool) -> Result<Vec<usize>> {
        let mut members = Vec::new();
        for cell in line.cells().into_iter().filter(|cell| !cell.is_empty()) {
            match (cell.parse(), self.sets.get(&cell)) {
                (Ok(id), _) => members.push(id),
                _ if cell == own => {}
                (_, Some(set)) => {
                    self.has_room(members.len() + set.len())?;
                    members.extend(set);
                }
                _ => ensure!(!is_whole, "no set named {cell} has been defined before this one"),
            }
        }
        Ok(members)
    }

    fn has_room(&self, count: usize) -> Result<()> {
        ensure!(
            self.members + count <= MOST_MEMBERS,
            "the sets list over {MOST_MEMBERS} members in all, which is the limit"
        );
        Ok(())
    }

    fn add(&mut self, name: &str, members: Vec<usize>) -> Result<()> {
        self.has_room(members.len())?;
        self.members += members.len();
        self.sets.get_mut(name).into_iter().for_each(|set| set.extend(&members));
        Ok(())
    }
}
