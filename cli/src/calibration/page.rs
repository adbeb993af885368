//! A fit's page: the curve that was given, and the one that was simulated.

use super::features::Features;
use super::outcome::Outcome;
use super::search::Search;
use crate::analysis::stats::Stats;
use crate::curve::Curve;
use crate::plot::page::Page;
use crate::plot::{Figure, comparisons, figures, reading};
use crate::sample::Gaussian;
use crate::text::{exact, fact};
use anyhow::Result;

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
        let falls = [("given", data), ("simulated", &last.trial.features)];
        let falls = Vec::from(falls.map(|(label, own)| (label.to_owned(), own.falls.clone())));
        let svg = comparisons::densities("Fall from peak to valley", &falls)?;
        page.figures([Figure::new("falls", "Both distributions of large drops.", svg)]);
        let line = |(label, sizes): &(String, Vec<f64>)| {
            fact(label, format!("{} falls, {}", sizes.len(), Gaussian::fit(sizes).describe("")))
        };
        page.facts(&falls.iter().map(line).collect());
    }
    page.heading("How the curve was read");
    page.facts(&stats.facts());
    page.figures(reading::figures(curve, stats)?);
    Ok(page)
}
