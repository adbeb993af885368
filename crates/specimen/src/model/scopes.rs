//! Each instance of a part has numbers and names of its own. This gives each one for the whole model.
//!
//! They stay as they are wherever no other scope has the same.

use super::references::{self, Thing};
use crate::inp::input::Card;
use crate::mesh::import::abaqus::frame::Frame;
use crate::mesh::import::abaqus::outline::Outline;
use crate::mesh::sets;
use std::collections::{HashMap, HashSet};
use tdp_base::{Result, bail, ensure};

pub struct Scope<'a> {
    /// Empty for the assembly and all that follows it.
    pub name: &'a str,
    pub cards: Vec<&'a Card<'a>>,
    pub frame: Frame,
    /// Added to the numbers of its nodes, and of its elements.
    pub shifts: [usize; 2],
    /// The least and the greatest of those, as it has them.
    spans: [Option<[usize; 2]>; 2],
    names: HashSet<(Thing, String)>,
}

pub struct Scopes<'a> {
    pub instances: Vec<Scope<'a>>,
    pub assembly: Scope<'a>,
    /// Of the assembly's own nodes, such as reference points, and of its elements.
    ids: [HashSet<usize>; 2],
    by_name: HashMap<&'a str, usize>,
    /// How many scopes define each name.
    owners: HashMap<(Thing, String), usize>,
}

fn ids<'a>(cards: &'a [&Card], member: &'a str) -> impl Iterator<Item = usize> {
    let rows =
        cards.iter().filter(move |card| card.keyword == member).flat_map(|card| sets::rows(card));
    rows.filter(|row| row.1)
        .filter_map(|(line, _)| line.text.split(',').next()?.trim().parse::<u32>().ok())
        .map(|id| id as usize)
}

impl<'a> Scopes<'a> {
    pub fn new(outline: &'a Outline<'a>) -> Result<Self> {
        let (mut greatest, mut owners) = ([0; 2], HashMap::new());
        let mut scope = |name, cards: Vec<&'a Card<'a>>, frame| {
            let spans = ["NODE", "ELEMENT"]
                .map(|member| Some([ids(&cards, member).min()?, ids(&cards, member).max()?]));
            let shifts = [0, 1].map(|i| {
                let Some([first, last]) = spans[i] else { return 0 };
                let shift = if first <= greatest[i] { greatest[i] } else { 0 };
                greatest[i] = last + shift;
                shift
            });
            let defined = |card: &&Card| {
                let (thing, parameter) = references::definition(card)?;
                Some((thing, card.parameter(parameter)?))
            };
            let names = HashSet::from_iter(cards.iter().filter_map(defined));
            names.iter().for_each(|name| *owners.entry(name.clone()).or_insert(0) += 1);
            Scope { name, cards, frame, shifts, spans, names }
        };
        let (mut instances, mut by_name) = (Vec::new(), HashMap::new());
        for own in &outline.instances {
            let is_new = by_name.insert(own.name.as_str(), instances.len()).is_none();
            ensure!(
                is_new && !own.name.is_empty(),
                "{}: each *INSTANCE needs a NAME= of its own",
                own.place
            );
            let cards = outline.parts[own.part].cards.iter().chain(&own.cards).collect();
            instances.push(scope(own.name.as_str(), cards, own.frame));
        }
        let assembly = scope("", outline.rest.iter().collect(), Frame::default());
        let ids = ["NODE", "ELEMENT"].map(|member| ids(&assembly.cards, member).collect());
        Ok(Self { instances, assembly, ids, by_name, owners })
    }

    pub fn instance(&self, name: &str) -> Option<&Scope<'a>> {
        self.by_name.get(name).map(|&index| &self.instances[index])
    }

    /// Whether any instance's numbers or names change.
    pub fn changes_instances(&self) -> bool {
        self.instances.iter().any(|own| own.shifts != [0; 2])
            || self.owners.values().any(|&count| count > 1)
    }

    /// What `text` means in that scope, as one of these things. A name that nothing has stays.
    pub fn resolve(&self, scope: &Scope, things: &[Thing], text: &str) -> Result<String> {
        let is_global = scope.name.is_empty();
        if let (Some(i), Ok(id)) =
            (things.iter().find_map(|own| own.numbering()), text.parse::<u32>())
        {
            let (id, example) = (id as usize, self.instances[0].name);
            let is_own = !is_global || self.ids[i].contains(&id);
            ensure!(
                is_own || self.instances.len() == 1,
                "say which instance {id} is in, as in {example}.{id}"
            );
            let owner = if is_own { scope } else { &self.instances[0] };
            let is_alone = self.instances.len() == 1 && self.ids[i].is_empty();
            ensure!(
                is_alone
                    || owner.spans[i].is_some_and(|[first, last]| (first..=last).contains(&id)),
                "the instance {} has no {} {id}",
                owner.name,
                ["node", "element"][i]
            );
            return Ok((id + owner.shifts[i]).to_string());
        }
        for own in [scope, &self.assembly] {
            if let Some(name) = self.defined(own, things, text) {
                return Ok(name);
            }
        }
        for (at, _) in text.match_indices('.') {
            let (Some(instance), inner) = (self.instance(&text[..at]), &text[at + 1..]) else {
                continue;
            };
            return match self.defined(instance, things, inner) {
                None if inner.parse::<u32>().is_err() => bail!(
                    "the instance {} has no {} named {inner}",
                    instance.name,
                    things[0].name()
                ),
                name => name.map_or_else(|| self.resolve(instance, things, inner), Ok),
            };
        }
        let count = things.iter().filter_map(|&thing| self.owners.get(&(thing, text.into()))).max();
        ensure!(
            count.is_none_or(|&count| count == 1),
            "several instances have a {text}; put the instance's name and a point before it"
        );
        Ok(text.into())
    }

    fn defined(&self, scope: &Scope, things: &[Thing], name: &str) -> Option<String> {
        let key = things
            .iter()
            .map(|&thing| (thing, name.to_owned()))
            .find(|key| scope.names.contains(key))?;
        let stays = scope.name.is_empty() || self.owners[&key] == 1;
        Some(if stays { key.1 } else { format!("{}.{name}", scope.name) })
    }
}
