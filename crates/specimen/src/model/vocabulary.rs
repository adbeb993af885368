//! The keywords and parameters that CalculiX 2.23 acts on. It passes over any other with a warning
//! in its log, and so solves another problem.
//!
//! `vocabulary.txt` has each keyword, with the starts of its parameters. Those after a bar only
//! name, print or state a default, and are left out.

use crate::inp::input::{Card, Input, Line, Parameter, squeeze};
use crate::mesh::kind::Kind;
use std::collections::BTreeSet;
use tdp_base::{Context, Result, bail, ensure};

/// How the names start of those that are no part of a mesh: springs and their like, those for heat
/// and for fluids, and a user's.
const OTHER_ELEMENTS: [&str; 6] = ["SPRING", "GAPUNI", "MASS", "D", "F3D", "U"];

struct Entry {
    /// With its blanks.
    name: &'static str,
    keyword: String,
    known: Vec<&'static str>,
    harmless: Vec<&'static str>,
}

fn entry(line: &'static str) -> Entry {
    let (name, parameters) = line.split_once(':').unwrap_or((line, ""));
    let (known, harmless) = parameters.split_once('|').unwrap_or((parameters, ""));
    let [known, harmless] = [known, harmless].map(|all| all.split_whitespace().collect());
    Entry { name, keyword: squeeze(name), known, harmless }
}

fn entries() -> Vec<Entry> {
    include_str!("vocabulary.txt").lines().map(entry).collect()
}

/// CalculiX reads only a keyword's first letters, and so PrePoMax writes `*Modal dynamics`.
pub fn make_singular(input: &mut Input) -> Result<()> {
    let entries = entries();
    input.rewrite(|_, card| {
        let entry = entries.iter().find(|own| card.keyword.strip_suffix('S') == Some(&own.keyword));
        Ok(entry.map(|entry| {
            let head = card.lines[0].text.replacen(card.name(), &format!("*{}", entry.name), 1);
            [&[card.lines[0].rewritten(head)], &card.lines[1..]].concat()
        }))
    })
}

/// Returns warnings.
pub fn check(input: &mut Input) -> Result<BTreeSet<String>> {
    let (entries, mut warnings) = (entries(), BTreeSet::new());
    input.rewrite(|input, card| {
        checked(card, &entries, &mut warnings).with_context(|| input.place(&card.lines[0]))
    })?;
    Ok(warnings)
}

fn checked(
    card: &Card,
    entries: &[Entry],
    warnings: &mut BTreeSet<String>,
) -> Result<Option<Vec<Line>>> {
    if card.keyword.is_empty() || card.keyword.starts_with("HEADING") {
        return Ok(None);
    }
    let Some(entry) = entries.iter().find(|entry| entry.keyword == card.keyword) else {
        // No result depends on what is printed.
        if card.is_request() {
            warnings
                .insert(format!("{} is left out, since CalculiX does not have it", card.name()));
            return Ok(Some(Vec::new()));
        }
        let distance = |entry: &&Entry| strsim::damerau_levenshtein(&entry.keyword, &card.keyword);
        let nearest = entries.iter().filter(|_| card.keyword.len() < 80).min_by_key(distance);
        match nearest.filter(|entry| distance(entry) <= (card.keyword.len() / 5).min(2)) {
            Some(entry) => {
                bail!("there is no keyword {}; did you mean *{}?", card.name(), entry.name)
            }
            None => bail!(
                "CalculiX has no {}, and would pass over it; remove it, or model that in another way",
                card.name()
            ),
        }
    };
    if let Some(name) = card.parameter("TYPE").filter(|_| card.keyword == "ELEMENT") {
        ensure!(
            Kind::named(&name).is_some()
                || OTHER_ELEMENTS.iter().any(|start| name.starts_with(start)),
            "CalculiX has no element {name}; choose one of its own, such as C3D8I, C3D10 or S8R"
        );
    }
    let is_among = |own: &Parameter, starts: &[&str]| {
        let text = squeeze(own.text);
        starts.iter().any(|start| text.starts_with(start))
    };
    let (kept, others): (Vec<_>, Vec<_>) =
        card.parameters().partition(|own| is_among(own, &entry.known));
    for unknown in others.iter().filter(|own| !is_among(own, &entry.harmless)) {
        if card.is_request() {
            warnings.insert(format!(
                "{} on *{} is left out, since CalculiX does not know it",
                unknown.name, entry.name
            ));
            continue;
        }
        let known = if entry.known.is_empty() { "none".into() } else { entry.known.join(", ") };
        bail!(
            "CalculiX would pass over {:?} on {}; remove it if it does not matter. The parameters there are: {known}",
            unknown.text.trim(),
            card.name()
        );
    }
    Ok((!others.is_empty()).then(|| {
        let head = card.head_with(kept.iter().map(|own| own.text.to_owned()));
        [&[head], &card.lines[1..]].concat()
    }))
}
