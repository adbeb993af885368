//! Sections 3.1 and 3.2: the bar, and one point at any triaxiality.

use super::runs::{Runs, beside, shown};
use super::studies::THRESHOLD;
use crate::plot::page::Page;
use crate::plot::{Chart, Figure, Mark};
use tdp_base::Result;
use tdp_base::text::short;
use tdp_runs::point::{Options, PointTest};

const YOUNG: f64 = 200e3;
const POISSON: f64 = 0.3;
const YIELD_STRESS: f64 = 100.0;
const HARDENING: f64 = 10e3;
const THREE_MU: f64 = 1.5 * YOUNG / (1.0 + POISSON);
/// Between the two surfaces.
const GAP: f64 = (THREE_MU + HARDENING) * THRESHOLD;

/// The paper's closed form for the jump in p, and the drop.
fn closed_form(triaxiality: f64) -> [f64; 2] {
    let bulk = YOUNG / (3.0 - 6.0 * POISSON);
    let modulus = (triaxiality.powi(2) / bulk + THREE_MU.recip()).recip();
    [1.0, modulus].map(|factor| factor * GAP / (modulus + HARDENING))
}

pub fn add(page: &mut Page, runs: &Runs) -> Result<()> {
    if let Some(bar) = runs.named("bar") {
        page.heading("3.1 The bar (Figure 2)");
        let history = bar.fields()?.history;
        let mut p = vec![0.0; bar.curve.strain.len()];
        for event in &history.events {
            p[event.row..].iter_mut().for_each(|p| *p += event.bursts[0].1);
        }
        let along = |value: &dyn Fn(f64) -> f64| {
            Vec::from_iter(bar.curve.points().zip(&p).map(|((strain, _), &p)| (strain, value(p))))
        };
        let curve = Chart::new("Strain (%)", "Stress")
            .with("stress", Mark::Line, [(0.0, 0.0)].into_iter().chain(bar.curve.points()))
            .with("lower surface", Mark::Line, along(&|p| YIELD_STRESS + HARDENING * p))
            .with("upper surface", Mark::Line, along(&|p| YIELD_STRESS + HARDENING * p + GAP));
        let steps = Chart::new("Strain (%)", "p (%)").with("", Mark::Line, along(&|p| 100.0 * p));
        page.panels([
            Figure::new("2b", "The curve of a row of ten hexahedra.", curve.svg()?),
            Figure::new("2c", "Its plastic strain.", steps.svg()?),
        ]);
        let whole =
            history.events.iter().filter(|event| event.bursts.len() == history.mesh.elements.len());
        page.table(&beside([
            (
                "Bursts of the whole bar",
                "all",
                format!("{} of {}", whole.count(), history.events.len()),
            ),
            ("Drop", "45.86, as the increment vanishes", shown(bar.stats.large.mean)),
        ]));
    }

    page.heading("3.2 Any triaxiality");
    let header = ["T", "Jump in p (%), closed form", "Ours", "Drop, closed form", "Ours"];
    let mut rows = vec![header.map(String::from).to_vec()];
    for (name, triaxiality) in [("0", 0.0), ("1/3", 1.0 / 3.0), ("2/3", 2.0 / 3.0)] {
        let ([jump, drop], [our_jump, our_drop]) =
            (closed_form(triaxiality), first_burst(triaxiality)?);
        let values = [100.0 * jump, 100.0 * our_jump, drop, our_drop].map(short);
        rows.push([name.into()].into_iter().chain(values).collect());
    }
    page.table(&rows);
    Ok(())
}

/// The jump in p and the drop of one material point.
fn first_burst(triaxiality: f64) -> Result<[f64; 2]> {
    let options = Options { triaxiality: Some(triaxiality), increment: 2e-8, ..Options::default() };
    PointTest::new(&options)?.first_burst()
}
