//! Sections 5.1 and 5.2: the exponent of small drops, and where the bands fall.

use super::runs::{Runs, beside, exponent, shown};
use super::studies::Study;
use crate::plot::page::Page;
use crate::plot::{Chart, Figure, Mark, figures};
use tdp_base::Result;
use tdp_base::sample::range;
use tdp_curves::distribution::PowerLaw;

/// With the paper's exponents.
const STUDIES: [(Study, &str); 8] = [
    (Study::Size, "1.0 if coarse, 1.3 to 1.5 if fine"),
    (Study::Angle, "1.0 at 54.74°, otherwise 1.3 to 1.5"),
    (Study::Increment, "1.0 if large, 1.3 to 1.5 if small"),
    (Study::Length, "about 1.4"),
    (Study::Threshold, "about 1.45"),
    (Study::Hardening, "1.55 up to 1000, and 1.4 at 10000"),
    (Study::Poisson, "1.3 to 1.4"),
    (Study::PoissonAtLowHardening, "1.55 under 0.3, and 1.3 at 0.49"),
];

pub fn add(page: &mut Page, runs: &Runs) -> Result<()> {
    let (mut panels, mut rows) = (Vec::new(), Vec::new());
    for ((study, theirs), letter) in STUDIES.into_iter().zip('a'..) {
        let points =
            runs.of(study).into_iter().filter_map(|(x, run)| Some((x, run.stats.small.alpha?)));
        let points = Vec::from_iter(points);
        if !points.is_empty() {
            let [low, high] = range(points.iter().map(|point| point.1));
            rows.push((study.label(), theirs, format!("{} to {}", shown(low), shown(high))));
            let svg = Chart::new(study.label(), "Exponent").with("", Mark::Joined, points).svg()?;
            panels.push(Figure::new(
                &format!("12{letter}"),
                format!("Against {}.", study.label()),
                svg,
            ));
        }
    }
    if !rows.is_empty() {
        page.heading("5.1 The exponent of small drops (Figure 12)");
        page.small_panels(panels);
        page.table(&beside(rows));
        page.note("Each is fitted from 0.01 to 2.5, times Δp_min / 2e-4. The paper does not give its lower bound.");
    }

    let Some(run) = runs.named("reference") else { return Ok(()) };
    page.heading("5.2 Bands in space and time (Figure 13)");
    let (fields, mut panels) = (run.fields()?, Vec::new());
    let spans = [
        ("a", [0.0, 1.0], "The whole test."),
        ("b", [0.0, 0.2], "Its start."),
        ("c", [0.85, 1.0], "Its end."),
    ];
    for (letter, span, caption) in spans {
        panels.push(
            figures::space_time(&fields.history, &fields.axis, span)?
                .named(&format!("13{letter}"), caption),
        );
    }
    panels.extend(
        figures::bands(&run.bands)?.into_iter().filter(|figure| figure.name == "band-distance"),
    );
    page.panels(panels);
    let distances = Vec::from_iter(run.bands.bands.iter().filter_map(|band| band.distance));
    page.table(&beside([
        ("Exponent of the distances between bands", "1.0", exponent(&run.bands.distance)),
        ("The same, of the long ones", "", exponent(&PowerLaw::pure(&distances, 0.1, 1.0))),
    ]));
    page.note("The distances do not follow one power law, so the exponent depends on its range. The paper does not give its own.");
    Ok(())
}
