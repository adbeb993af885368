//! The mesh of a deck as CalculiX takes it, which knows no parts or instances.

use super::build::Builder;
use super::grid::{Mesh, Point};
use super::kind::Kind;
use crate::inp::input::Input;
use crate::inp::syntax::{list, real};
use std::fmt::Write;
use tdp_base::{Context, Result};

/// Only the elements of the highest dimension.
pub fn read(input: &Input) -> Result<Mesh> {
    Ok(read_whole(input)?.highest_and(|_| false))
}

/// Springs, gaps and the like are left out.
pub fn read_whole(input: &Input) -> Result<Mesh> {
    let mut builder = Builder::default();
    for line in input.cards("NODE").flat_map(|card| card.data()) {
        let values = input.numbers(line)?;
        let position = Point::from_fn(|i, _| values.get(i + 1).copied().unwrap_or(0.0));
        builder.node(values[0] as usize, position);
    }
    for_each_element(input, |kind, ids| builder.element(ids[0], kind, &ids[1..]))?;
    Ok(builder.finish_with(|_| true))
}

/// Passes on each element's kind, and its id followed by those of its nodes.
fn for_each_element(
    input: &Input,
    mut take: impl FnMut(&'static Kind, &[usize]) -> Result<()>,
) -> Result<()> {
    for card in input.cards("ELEMENT") {
        let Some(kind) = card.parameter("TYPE").and_then(|name| Kind::named(&name)) else {
            continue;
        };
        let mut ids: Vec<usize> = Vec::new();
        let mut lines = card.data().peekable();
        while let Some(line) = lines.next() {
            ids.extend(input.numbers(line)?.iter().map(|&id| id as usize));
            if ids.len() > kind.nodes() || lines.peek().is_none() {
                take(kind, &ids).with_context(|| input.place(line))?;
                ids.clear();
            }
        }
    }
    Ok(())
}

/// With the sets NALL and EALL.
pub fn write(mesh: &Mesh) -> String {
    let mut text = String::from("*NODE, NSET=NALL\n");
    let mut order: Vec<usize> = (0..mesh.points.len()).collect();
    order.sort_by_key(|&i| mesh.node_ids[i]);
    for i in order {
        let p = mesh.points[i];
        let _ = writeln!(text, "{}, {}, {}, {}", mesh.node_ids[i], real(p.x), real(p.y), real(p.z));
    }
    for group in mesh.elements.chunk_by(|a, b| a.kind == b.kind) {
        let _ = writeln!(text, "*ELEMENT, TYPE={}, ELSET=EALL", group[0].kind.name);
        for element in group {
            let mut ids: Vec<usize> = element.nodes.iter().map(|&i| mesh.node_ids[i]).collect();
            element.kind.reorder(&mut ids);
            text += &list(std::iter::once(element.id).chain(ids));
        }
    }
    text
}
