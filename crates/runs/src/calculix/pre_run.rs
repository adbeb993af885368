//! The elastic pre-run: a short run before the real one, which shows how the deck loads its model.
//!
//! So supports, rigid bodies, couplings, springs, contact and amplitudes need not be understood:
//! CalculiX applies them, and prints every stress, force and displacement.

use super::diagnosis;
use super::frequency::timing;
use super::materials::UserMaterial;
use super::output::{Block, Converged, Tail, numbers, tensor};
use super::program::{JOB, Program};
use super::requests::{UNUSED_PLASTIC, restart_card, set};
use super::restart::Restart;
use super::restart::step::Step;
use std::collections::HashMap;
use std::path::Path;
use tdp::AnyLaw;
use tdp::nalgebra::Matrix3;
use tdp_base::text::round;
use tdp_base::{Context, Observer, Result, ensure};
use tdp_specimen::detection::loading::Response;
use tdp_specimen::inp::input::{Card, Input};
use tdp_specimen::inp::syntax::{constants, real, without_parameters};
use tdp_specimen::mesh::{Mesh, Point};

const PREFIX: &str = "TDP_TRY_";
const MOST_INCREMENTS: usize = 24;
/// The share of its step that an increment takes under an amplitude: no simple fraction, at which a cycle may be 0.
const SAMPLING: f64 = 0.1373;
/// What would strain a material beyond its elasticity.
const INELASTIC: [&str; 5] =
    ["PLASTIC", "CYCLICHARDENING", "CREEP", "DAMAGEINITIATION", "EXPANSION"];

pub struct PreRun<'a> {
    pub input: &'a Input,
    pub mesh: &'a Mesh,
    pub ours: &'a [UserMaterial],
    pub restart: Option<&'a Restart>,
    pub observer: &'a Observer,
}

pub struct Outcome {
    /// As in [`tdp_specimen::detection::loading::Model`].
    pub elastic: bool,
    pub responses: Vec<Response>,
    /// Each element's; 0 for one that is rigid or removed.
    pub volumes: Vec<f64>,
}

/// One increment's output.
#[derive(Default)]
struct State {
    displacements: Vec<Point>,
    forces: Vec<Point>,
    /// At each point, with its element's index.
    stresses: Vec<(usize, [f64; 6])>,
    volumes: Vec<(usize, f64)>,
}

