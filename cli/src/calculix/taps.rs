//! The print requests that `tdp run` adds to its copy of a deck, so that any deck gives a curve.

use super::restart::step::{Request, Step};
use crate::inp::input::Input;
use crate::inp::syntax::list;
use crate::mesh::Mesh;
use crate::mesh::gauge::Gauge;
use anyhow::{Result, ensure};
use std::collections::HashMap;

/// The start of each added set's name.
pub const PREFIX: &str = "TDP_TAP_";

/// PEEQ prints state variable 1 alone, a sixteenth of SDV, but only in a deck with a `*PLASTIC`.
const UNLOCK_PEEQ: &str = "*MATERIAL, NAME=TDP_UNUSED\n*ELASTIC\n1, 0\n*PLASTIC\n1, 0\n";

pub enum Taps {
    /// The force on the end at the greatest x, the gauge's strain, and perhaps each element's p.
    Solid { gauge: Gauge, pulled: Vec<usize>, weights: HashMap<usize, f64>, elements: Vec<usize> },
    /// Shells, beams and plane elements: σxx and εxx averaged over the integration points.
    Average { elements: Vec<usize> },
    /// A deck that is no tensile test.
    Nothing,
}

impl Taps {
    /// `restart` is the step that the deck goes on from.
    pub fn new(
        input: &Input,
        restart: Option<&Step>,
        mesh: &Mesh,
        range: Option<[f64; 2]>,
        fields: bool,
    ) -> Result<Self> {
        if let Some(card) = input.cards("NSET").find(|card| card.lines[0].text.contains(PREFIX)) {
            anyhow::bail!(
                "{}: this is a run's own copy of a deck; run the original",
                input.place(&card.lines[0])
            );
        }
        // Their mode shapes and temperatures would pass for increments.
        let others = ["FREQUENCY", "COMPLEXFREQUENCY", "BUCKLE", "HEATTRANSFER"];
        if input.all_cards().any(|card| others.contains(&card.keyword.as_str())) {
            return Ok(Self::Nothing);
        }
        if mesh.dimension() < 3 {
            let mut elements: Vec<usize> =
                restart.iter().flat_map(|step| &step.elements).map(|element| element.0).collect();
            for line in input.cards("ELEMENT").flat_map(|card| card.data()) {
                elements.push(input.numbers(line)?[0] as usize);
            }
            return Ok(if elements.is_empty() {
                Self::Nothing
            } else {
                Self::Average { elements }
            });
        }
        let gauge = Gauge::new(mesh, range)?;
        if let Some(before) = restart.filter(|_| range.is_none()).and_then(earlier_gauge) {
            let mut now: Vec<usize> = gauge.weights.iter().map(|w| mesh.node_ids[w.0]).collect();
            now.sort_unstable();
            ensure!(
                now.into_iter().eq(before.iter().map(|&id| id as usize)),
                "the run that wrote the restart file had its own gauge; pass the same --gauge"
            );
        }
        let [_, pulled] = mesh.ends();
        Ok(Self::Solid {
            pulled: pulled.iter().map(|&node| mesh.node_ids[node]).collect(),
            weights: gauge
                .weights
                .iter()
                .map(|&(node, weight)| (mesh.node_ids[node], weight))
                .collect(),
            elements: mesh.elements.iter().filter(|_| fields).map(|element| element.id).collect(),
            gauge,
        })
    }

    pub fn records_fields(&self) -> bool {
        matches!(self, Self::Solid { elements, .. } if !elements.is_empty())
    }

