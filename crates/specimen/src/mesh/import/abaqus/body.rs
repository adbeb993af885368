//! The solids of one part, one instance or a whole model.

use super::frame::{Coordinates, Frame, point};
use super::notes::Notes;
use super::others::Others;
use super::{cells, types};
use crate::inp::input::{Card, Input};
use crate::mesh::grid::{Element, Mesh, Point};
use crate::mesh::import::solids::{Id, Solids};
use crate::mesh::kind::Kind;
use tdp_base::{Context, Result, ensure};

#[derive(Default)]
pub struct Body {
    pub mesh: Mesh,
    pub notes: Notes,
}

impl Body {
    pub fn read(input: &Input, cards: &[Card]) -> Result<Self> {
        let mut reader = Reader { input, solids: Solids::default(), notes: Notes::default() };
        let mut frame = Frame::default();
        // Nodes first, since they may follow their elements.
        for card in cards {
            match card.keyword.as_str() {
                "SYSTEM" => frame = Frame::of_system(input, card)?,
                "NODE" => reader.read_nodes(card, frame)?,
                _ => {}
            }
        }
        let mut others = Others::default();
        for card in cards.iter().filter(|card| card.keyword == "ELEMENT") {
            match element_type(card).with_context(|| input.place(&card.lines[0]))? {
                (name, Some(kind)) => reader.read_solids(card, &name, kind)?,
                (name, None) => others.read(card, name),
            }
        }
        let Reader { solids, mut notes, .. } = reader;
        let (defined, mesh) = (solids.node_count(), solids.finish());
        let used = mesh.points.len() + others.note(cards, &mesh, &mut notes);
        notes.unused_nodes = defined.saturating_sub(used);
        Ok(Self { mesh, notes })
    }

    pub fn append(&mut self, other: &Self, frame: Frame) {
        let (mesh, first) = (&other.mesh, self.mesh.points.len());
        self.mesh.points.extend(mesh.points.iter().map(|&point| frame.to_global(point)));
        self.mesh.node_ids.extend(&mesh.node_ids);
        self.mesh.elements.extend(mesh.elements.iter().map(|element| Element {
            nodes: element.nodes.iter().map(|node| first + node).collect(),
            ..*element
        }));
        self.notes.add(&other.notes);
    }
}

struct Reader<'a> {
    input: &'a Input,
    solids: Solids,
    notes: Notes,
}

impl Reader<'_> {
    fn read_nodes(&mut self, card: &Card, frame: Frame) -> Result<()> {
        let coordinates =
            Coordinates::of_nodes(card).with_context(|| self.input.place(&card.lines[0]))?;
        for line in card.data() {
            let (id, given) = node(&line.text).with_context(|| self.input.place(line))?;
            let position = frame.to_global(coordinates.to_rectangular(given));
            self.notes.moved_nodes += usize::from(self.solids.place_node(id, position));
        }
        Ok(())
    }

    fn read_solids(&mut self, card: &Card, name: &str, kind: &'static Kind) -> Result<()> {
        let (mut ids, mut count, mut lines) = (Vec::new(), 0, card.data());
        while let Some(first) = lines.next() {
            ids.clear();
            for line in std::iter::once(first).chain(&mut lines) {
                for cell in cells::split(&line.text) {
                    ids.push(cells::id(cell).with_context(|| self.input.place(line))?);
                }
                if ids.len() > kind.nodes() {
                    break;
                }
            }
            self.add_solid(name, kind, ids[0], &ids[1..])
                .with_context(|| self.input.place(first))?;
            count += 1;
        }
        if name != kind.name {
            self.notes.changed_types.add(&format!("{name} by {}", kind.name), count);
        }
        Ok(())
    }

    fn add_solid(&mut self, name: &str, kind: &'static Kind, id: Id, nodes: &[Id]) -> Result<()> {
        let count = kind.nodes();
        ensure!(nodes.len() == count, "element {id} does not have the {count} nodes of a {name}");
        self.solids.claim_element_id(id)?;
        if !self.solids.add_element(id, kind, nodes)? {
            self.notes.repeated_solids.add(name, 1);
        }
        Ok(())
    }
}

fn node(line: &str) -> Result<(Id, Point)> {
    let mut cells = cells::split(line);
    let id = cells::id(cells.next().unwrap_or_default())?;
    let values = cells.map(cells::real).collect::<Result<Vec<_>>>()?;
    // A shell's normal may follow. Anything else there is a sign of decimal commas.
    let is_normal = values.len() == 6 && point(&values, 3).amax() <= 1.0;
    ensure!(
        values.len() <= 3 || is_normal,
        "node {id} has {} coordinates; decimals need a point",
        values.len()
    );
    Ok((id, point(&values, 0)))
}

/// Its name, and our type if it is a solid.
fn element_type(card: &Card) -> Result<(String, Option<&'static Kind>)> {
    let name = card.abaqus_parameter("TYPE").filter(|name| !name.is_empty());
    let name = name.context("*ELEMENT needs TYPE=")?;
    cells::refuse_parameter(name)?;
    let name = name.replace(' ', "").to_uppercase();
    let kind = if card.data().next().is_some() { types::solid(&name)? } else { None };
    Ok((name, kind))
}
