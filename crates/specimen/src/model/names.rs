//! Every name that a deck uses must be defined. CalculiX finds that out only at the step that has it.

use super::references::{self, Data, Thing};
use crate::inp::input::{Input, squeeze};
use crate::mesh::sets::Listing;
use std::collections::{BTreeSet, HashSet};
use tdp_base::{Context, Result, bail};

/// `listings` are of the nodes and of the elements.
pub fn check(input: &Input, listings: &[Listing; 2]) -> Result<()> {
    // A restart's names are in its file.
    if input.restart().is_some() {
        return Ok(());
    }
    let defined = HashSet::<_>::from_iter(input.all_cards().filter_map(|card| {
        let (thing, parameter) = references::definition(&card)?;
        Some((thing, card.parameter(parameter)?))
    }));
    let exists = |things: &[Thing], name: String| -> Result<()> {
        match (things.iter().find_map(|own| own.numbering()), name.parse()) {
            (Some(i), Ok(id)) if listings[i].ids.contains(&id) => Ok(()),
            (Some(i), Ok(id)) => bail!("there is no {} {id}", ["node", "element"][i]),
            _ if things.iter().any(|&thing| defined.contains(&(thing, name.clone()))) => Ok(()),
            (None, _) => bail!("there is no {} named {name}", things[0].name()),
            _ => bail!("there is no {} {name}", things[0].name()),
        }
    };
    for card in input.all_cards() {
        let own = references::definition(&card).map(|own| own.1);
        for parameter in card.parameters().filter(|parameter| own != Some(&parameter.name)) {
            if let Some(thing) = references::in_parameter(&card, &parameter.name) {
                exists(&[thing], squeeze(parameter.value))
                    .with_context(|| input.place(&card.lines[0]))?;
            }
        }
        let data = references::in_data(&card);
        // A set's own names have been checked, and it may list numbers that nothing has.
        if matches!(data, Data::Nothing | Data::Unknown)
            || ["NSET", "ELSET"].contains(&&*card.keyword)
        {
            continue;
        }
        for line in card.data() {
            let cells = line.cells();
            let count = cells.len();
            for (index, cell) in cells.into_iter().enumerate().filter(|own| !own.1.is_empty()) {
                if let things @ [_, ..] = data.at(index, count) {
                    exists(things, cell).with_context(|| input.place(line))?;
                }
            }
        }
    }
    Ok(())
}

/// CalculiX loads a member as often as its set lists it, and Abaqus and FEniCSx do so once.
/// Returns warnings.
pub fn load_each_once(input: &mut Input, listings: &[Listing; 2]) -> Result<BTreeSet<String>> {
    let mut warnings = BTreeSet::new();
    input.rewrite(|_, card| {
        let (listing, member) = match &*card.keyword {
            "CLOAD" => (&listings[0], "node"),
            "DLOAD" => (&listings[1], "element"),
            _ => return Ok(None),
        };
        let (mut lines, mut has_changed) = (vec![card.lines[0].clone()], false);
        for line in card.data() {
            let cells = line.cells();
            // A load on the volume is given to a set as a whole, and so only once.
            let is_each = member == "node" || cells.get(1).is_some_and(|label| label.starts_with('P'));
            if !(is_each && listing.repeating.contains(&cells[0])) {
                lines.push(line.clone());
                continue;
            }
            warnings.insert(format!(
                "the set {} lists some {member}s more than once; each is loaded once, as in Abaqus, where CalculiX alone would load it each time",
                cells[0]
            ));
            let rest = cells[1..].join(", ");
            lines.extend(listing.sets[&cells[0]].iter().map(|id| line.rewritten(format!("{id}, {rest}"))));
            has_changed = true;
        }
        Ok(has_changed.then_some(lines))
    })?;
    Ok(warnings)
}