    /// The sets, the node requests and the element requests.
    fn cards(&self, restart: Option<&Step>) -> [String; 3] {
        // A set of an earlier run's name would add to that one.
        let prefix = restart.map_or(PREFIX.into(), |step| format!("{PREFIX}{}_", step.number));
        let set = |kind: &str, name: &str, ids: &[usize]| {
            format!("*{kind}, {kind}={prefix}{name}\n{}", list(ids.iter().copied()))
        };
        let of_elements = |elements: &[usize], what: &str| match elements {
            [] => Default::default(),
            _ => (
                set("ELSET", "ELEMENTS", elements),
                format!("*EL PRINT, ELSET={prefix}ELEMENTS, GLOBAL=YES\n{what}\n"),
            ),
        };
        match self {
            Self::Solid { pulled, weights, elements, .. } => {
                let mut gauge: Vec<usize> = weights.keys().copied().collect();
                gauge.sort_unstable();
                // A restart has no room for another material.
                let p = if restart.is_none_or(|step| step.has_plastic) { "PEEQ" } else { "SDV" };
                let (element_set, element_request) = of_elements(elements, p);
                let unlock =
                    if elements.is_empty() || restart.is_some() { "" } else { UNLOCK_PEEQ };
                let nodes = format!(
                    "*NODE PRINT, NSET={prefix}PULLED, TOTALS=ONLY, GLOBAL=YES\nRF\n*NODE PRINT, NSET={prefix}GAUGE, GLOBAL=YES\nU\n"
                );
                [
                    set("NSET", "PULLED", pulled)
                        + &set("NSET", "GAUGE", &gauge)
                        + &element_set
                        + unlock,
                    nodes,
                    element_request,
                ]
            }
            Self::Average { elements } => {
                let (set, request) = of_elements(elements, "S, E");
                [set, String::new(), request]
            }
            Self::Nothing => Default::default(),
        }
    }

    /// The deck as one file, with the requests added.
    pub fn deck(&self, input: &Input, restart: Option<&Step>) -> String {
        let [mut sets, nodes, elements] = self.cards(restart);
        let mut inherited = [true, false].map(|of_nodes| users_requests(restart, of_nodes));
        let mut writing = restart.map(keep_writing).unwrap_or_default();
        // A step inherits the last one's requests of a kind, unless it makes any of that kind.
        let (mut text, mut renew) = (String::new(), [true; 2]);
        for card in input.all_cards() {
            match card.keyword.as_str() {
                "STEP" => text += &std::mem::take(&mut sets),
                "NODEPRINT" => (renew[0], inherited[0]) = (true, String::new()),
                "ELPRINT" => (renew[1], inherited[1]) = (true, String::new()),
                "RESTART" if card.parameter("READ").is_none() => writing.clear(),
                "ENDSTEP" => {
                    text +=
                        &(std::mem::take(&mut inherited).concat() + &std::mem::take(&mut writing));
                    for (request, needed) in
                        [&nodes, &elements].into_iter().zip(std::mem::take(&mut renew))
                    {
                        text += if needed { request } else { "" };
                    }
                }
                _ => {}
            }
            for line in card.lines {
                text += &line.text;
                text.push('\n');
            }
        }
        text
    }
}

/// The nodes from which the run that wrote a restart file took its strain.
fn earlier_gauge(step: &Step) -> Option<&[i32]> {
    let is_gauge = |request: &&Request| request.set.starts_with(PREFIX) && request.variable == "U";
    let name = format!("{}N", step.requests.iter().find(is_gauge)?.set);
    Some(&step.sets.iter().find(|set| set.0 == name)?.1)
}

/// The user's requests that a restart inherits. Ours would cancel them, so they are made again.
fn users_requests(restart: Option<&Step>, of_nodes: bool) -> String {
    let card = |request: &Request| {
        let keyword = if of_nodes { "*NODE PRINT, NSET" } else { "*EL PRINT, ELSET" };
        let totals = match request.totals {
            'T' => ", TOTALS=YES",
            'O' => ", TOTALS=ONLY",
            _ => "",
        };
        let global = if request.global { "YES" } else { "NO" };
        format!("{keyword}={}{totals}, GLOBAL={global}\n{}\n", request.set, request.variable)
    };
    (restart.iter().flat_map(|step| &step.requests))
        .filter(|request| request.of_nodes == of_nodes && !request.set.starts_with(PREFIX))
        .map(card)
        .collect()
}

/// A restart goes on writing as before, but our copy of its file has lost the frequency.
fn keep_writing(step: &Step) -> String {
    format!("*RESTART, WRITE, FREQUENCY={}\n", step.writing.0)
}
