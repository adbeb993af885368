//! A deck's steps, as one pattern of loads that is scaled as a whole.

use super::loads::{Loads, Target, Values};
use serde::Serialize;
use std::collections::BTreeSet;
use tdp_base::{Context, Result, bail, ensure};
use tdp_specimen::inp::input::{Card, Input};

const MOST_INCREMENTS: f64 = 1e8;

/// A ramp to the factor `load`, whose greatest magnitude is 1.
#[derive(Clone, Serialize)]
pub struct Step {
    pub period: f64,
    increment: f64,
    load: f64,
}

/// The steps, and the supports and loads at a factor of 1.
pub fn read(input: &Input, loads: &Loads) -> Result<(Vec<Step>, Values)> {
    let (mut steps, mut now, mut pattern) = (Vec::<Step>::new(), Values::new(), None::<Values>);
    let (mut start, mut timing, mut loaded) = (None, None, BTreeSet::new());
    for card in input.all_cards() {
        let place = input.place(&card.lines[0]);
        match &*card.keyword {
            "STEP" => (start, timing, loaded) = (Some(place), None, BTreeSet::new()),
            "STATIC" => timing = Some(read_timing(input, &card).context(place)?),
            keyword @ ("BOUNDARY" | "CLOAD" | "DLOAD") => {
                for line in card.data() {
                    let mut set = || {
                        let (targets, value) = loads.read(keyword, line)?;
                        ensure!(
                            start.is_some() || value == 0.0,
                            "before the first step, the value must be 0"
                        );
                        for target in targets {
                            let is_new = now.insert(target, value).is_none();
                            match target {
                                Target::Move(_) => ensure!(
                                    !is_new || steps.is_empty(),
                                    "FEniCSx needs every support from the first step on"
                                ),
                                _ => ensure!(
                                    loaded.insert(target),
                                    "this step has loaded that already"
                                ),
                            }
                        }
                        Ok(())
                    };
                    set().with_context(|| input.place(line))?;
                }
            }
            "ENDSTEP" => {
                let start = start.as_deref().unwrap_or_default();
                let [increment, period] =
                    timing.with_context(|| format!("{start}: this step has no *STATIC"))?;
                if pattern.is_none() && now.values().any(|&value| value != 0.0) {
                    pattern = Some(now.clone());
                }
                let load = pattern.as_ref().map_or(Some(0.0), |pattern| factor(&now, pattern));
                let load = load.with_context(|| {
                    format!(
                        "{start}: FEniCSx scales all loads by one factor, and this step's are no multiple of the earlier ones; run the deck in CalculiX"
                    )
                })?;
                steps.push(Step { period, increment, load });
            }
            _ => {}
        }
    }
    let Some(mut pattern) = pattern else {
        bail!("{}: nothing is loaded", input.files[0].display())
    };
    let peak = steps.iter().map(|step| step.load.abs()).fold(0.0, f64::max);
    steps.iter_mut().for_each(|step| step.load /= peak);
    pattern.values_mut().for_each(|value| *value *= peak);
    Ok((steps, pattern))
}

/// The increment and the period.
fn read_timing(input: &Input, card: &Card) -> Result<[f64; 2]> {
    ensure!(
        card.parameter("DIRECT").is_some(),
        "FEniCSx does not choose increments; write *STATIC, DIRECT"
    );
    let given = card.data().next().map(|line| input.numbers(line)).transpose()?.unwrap_or_default();
    let [increment, period] =
        [0, 1].map(|i| given.get(i).copied().filter(|&x| x != 0.0).unwrap_or(1.0));
    ensure!(
        0.0 < increment && increment <= period && period / increment <= MOST_INCREMENTS,
        "the increment must be positive, and go into the period from 1 to {MOST_INCREMENTS:e} times"
    );
    Ok([increment, period])
}

fn factor(now: &Values, pattern: &Values) -> Option<f64> {
    let (chief, size) = pattern.iter().find(|(_, value)| **value != 0.0)?;
    let factor = now[chief] / size;
    let fits = |(target, value): (&Target, &f64)| {
        (value - factor * pattern.get(target).unwrap_or(&0.0)).abs() <= 1e-9 * value.abs()
    };
    now.iter().all(fits).then_some(factor)
}