impl PreRun<'_> {
    pub fn step(&self) -> Option<&Step> {
        self.restart?.step.as_ref()
    }

    /// Each step with elastic materials; failing that, or after a restart, the first two increments as they are.
    pub fn run(&self, solver: &Program) -> Result<Outcome> {
        if self.restart.is_none()
            && let (outcome, true) = self.attempt(solver, true)?
        {
            return Ok(outcome);
        }
        Ok(self.attempt(solver, false)?.0)
    }

    /// Returns too whether CalculiX finished.
    fn attempt(&self, solver: &Program, elastic: bool) -> Result<(Outcome, bool)> {
        let scratch = tdp_base::files::scratch()?;
        let folder = scratch.path();
        if let Some(restart) = self.restart {
            restart.copy_to(&folder.join(JOB).with_extension("rin"))?;
        }
        let child = solver.command(folder, &self.deck(elastic))?.spawn();
        let status = self.observer.wait_for(child.context("cannot start CalculiX")?)?;
        ensure!(!self.observer.asks_to_stop(), Interrupted: "interrupted before the run began");
        let outcome = self.read(folder, elastic).with_context(|| {
            format!("CalculiX's trial output in {} is cut short; is that disk full, or the size of files limited?", std::env::temp_dir().display())
        })?;
        if !elastic && outcome.responses.is_empty() {
            diagnosis::ensure_readable(folder)?;
        }
        let finished = status.success() && !outcome.responses.is_empty();
        Ok((outcome, finished))
    }

    fn deck(&self, elastic: bool) -> String {
        let Self { input, mesh, .. } = self;
        let mut sets = set("NSET", &format!("{PREFIX}NODES"), mesh.node_ids.iter().copied())
            + &set(
                "ELSET",
                &format!("{PREFIX}ELEMENTS"),
                mesh.elements.iter().map(|element| element.id),
            );
        // It makes CalculiX take increments.
        sets += if elastic { UNUSED_PLASTIC } else { "" };
        let mut requests = format!(
            "*NODE PRINT, NSET={PREFIX}NODES, GLOBAL=YES, FREQUENCY=1\nU, RF\n*EL PRINT, ELSET={PREFIX}ELEMENTS, GLOBAL=YES\nS, EVOL\n"
        );
        if self.restart.is_some() {
            requests += &restart_card(0);
        }
        let share = if input.cards("AMPLITUDE").next().is_some() { SAMPLING } else { 1.0 };
        let mut steps_left =
            if elastic { (MOST_INCREMENTS as f64 * share).min(12.0) as usize } else { 1 };
        let (mut text, mut material) = (String::new(), None);
        for card in input.all_cards().filter(|card| !is_output(card)) {
            match &*card.keyword {
                "STEP" if steps_left == 0 => break,
                "STEP" => {
                    steps_left -= 1;
                    let dropped: &[&str] = if elastic { &["INC", "NLGEOM"] } else { &["INC"] };
                    let line = without_parameters(&card.lines[0].text, dropped);
                    text += &format!(
                        "{}{line}, INC={}\n",
                        std::mem::take(&mut sets),
                        if elastic { 100 } else { 2 }
                    );
                    continue;
                }
                "ENDSTEP" => text += &std::mem::take(&mut requests),
                "MATERIAL" => {
                    material = self
                        .ours
                        .iter()
                        .find(|ours| card.parameter("NAME").as_ref() == Some(&ours.name));
                }
                _ => {}
            }
            let changed = elastic.then(|| self.made_elastic(&card, material, share)).flatten();
            text += &changed.unwrap_or_else(|| card.text());
        }
        text
    }

    /// `None` if the card stays. `material` is the one being defined, if it is ours.
    fn made_elastic(
        &self,
        card: &Card,
        material: Option<&UserMaterial>,
        share: f64,
    ) -> Option<String> {
        let kind = card.parameter("TYPE");
        if let Some([_, period, ..]) = timing(self.input, card) {
            let line = without_parameters(
                &card.lines[0].text,
                &["DIRECT", "EXPLICIT", "ALPHA", "CETOL", "RELATIVETOABSOLUTE"],
            );
            let (keyword, parameters) = line.split_at(line.find(',').unwrap_or(line.len()));
            let keyword = if card.keyword.ends_with("DISPLACEMENT") { keyword } else { "*STATIC" };
            let [first, period, least] = [share * period, period, 1e-4 * period].map(real);
            return Some(format!("{keyword}{parameters}\n{first}, {period}, {least}, {first}\n"));
        }
        match (&*card.keyword, material) {
            ("USERMATERIAL", Some(ours)) if kind.as_deref() != Some("THERMAL") => {
                Some(elastic_card(&ours.law()?))
            }
            ("INITIALCONDITIONS", _) => (kind.as_deref() != Some("TEMPERATURE")).then(String::new),
            ("DEPVAR" | "ELASTIC", Some(_)) | ("CONTROLS", _) => Some(String::new()),
            (keyword, _) => INELASTIC.contains(&keyword).then(String::new),
        }
    }

    fn read(&self, folder: &Path, elastic: bool) -> Option<Outcome> {
        let mesh = self.mesh;
        let nodes: HashMap<usize, usize> = mesh.node_ids.iter().copied().zip(0..).collect();
        let elements: HashMap<usize, usize> =
            mesh.elements.iter().map(|element| element.id).zip(0..).collect();
        let steps = Converged::all(folder).ok()?;
        let mut outcome =
            Outcome { elastic, responses: Vec::new(), volumes: vec![0.0; elements.len()] };
        let (mut dat, mut block) = (Tail::new(folder, "dat"), Block::Foreign);
        let (mut before, mut state, mut count) = (State::default(), State::default(), 0);
        loop {
            let line = dat.next().ok()?;
            let title =
                line.as_ref().map_or(Some(Block::Displacement), |line| Block::titled(line, PREFIX));
            if title == Some(Block::Displacement) && !state.displacements.is_empty() {
                (!state.volumes.is_empty() && !dat.ends_within_a_line()).then_some(())?;
                outcome.take(steps.get(count).map_or(1, |at| at.step), &before, &state);
                (before, count) = (std::mem::take(&mut state), count + 1);
            }
            let Some(line) = line.filter(|_| count < 2 * MOST_INCREMENTS) else {
                return Some(outcome);
            };
            match (title, block) {
                (Some(title), _) => block = title,
                _ if line.trim().is_empty() => {}
                (_, Block::Displacement | Block::Force) => {
                    // A run that diverges prints NaN, which the real one will report.
                    let Some([node, x, y, z]) = numbers(&line) else { return Some(outcome) };
                    let values = if block == Block::Force {
                        &mut state.forces
                    } else {
                        &mut state.displacements
                    };
                    values.resize(nodes.len(), Point::zeros());
                    values[*nodes.get(&(node as usize))?] = Point::new(x, y, z);
                }
                (_, Block::Stress) => {
                    let Some([element, _, stress @ ..]) = numbers::<8>(&line) else {
                        return Some(outcome);
                    };
                    state.stresses.push((*elements.get(&(element as usize))?, stress));
                }
                (_, Block::Volume) => {
                    let [element, volume] = numbers(&line)?;
                    state.volumes.push((*elements.get(&(element as usize))?, volume));
                }
                _ => {}
            }
        }
    }
}

