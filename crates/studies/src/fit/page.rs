//! A fit's page: the curve that was given, and the one that was simulated.

use super::features::Features;
use super::outcome::Outcome;
use super::search::Search;
use crate::plot::page::Page;
use crate::plot::{Figure, comparisons, figures, reading};
use tdp_base::Result;
use tdp_base::sample::Gaussian;
use tdp_base::text::{exact, fact};
use tdp_curves::curve::Curve;
use tdp_curves::stats::Stats;

/// All that a page may have.
pub const FIGURES: [&str; 5] = ["curve", "falls", "reading", "reading-start", "reading-drops"];

pub fn page(
    name: &str,
    outcome: &Outcome,
    search: &Search,
    (curve, stats, data): (&Curve, &Stats, &Features),
) -> Result<Page> {
    let mut page = Page::new(&format!("Fit: {name}"));
    page.facts(&outcome.facts());
    page.verbatim(&outcome.card);
    outcome.notes.iter().for_each(|note| page.note(&format!("Note: {note}.")));
    if let Some(last) = &search.last {
        page.heading("The last simulation");
        let constants = Vec::from_iter(last.trial.constants.list().into_iter().map(exact));
        page.note(&format!(
            "Its constants were {}; those above are corrected by what it showed.",
            constants.join(", ")
        ));
        let curves = [("given".to_owned(), curve), ("simulated".to_owned(), &last.curve)];
        page.figures([figures::tensile_curves(&curves)?.named("curve", "Both curves.")]);
        let drops = [("given", data), ("simulated", &last.trial.features)];
        let drops = Vec::from(drops.map(|(label, own)| (label.to_owned(), own.drops.clone())));
        let svg = comparisons::densities("Peak-to-valley drop", &drops)?;
        page.figures([Figure::new("falls", "Both distributions of large drops.", svg)]);
        let line = |(label, sizes): &(String, Vec<f64>)| {
            fact(
                label,
                format!(
                    "{} peak-to-valley drops, {}",
                    sizes.len(),
                    Gaussian::fit(sizes).describe("")
                ),
            )
        };
        page.facts(&drops.iter().map(line).collect());
    }
    page.heading("How the curve was read");
    page.facts(&stats.facts());
    page.figures(reading::figures(curve, stats)?);
    Ok(page)
}
