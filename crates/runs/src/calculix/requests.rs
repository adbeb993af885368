//! The output requests that `tdp run` adds to its copy of a deck, for the curve and the bursts.

use super::frequency;
use super::output::Block;
use super::restart::step::{Request, Step};
use std::collections::{BTreeMap, HashSet};
use tdp_base::sample::range;
use tdp_specimen::detection::Layout;
use tdp_specimen::detection::loading::{LoadCell, Test};
use tdp_specimen::inp::input::Input;
use tdp_specimen::inp::syntax::list;
use tdp_specimen::mesh::{Mesh, Point};

/// The start of each added set's name.
pub const PREFIX: &str = "TDP_TAP_";

/// PEEQ prints state variable 1 alone, a sixteenth of SDV, but only in a deck with a `*PLASTIC`.
pub const UNUSED_PLASTIC: &str = "*MATERIAL, NAME=TDP_UNUSED\n*ELASTIC\n1, 0\n*PLASTIC\n1, 0\n";

/// By the ids of nodes and elements.
pub struct CurveRequests {
    pub axis: Point,
    /// Of the displacements, for the strain.
    pub weights: BTreeMap<usize, f64>,
    pub force: Force,
    /// From the sum that `force` gives to the stress.
    pub factor: f64,
}

pub enum Force {
    OnNodes(Vec<usize>),
    /// Each element's share of the gauge.
    InElements(BTreeMap<usize, f64>),
}

impl CurveRequests {
    pub fn new(mesh: &Mesh, Test { layout, load_cell }: &Test) -> Self {
        let gauge = &layout.gauge;
        let (force, factor) = match load_cell {
            LoadCell::Nodes(nodes, factor) => {
                (Force::OnNodes(nodes.iter().map(|&node| mesh.node_ids[node]).collect()), *factor)
            }
            LoadCell::MeanStress => {
                let shares =
                    mesh.elements.iter().map(|element| element.id).zip(gauge.shares.clone());
                (
                    Force::InElements(shares.filter(|(_, share)| *share > 0.0).collect()),
                    gauge.section,
                )
            }
        };
        let weights = gauge.weights.iter().map(|&(node, weight)| (mesh.node_ids[node], weight));
        Self {
            axis: layout.frame.axis,
            weights: weights.collect(),
            force,
            factor: factor / layout.section,
        }
    }
}

pub struct Requests {
    pub curve: Option<CurveRequests>,
    /// Those whose p is recorded.
    pub elements: Vec<usize>,
    /// Whether their slips are too, in the last step.
    pub slips: bool,
    /// Whether the deck's FREQUENCY and TIME POINTS stay as they are.
    pub keep_frequency: bool,
}

/// Where the user's requests of one kind, for nodes or for elements, were made. A step inherits the
/// last one's, unless it makes any of that kind.
#[derive(PartialEq)]
enum Made {
    /// They are not in force, as at a restart, and must be made again.
    Before,
    InThisStep,
    InAnEarlierStep,
}

pub fn set(kind: &str, name: &str, ids: impl Iterator<Item = usize>) -> String {
    format!("*{kind}, {kind}={name}\n{}", list(ids))
}

impl Requests {
    pub fn are_none(&self) -> bool {
        self.curve.is_none() && self.elements.is_empty()
    }

    pub fn reads(&self, block: Block) -> bool {
        match (block, self.curve.as_ref().map(|curve| &curve.force)) {
            (Block::PlasticStrain, _) => !self.elements.is_empty(),
            (Block::Slips, _) => self.slips,
            (Block::Displacement, force) => force.is_some(),
            (Block::Force, Some(Force::OnNodes(_)))
            | (Block::Stress, Some(Force::InElements(_))) => true,
            _ => false,
        }
    }