impl Outcome {
    fn take(&mut self, step: usize, before: &State, state: &State) {
        for &(element, volume) in &state.volumes {
            self.volumes[element] = volume;
        }
        let rest = State::default();
        // Where elements came or went, the points do not pair up.
        let before = if before.stresses.len() == state.stresses.len() { before } else { &rest };
        let change = |now: &[Point], then: &[Point]| {
            now.iter()
                .enumerate()
                .map(|(i, value)| value - then.get(i).copied().unwrap_or_default())
                .collect()
        };
        let mut sums = vec![(Matrix3::zeros(), 0.0, 0.0_f64); self.volumes.len()];
        for (i, &(element, stress)) in state.stresses.iter().enumerate() {
            let stress =
                tensor(stress) - tensor(before.stresses.get(i).map_or([0.0; 6], |point| point.1));
            let square = 1.5 * stress.norm_squared() - 0.5 * stress.trace().powi(2);
            let sum = &mut sums[element];
            *sum = (sum.0 + stress, sum.1 + square.max(0.0), sum.2 + 1.0);
        }
        self.responses.push(Response {
            step,
            displacements: change(&state.displacements, &before.displacements),
            forces: change(&state.forces, &before.forces),
            stresses: sums
                .iter()
                .map(|(sum, square, n)| (sum / n.max(1.0), square / n.max(1.0)))
                .collect(),
        });
    }
}

fn elastic_card(law: &AnyLaw) -> String {
    match law {
        AnyLaw::Mises(material) => {
            let tdp::Parameters { young, poisson, .. } = material.parameters();
            format!("*ELASTIC\n{}, {}\n", real(young), real(poisson))
        }
        AnyLaw::Crystal(crystal) => {
            let stiffness = crystal.stiffness(&tdp::Slips::default());
            let upper = (0..6).flat_map(|j| (0..=j).map(move |i| round(stiffness[(i, j)], 9)));
            format!("*ELASTIC, TYPE=ANISO\n{}", constants(&Vec::from_iter(upper)))
        }
    }
}

fn is_output(card: &Card) -> bool {
    ["PRINT", "FILE", "OUTPUT"].iter().any(|end| card.keyword.ends_with(end))
        || card.keyword == "RESTART" && card.parameter("READ").is_none()
}
