//! Sorts the cards of a file into its parts, its instances and the rest.

use super::frame::Frame;
use crate::inp::input::{Card, Input};
use crate::mesh::sets;
use std::collections::HashMap;
use tdp_base::{Context, Result, bail, ensure};

/// A few lines can repeat a part beyond any memory.
const MOST_ELEMENTS: usize = 20_000_000;
const MOST_NODES: usize = 100_000_000;

pub struct Part<'a> {
    pub name: String,
    pub cards: Vec<Card<'a>>,
}

pub struct Instance<'a> {
    pub name: String,
    pub place: String,
    /// An index into the parts.
    pub part: usize,
    pub frame: Frame,
    /// They hold the mesh if the part has none.
    pub cards: Vec<Card<'a>>,
}

/// Each list of cards has numbers of its own for nodes and elements.
#[derive(Default)]
pub struct Outline<'a> {
    pub parts: Vec<Part<'a>>,
    pub instances: Vec<Instance<'a>>,
    /// The assembly's own cards, or all of them in a file with no parts.
    pub rest: Vec<Card<'a>>,
}

pub fn read(input: &Input) -> Result<Outline<'_>> {
    let (mut outline, mut cards) = (Outline::default(), input.all_cards());
    let (mut part_named, mut instances) = (HashMap::new(), Vec::new());
    let (mut open_assembly, mut has_system) = (None, false);
    while let Some(card) = cards.next() {
        let place = || input.place(&card.lines[0]);
        match card.keyword.as_str() {
            "PART" | "INSTANCE" if has_system => bail!(
                "{}: a *SYSTEM from outside is still in force here; move it inside, or reset it",
                place()
            ),
            "PART" => {
                let name = card.abaqus_parameter("NAME").unwrap_or_default().to_owned();
                let earlier = part_named.insert(name.to_uppercase(), outline.parts.len());
                ensure!(earlier.is_none(), "{}: two parts are named {name:?}", place());
                outline.parts.push(Part { name, cards: inside(input, &card, &mut cards)? });
            }
            "INSTANCE" => instances.push((inside(input, &card, &mut cards)?, card)),
            "ASSEMBLY" => open_assembly = Some(place()),
            "ENDASSEMBLY" => open_assembly = None,
            "ENDPART" | "ENDINSTANCE" => bail!("{}: this ends what did not begin", place()),
            keyword => {
                if keyword == "SYSTEM" {
                    has_system = Frame::of_system(input, &card)? != Frame::default();
                }
                outline.rest.push(card);
            }
        }
    }
    if let Some(place) = open_assembly {
        bail!("{place}: this *ASSEMBLY has no *END ASSEMBLY; was the file cut short?");
    }
    let count = |part: &Part, keyword: &str| -> usize {
        let cards = part.cards.iter().filter(|card| card.keyword == keyword);
        cards.map(|card| sets::rows(card).filter(|row| row.1).count()).sum()
    };
    let sizes = Vec::from_iter(
        outline.parts.iter().map(|part| ["ELEMENT", "NODE"].map(|own| count(part, own))),
    );
    let mut placed = [0; 2];
    for (cards, card) in instances {
        let place = input.place(&card.lines[0]);
        let name = card.abaqus_parameter("PART").with_context(|| {
            format!("{place}: *INSTANCE needs PART=; one from an earlier analysis cannot be read")
        })?;
        let &part = (part_named.get(&name.to_uppercase()))
            .with_context(|| format!("{place}: no *PART is named {name:?}"))?;
        placed = [0, 1].map(|i| placed[i] + sizes[part][i]);
        ensure!(
            placed[0] <= MOST_ELEMENTS && placed[1] <= MOST_NODES,
            "{place}: the instances have over {MOST_ELEMENTS} elements or {MOST_NODES} nodes, which is the limit"
        );
        let frame = Frame::of_instance(input, &card)?;
        outline.instances.push(Instance {
            name: card.parameter("NAME").unwrap_or_default(),
            place,
            part,
            frame,
            cards,
        });
    }
    Ok(outline)
}

/// The cards up to the end of the part or instance that `opening` begins.
fn inside<'a>(
    input: &Input,
    opening: &Card,
    cards: &mut impl Iterator<Item = Card<'a>>,
) -> Result<Vec<Card<'a>>> {
    let (name, mut inside) = (&opening.keyword, Vec::new());
    for card in cards {
        match card.keyword.as_str() {
            keyword if keyword.strip_prefix("END") == Some(name) => return Ok(inside),
            "PART" | "INSTANCE" | "ASSEMBLY" => break,
            _ => inside.push(card),
        }
    }
    bail!(
        "{}: this *{name} has no *END {name}; was the file cut short?",
        input.place(&opening.lines[0])
    )
}
