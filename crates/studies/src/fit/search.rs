//! Simulates the specimen with an estimate, corrects the estimate, and repeats until it stays.

pub use super::estimate::Problem;
use super::estimate::{Constants, Estimate, Trial};
use super::features::{FEWEST_DROPS, Features};
use super::specimen::Specimen;
use crate::schedule;
use tdp_base::folder::Destination;
use tdp_base::text::short;
use tdp_base::{Context, Observer, Result, ensure};
use tdp_curves::curve::Curve;
use tdp_runs::calculix::job::Choices;
use tdp_runs::engine::Engine;
use tdp_runs::measure;

const MOST_ROUNDS: usize = 4;
/// A trial whose threshold is farther off than this share says little of the final one.
const NEAR: f64 = 0.3;
const SETTLED: f64 = 0.15;

pub struct Simulation {
    pub trial: Trial,
    pub curve: Curve,
}

pub struct Search {
    pub estimate: Estimate,
    /// With elements twice as large.
    pub on_coarser_mesh: Option<Constants>,
    /// The last, with its constants and its curve.
    pub last: Option<Simulation>,
    pub rounds: usize,
    pub has_settled: bool,
}

pub fn run(
    problem: &Problem,
    specimen: &Specimen,
    engine: &Engine,
    bands: u16,
    observer: &Observer,
) -> Result<Search> {
    let estimate = problem.estimate(&[])?;
    let mut search =
        Search { estimate, on_coarser_mesh: None, last: None, rounds: 0, has_settled: true };
    let Some(drop) = problem.data.drop else { return Ok(search) };
    let frame = &problem.frame;
    let of_a_band = drop.value * frame.compliance(search.estimate.constants.young) / frame.gauge;
    let reach = problem.data.flow.end().min(f64::from(bands) * of_a_band);
    let fewest_rounds = if specimen.is_free { 3 } else { 2 };
    let (mut fine, mut coarse): (Vec<Trial>, Vec<Trial>) = (Vec::new(), Vec::new());
    for round in 1..=MOST_ROUNDS {
        let own = specimen.in_round(round - 1);
        let specimens = Vec::from_iter([own.clone()].into_iter().chain(own.coarser()));
        let constants = search.estimate.constants;
        let [yield_stress, threshold] =
            [constants.hardening.numbers[0], constants.threshold].map(short);
        observer.note(format!(
            "Simulation {round} of at most {MOST_ROUNDS}: σy {yield_stress}, Δp_min {threshold}"
        ));
        let mut results =
            simulate(problem, &specimens, &constants, reach, engine, observer)?.into_iter();
        let Simulation { trial, curve } = results.next().context("nothing was simulated")??;
        // A mesh may be too coarse for bands, and it serves only for comparison.
        coarse.extend(results.flatten().map(|other| other.trial));
        for trials in [&mut fine, &mut coarse] {
            trials.retain(|trial| {
                (trial.constants.threshold / constants.threshold - 1.0).abs() < NEAR
            });
        }
        fine.push(trial);
        search.estimate = problem.estimate(&fine)?;
        let change = search.estimate.constants.threshold / constants.threshold - 1.0;
        (search.rounds, search.has_settled) = (round, change.abs() < SETTLED);
        if search.has_settled && round >= fewest_rounds || round == MOST_ROUNDS {
            search.last = fine.pop().map(|trial| Simulation { trial, curve });
            break;
        }
    }
    let other = (!coarse.is_empty()).then(|| problem.estimate(&coarse).ok()).flatten();
    search.on_coarser_mesh = other.map(|other| other.constants);
    Ok(search)
}

/// Side by side, up to the plastic strain `reach`.
fn simulate(
    problem: &Problem,
    specimens: &[Specimen],
    constants: &Constants,
    reach: f64,
    engine: &Engine,
    observer: &Observer,
) -> Result<Vec<Result<Simulation>>> {
    let scratch = tdp_base::files::scratch()?;
    let names = &["specimen", "coarser"][..specimens.len()];
    let mut jobs = Vec::new();
    for (specimen, name) in specimens.iter().zip(names) {
        let deck = specimen.deck(constants, &problem.frame, reach, observer)?;
        let file =
            deck.write(&Destination::at(scratch.path().join(format!("{name}-deck"))), observer)?;
        let job = engine.job(&file, &Choices::default(), &[], observer)?;
        jobs.push(schedule::Task::new(job, scratch.path().join(name), &[], observer)?);
    }
    let failures = schedule::run(jobs, None, engine, true, observer)?;
    ensure!(!observer.asks_to_stop(), Interrupted: "interrupted; nothing was written");
    let read = |name: &&str| {
        let failure = failures.iter().find(|failure| failure.starts_with(name));
        ensure!(failure.is_none(), Solver: "the simulation has failed: {}", failure.map_or("", |why| why));
        let (curve, stats) = measure::read_stats(&scratch.path().join(name))?;
        let features = Features::new(&curve, &stats).context("in the simulation")?;
        let drop = features.drop.with_context(|| {
            format!("the simulated specimen has fewer than {FEWEST_DROPS} serrations; give its real dimensions, a finer mesh or more --bands")
        })?;
        Ok(Simulation { trial: Trial { constants: *constants, features, drop }, curve })
    };
    Ok(names.iter().map(read).collect())
}
