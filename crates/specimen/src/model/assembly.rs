//! Abaqus's parts and instances as one flat model, which is all that CalculiX knows.

use super::references::{self, Data, Thing};
use super::scopes::{Scope, Scopes};
use crate::inp::input::{Card, Input, Line, squeeze};
use crate::inp::syntax::real;
use crate::mesh::import::abaqus::frame::{Frame, point};
use crate::mesh::import::abaqus::outline;
use crate::mesh::sets;
use tdp_base::{Context, Result, ensure};

const WRAPPERS: [&str; 4] = ["PART", "ENDPART", "ASSEMBLY", "ENDASSEMBLY"];
/// They hold no direction or place but those of their nodes.
const MOVABLE: [&str; 9] = [
    "",
    "NODE",
    "ELEMENT",
    "NSET",
    "ELSET",
    "SURFACE",
    "SOLIDSECTION",
    "SHELLSECTION",
    "MEMBRANESECTION",
];
/// A few lines can repeat a part beyond any memory.
const MOST_LINES: usize = 20_000_000;
const FLAT: &str =
    "have Abaqus/CAE write the deck without parts and assemblies (Model, Edit Attributes)";

/// Returns warnings.
pub fn flatten(input: &mut Input) -> Result<Vec<String>> {
    if input.cards("INSTANCE").next().is_none() {
        // Neper, for one, writes a part and no assembly.
        if let Some(second) = input.cards("PART").nth(1) {
            tdp_base::bail!(
                "{}: this is a second *PART, and the deck has no *INSTANCE",
                input.place(&second.lines[0])
            );
        }
        input.rewrite(|_, card| Ok(WRAPPERS.contains(&&*card.keyword).then(Vec::new)))?;
        return Ok(Vec::new());
    }
    let outline = outline::read(input)?;
    let sizes = Vec::from_iter(
        outline
            .parts
            .iter()
            .map(|part| part.cards.iter().map(|card| card.lines.len()).sum::<usize>()),
    );
    ensure!(
        outline.instances.iter().map(|own| sizes[own.part]).sum::<usize>() <= MOST_LINES,
        "{}: its instances have over {MOST_LINES} lines, which is the limit",
        input.files[0].display()
    );
    let scopes = Scopes::new(&outline)?;
    let (mut lines, renames) = (Vec::new(), scopes.changes_instances());
    for scope in scopes.instances.iter().chain([&scopes.assembly]) {
        for card in &scope.cards {
            let flattener = Flattener { input, scopes: &scopes, scope, card };
            lines.push(flattener.head(renames).with_context(|| input.place(&card.lines[0]))?);
            flattener.data(&mut lines)?;
        }
    }
    let mut warnings = Vec::new();
    if let Some(moved) = scopes.instances.iter().find(|own| own.shifts != [0; 2]) {
        warnings.push(format!(
            "instances share numbers, so from {} on, their nodes and elements are numbered after those before; mesh.inp has the new numbers",
            moved.name
        ));
    }
    input.replace(lines);
    Ok(warnings)
}

struct Flattener<'a> {
    input: &'a Input,
    scopes: &'a Scopes<'a>,
    scope: &'a Scope<'a>,
    card: &'a Card<'a>,
}

impl Flattener<'_> {
    fn head(&self, renames: bool) -> Result<Line> {
        let Self { scopes, scope, card, .. } = self;
        let can_move = MOVABLE.contains(&&*card.keyword) && card.parameter("ORIENTATION").is_none();
        ensure!(
            can_move || scope.frame == Frame::default(),
            "tdp cannot move this {} with the instance {}; {FLAT}",
            card.name(),
            scope.name
        );
        let is_mesh = ["NODE", "ELEMENT"].contains(&&*card.keyword);
        let is_unread = !is_mesh && matches!(references::in_data(card), Data::Unknown);
        let is_shifted = renames || scope.shifts != [0; 2];
        ensure!(
            !(is_unread && is_shifted && card.data().next().is_some()),
            "tdp cannot tell which instance the numbers and names of {} are in; {FLAT}",
            card.name()
        );
        if card.keyword.is_empty() {
            return Ok(card.lines[0].clone());
        }
        let each = card.parameters().filter(|own| own.name != "INSTANCE").map(|own| {
            let Some(thing) = references::in_parameter(card, &own.name) else {
                return Ok(own.text.into());
            };
            Ok(format!("{}={}", own.name, scopes.resolve(scope, &[thing], &squeeze(own.value))?))
        });
        Ok(card.head_with(each.collect::<Result<Vec<_>>>()?))
    }

    fn data(&self, lines: &mut Vec<Line>) -> Result<()> {
        let Self { input, scopes, card, .. } = self;
        let scope = match card.parameter("INSTANCE") {
            Some(name) => scopes.instance(&name).with_context(|| {
                format!("{}: no *INSTANCE is named {name}", input.place(&card.lines[0]))
            })?,
            None => self.scope,
        };
        let data = references::in_data(card);
        for (line, is_new) in sets::rows(card) {
            let things = |index: usize, count: usize| match (&*card.keyword, index) {
                ("ELEMENT", 0) if is_new => &[Thing::Element][..],
                ("NODE", 0) | ("ELEMENT", _) => &[Thing::Node],
                _ => data.at(index, count),
            };
            let given = line.cells();
            let mut cells = given.clone();
            for (index, cell) in cells.iter_mut().enumerate().filter(|own| !own.1.is_empty()) {
                if let things @ [_, ..] = things(index, given.len()) {
                    *cell =
                        scopes.resolve(scope, things, cell).with_context(|| input.place(line))?;
                }
            }
            if card.keyword == "NODE" && scope.frame != Frame::default() {
                let position = scope.frame.to_global(point(&input.numbers(line)?, 1));
                cells.splice(1.., position.iter().map(|&x| real(x)));
            }
            let stays = cells == given && !line.text.contains('"');
            lines.push(if stays { line.clone() } else { line.rewritten(cells.join(", ")) });
        }
        Ok(())
    }
}
