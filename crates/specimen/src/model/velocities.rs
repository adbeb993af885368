//! A prescribed velocity as the displacement that it reaches at the end of each step. CalculiX has
//! none, and would take its value for a displacement.

use super::supports::nodes;
use crate::inp::input::{Card, Input, Line};
use crate::inp::syntax::real;
use crate::mesh::sets::Listing;
use std::collections::BTreeMap;
use tdp_base::{Context, Result, ensure, fortran};

const INSTEAD: &str = "prescribe the displacement instead";

/// A node, and a freedom from 1.
type Freedom = (usize, u8);

#[derive(Default)]
struct Motion {
    /// Where each prescribed one is at the start of this step, if that is known.
    start: BTreeMap<Freedom, Option<f64>>,
    /// Where this step's own cards put it.
    end: BTreeMap<Freedom, Option<f64>>,
    /// They hold in later steps too.
    velocities: BTreeMap<Freedom, (f64, Line)>,
    steps: usize,
    is_ramped: bool,
    /// Of a static step.
    period: Option<f64>,
    has_had_a_card: bool,
}

fn is_velocity(card: &Card) -> bool {
    card.keyword == "BOUNDARY" && card.parameter("TYPE").as_deref() == Some("VELOCITY")
}

pub fn translate(input: &mut Input, listing: &Listing) -> Result<()> {
    if !input.all_cards().any(|card| is_velocity(&card)) {
        return Ok(());
    }
    let is_restart = input.restart().is_some();
    let mut motion = Motion { steps: usize::from(is_restart), ..Motion::default() };
    input.rewrite(|input, card| {
        match &*card.keyword {
            "STEP" => {
                motion.is_ramped = card.parameter("AMPLITUDE").is_none_or(|own| own == "RAMP");
                (motion.period, motion.has_had_a_card) = (None, false);
            }
            "STATIC" => {
                let given = card.data().next().map(|line| input.numbers(line)).transpose()?;
                motion.period = given
                    .and_then(|own| own.get(1).copied())
                    .filter(|&own| own > 0.0)
                    .or(Some(1.0));
            }
            "BOUNDARY" => {
                motion.read(input, card, listing)?;
                return Ok(is_velocity(card).then(|| vec![card.head_without(&["TYPE"])]));
            }
            "ENDSTEP" => return motion.end_step(input, card).map(Some),
            _ => {}
        }
        Ok(None)
    })
}

impl Motion {
    fn read(&mut self, input: &Input, card: &Card, listing: &Listing) -> Result<()> {
        let is_plain = card.parameter_names().all(|name| ["OP", "TYPE"].contains(&&*name));
        ensure!(
            is_plain || !is_velocity(card),
            "{}: tdp takes only a constant velocity; {INSTEAD}",
            input.place(&card.lines[0])
        );
        // CalculiX heeds it only on a step's first card, and Abaqus wants it on all.
        if !std::mem::replace(&mut self.has_had_a_card, true)
            && card.parameter("OP").as_deref() == Some("NEW")
        {
            self.velocities.clear();
            self.end = self.start.keys().map(|&freedom| (freedom, None)).collect();
        }
        for line in card.data() {
            let (cells, place) = (line.cells(), || input.place(line));
            let cell = |i: usize| cells.get(i).filter(|cell| !cell.is_empty());
            let freedom = |cell: Option<&String>| cell.and_then(|cell| cell.parse::<u8>().ok());
            let range = freedom(cell(1)).zip(freedom(cell(2).or(cell(1))));
            let given = range.zip(cell(3).map_or(Some(0.0), |cell| fortran::real(cell)));
            let ((first, last), value) =
                given.with_context(|| format!("{}: it needs freedoms and a value", place()))?;
            let all = nodes(listing, &cells[0])
                .with_context(|| format!("{}: there is no node set {}", place(), cells[0]))?;
            for freedom in
                all.into_iter().flat_map(|node| (first..=last).map(move |own| (node, own)))
            {
                if is_velocity(card) {
                    self.velocities.insert(freedom, (value, line.clone()));
                } else {
                    self.velocities.remove(&freedom);
                    self.end.insert(freedom, Some(value).filter(|_| is_plain));
                }
            }
        }
        Ok(())
    }

    /// The cards that end the step.
    fn end_step(&mut self, input: &Input, card: &Card) -> Result<Vec<Line>> {
        let mut lines = Vec::from_iter(
            self.velocities.values().take(1).map(|own| own.1.rewritten("*BOUNDARY")),
        );
        for (freedom @ (node, own), (velocity, line)) in &self.velocities {
            let refusal = |why: &str| format!("{}: {why}; {INSTEAD}", input.place(line));
            let period = self.period.filter(|_| self.is_ramped);
            let period = period.with_context(|| {
                refusal("tdp takes a velocity only in static steps that ramp their loads")
            })?;
            let start = if self.steps == 0 {
                Some(0.0)
            } else {
                self.start.get(freedom).copied().flatten()
            };
            let start = start.with_context(|| {
                refusal("the deck does not tell where this node is when its velocity starts")
            })?;
            let end = start + velocity * period;
            self.end.insert(*freedom, Some(end));
            lines.push(line.rewritten(format!("{node}, {own}, {own}, {}", real(end))));
        }
        self.start.append(&mut self.end);
        self.steps += 1;
        Ok([&lines, card.lines].concat())
    }
}