    /// The sets, the node requests, the element requests, and those of the last step alone.
    fn cards(&self, restart: Option<&Step>) -> [String; 4] {
        // A set of an earlier run's name would add to that one.
        let prefix = restart.map_or(PREFIX.into(), |step| format!("{PREFIX}{}_", step.number));
        let mut cards: [String; 4] = Default::default();
        let [nodes, elements, at_the_end] =
            [("NODE", "NSET", 1), ("EL", "ELSET", 2), ("EL", "ELSET", 3)];
        let mut print =
            |(keyword, kind, slot): (_, _, usize), name: &str, ids: Vec<usize>, rest: &str| {
                cards[0] += &set(kind, &format!("{prefix}{name}"), ids.into_iter());
                cards[slot] +=
                    &format!("*{keyword} PRINT, {kind}={prefix}{name}, GLOBAL=YES{rest}\n");
            };
        if let Some(CurveRequests { weights, force, .. }) = &self.curve {
            match force {
                Force::OnNodes(ids) => print(nodes, "PULLED", ids.clone(), ", TOTALS=ONLY\nRF"),
                Force::InElements(shares) => {
                    print(elements, "SECTION", shares.keys().copied().collect(), "\nS")
                }
            }
            print(nodes, "GAUGE", weights.keys().copied().collect(), "\nU");
        }
        if !self.elements.is_empty() {
            // A restart has no room for another material.
            let p = if restart.is_none_or(|step| step.has_plastic) { "\nPEEQ" } else { "\nSDV" };
            print(elements, "ELEMENTS", self.elements.clone(), p);
            if self.slips {
                print(at_the_end, "SLIPS", self.elements.clone(), "\nSDV");
            }
            cards[0] += if restart.is_none() { UNUSED_PLASTIC } else { "" };
        }
        cards
    }

    /// The deck as one file, with the requests added. `restart` is the step that it goes on from.
    pub fn deck(&self, input: &Input, restart: Option<&Step>) -> String {
        let [mut sets, nodes, elements, at_the_end] = self.cards(restart);
        let mut steps_left = input.cards("ENDSTEP").count();
        let mut users =
            [true, false].map(|of_nodes| (Made::Before, users_requests(restart, of_nodes)));
        // A restart goes on writing as before, but our copy of its file has lost the frequency.
        let mut writing = restart.map(|step| restart_card(step.writing.0)).unwrap_or_default();
        let (mut text, start_time) = (String::new(), restart.map_or(0.0, |step| step.time));
        for card in input.all_cards() {
            let changed = self.unthins().then(|| frequency::unthinned(input, &card, start_time));
            let copy = changed.flatten().unwrap_or_else(|| card.text());
            match card.keyword.as_str() {
                "STEP" => text += &std::mem::take(&mut sets),
                keyword @ ("NODEPRINT" | "ELPRINT") => {
                    let (made, cards) = &mut users[usize::from(keyword == "ELPRINT")];
                    if std::mem::replace(made, Made::InThisStep) != Made::InThisStep {
                        cards.clear();
                    }
                    *cards += &copy;
                }
                "RESTART" if card.parameter("READ").is_none() => writing.clear(),
                "ENDSTEP" => {
                    steps_left -= 1;
                    if steps_left == 0 && self.slips {
                        text += &at_the_end;
                        // That cancels those which the step would inherit.
                        if users[1].0 == Made::InAnEarlierStep {
                            users[1].0 = Made::Before;
                        }
                    }
                    text.extend(
                        users.iter().filter(|own| own.0 == Made::Before).map(|own| &*own.1),
                    );
                    text += &std::mem::take(&mut writing);
                    for ((made, _), ours) in users.iter_mut().zip([&nodes, &elements]) {
                        if std::mem::replace(made, Made::InAnEarlierStep) != Made::InAnEarlierStep {
                            text += ours;
                        }
                    }
                }
                _ => {}
            }
            text += &copy;
        }
        text
    }

    pub fn unthins(&self) -> bool {
        !self.keep_frequency && self.curve.is_some()
    }
}

/// Whether the run that wrote a restart file, if it was ours, took its strain over the same length.
pub fn had_this_gauge(step: &Step, mesh: &Mesh, layout: &Layout) -> bool {
    let is_gauge = |request: &&Request| request.set.starts_with(PREFIX) && request.variable == "U";
    let name = step.requests.iter().find(is_gauge).map(|request| format!("{}N", request.set));
    let Some((_, ids)) = step.sets.iter().find(|set| Some(&set.0) == name.as_ref()) else {
        return true;
    };
    let ids: HashSet<usize> = ids.iter().map(|&id| id as usize).collect();
    let along = |node: usize| mesh.points[node].dot(&layout.frame.axis);
    let before =
        range((0..mesh.points.len()).filter(|&n| ids.contains(&mesh.node_ids[n])).map(along));
    let now = range(layout.gauge.weights.iter().map(|&(node, _)| along(node)));
    (0..2).all(|end| (before[end] - now[end]).abs() <= 1e-6 * layout.length)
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

/// After `*RESTART, READ`, CalculiX has room for new sets only if the deck has this card too.
pub fn restart_card(frequency: i32) -> String {
    format!("*RESTART, WRITE, FREQUENCY={frequency}\n")
}
