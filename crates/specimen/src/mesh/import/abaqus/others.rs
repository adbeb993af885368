//! The elements that are not solids, and which of them only mark a boundary.

use super::notes::Notes;
use super::{cells, sections, types};
use crate::inp::input::Card;
use crate::mesh::grid::Mesh;
use crate::mesh::import::solids::Id;
use crate::mesh::kind::Kind;
use std::collections::{BTreeMap, HashSet};

struct Other {
    /// An index into the names of types.
    of_type: usize,
    /// Its id, then its nodes. None for a cell such as `Bar-1.5`, the node of an instance.
    ids: Vec<Option<Id>>,
}

#[derive(Default)]
pub struct Others {
    types: Vec<String>,
    elements: Vec<Other>,
}

impl Others {
    pub fn read(&mut self, card: &Card, type_name: String) {
        let ends_in_comma = |text: &str| text.trim_end().ends_with(',');
        // A comma continues an element of unknown length, unless it ends every element.
        let commas_continue = card.data().last().is_some_and(|line| !ends_in_comma(&line.text));
        let nodes = Kind::named(&type_name).map(Kind::nodes);
        let (mut ids, mut lines) = (Vec::new(), card.data().peekable());
        while let Some(line) = lines.next() {
            ids.extend(cells::split(&line.text).map(|cell| cell.parse().ok()));
            let by_comma = commas_continue && ends_in_comma(&line.text);
            if lines.peek().is_none() || !nodes.map_or(by_comma, |nodes| ids.len() <= nodes) {
                self.elements
                    .push(Other { of_type: self.types.len(), ids: std::mem::take(&mut ids) });
            }
        }
        self.types.push(type_name);
    }

    /// Notes those that matter, and returns the count of nodes that only these elements use.
    pub fn note(&self, cards: &[Card], solids: &Mesh, notes: &mut Notes) -> usize {
        if self.elements.is_empty() {
            return 0;
        }
        let solid_nodes: HashSet<usize> = solids.node_ids.iter().copied().collect();
        let is_on_solid =
            |node: &Option<Id>| node.is_some_and(|id| solid_nodes.contains(&(id as usize)));
        let mut tags = BTreeMap::new();
        for (index, Other { of_type, ids }) in self.elements.iter().enumerate() {
            if let [Some(id), nodes @ ..] = &ids[..]
                && types::may_be_tag(&self.types[*of_type])
                && nodes.iter().all(is_on_solid)
            {
                tags.entry(*id).or_insert_with(Vec::new).push(index);
            }
        }
        sections::remove_sectioned(cards, &mut tags);
        let tags: HashSet<usize> = tags.into_values().flatten().collect();
        let mut own_nodes = HashSet::<Id>::new();
        for (_, other) in
            self.elements.iter().enumerate().filter(|(index, _)| !tags.contains(index))
        {
            notes.other_elements.add(&self.types[other.of_type], 1);
            own_nodes.extend(other.ids[1..].iter().filter(|node| !is_on_solid(node)).flatten());
        }
        own_nodes.len()
    }
}
