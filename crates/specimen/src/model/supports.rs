//! Abaqus's named supports and reference points, in CalculiX's terms.

use crate::inp::input::{Card, Input, Line};
use crate::mesh::kind::{Family, Kind};
use crate::mesh::sets::Listing;
use std::collections::HashSet;
use tdp_base::{Context, Result, ensure};

/// Each with the freedoms that it holds.
const NAMED: [(&str, &[u8]); 8] = [
    ("ENCASTRE", &[1, 2, 3, 4, 5, 6]),
    ("PINNED", &[1, 2, 3]),
    ("XSYMM", &[1, 5, 6]),
    ("YSYMM", &[2, 4, 6]),
    ("ZSYMM", &[3, 4, 5]),
    ("XASYMM", &[2, 3, 4]),
    ("YASYMM", &[1, 3, 5]),
    ("ZASYMM", &[1, 2, 6]),
];

/// Those that a cell names, by a number or a set. `None` if there is no such set.
pub fn nodes(listing: &Listing, cell: &str) -> Option<Vec<usize>> {
    cell.parse().ok().map(|id| vec![id]).or_else(|| listing.sets.get(cell).cloned())
}

pub fn translate(input: &mut Input, listing: &Listing) -> Result<()> {
    input.rewrite(|input, card| {
        with_numbered_points(card, listing).with_context(|| input.place(&card.lines[0]))
    })?;
    input.rewrite(|_, card| Ok(with_numbered_terms(card, listing)))?;
    let point = |card: Card| card.parameter("REFNODE")?.parse::<usize>().ok();
    let coupled = HashSet::<usize>::from_iter(input.cards("COUPLING").filter_map(point));
    let unturned = input.cards("RIGIDBODY").filter(|card| card.parameter("ROTNODE").is_none());
    let rigid = HashSet::<usize>::from_iter(unturned.filter_map(point));
    let kinds = input.cards("ELEMENT").filter_map(|card| Kind::named(&card.parameter("TYPE")?));
    let has_shells = kinds.into_iter().any(|kind| kind.family == Family::Structural);

    input.rewrite(|input, card| {
        if card.keyword != "BOUNDARY" {
            return Ok(None);
        }
        let (mut lines, mut has_named) = (vec![card.lines[0].clone()], false);
        for line in card.data() {
            let cells = line.cells();
            let named = NAMED.iter().find(|own| cells.get(1).is_some_and(|cell| cell == own.0));
            let numbered = cells.iter().skip(1).take(2).filter_map(|cell| cell.parse().ok());
            let last = named.into_iter().flat_map(|own| own.1.iter().copied()).chain(numbered).max();
            let held = nodes(listing, &cells[0]).filter(|_| matches!(last, Some(4..=6))).unwrap_or_default();
            ensure!(
                !held.iter().any(|node| rigid.contains(node)),
                "{}: in CalculiX a rigid body turns with a second node, its ROT NODE; give it one, and hold that node's freedoms 1 to 3",
                input.place(line)
            );
            let Some((_, freedoms)) = named else {
                lines.push(line.clone());
                continue;
            };
            // The nodes of a solid do not turn.
            let turns = has_shells || held.iter().any(|node| coupled.contains(node));
            let each = freedoms.iter().filter(|&&own| own <= 3 || turns);
            lines.extend(each.map(|own| line.rewritten(format!("{}, {own}, {own}", cells[0]))));
            has_named = true;
        }
        Ok(has_named.then_some(lines))
    })
}

/// Abaqus/CAE names a reference point by a set, and CalculiX takes only a number.
fn with_numbered_points(card: &Card, listing: &Listing) -> Result<Option<Vec<Line>>> {
    let is_set = |name: &str| {
        ["REFNODE", "ROTNODE"].contains(&name)
            && card.parameter(name).is_some_and(|own| own.parse::<usize>().is_err())
    };
    if !card.parameter_names().any(|name| is_set(&name)) {
        return Ok(None);
    }
    let each = card.parameters().map(|own| {
        let Some(name) = card.parameter(&own.name).filter(|_| is_set(&own.name)) else {
            return Ok(own.text.into());
        };
        let found = nodes(listing, &name).filter(|all| all.len() == 1);
        Ok(format!(
            "{}={}",
            own.name,
            found.with_context(|| format!("{name} must be a set of one node"))?[0]
        ))
    });
    Ok(Some([&[card.head_with(each.collect::<Result<Vec<_>>>()?)], &card.lines[1..]].concat()))
}

/// The same in an equation, whose first term alone may be a set in CalculiX.
fn with_numbered_terms(card: &Card, listing: &Listing) -> Option<Vec<Line>> {
    (card.keyword == "EQUATION").then_some(())?;
    let numbered = |line: &Line| {
        let mut cells = line.cells();
        for cell in cells.iter_mut().step_by(3) {
            if let Some([only]) =
                listing.sets.get(cell).map(Vec::as_slice).filter(|_| cell.parse::<usize>().is_err())
            {
                *cell = only.to_string();
            }
        }
        if cells == line.cells() { line.clone() } else { line.rewritten(cells.join(", ")) }
    };
    Some(card.lines.iter().map(numbered).collect())
}
