//! The statistics as lines and as a table.

use super::of_curve::{Listed, Stats};
use crate::curve::Curve;
use crate::reading::Kind;
use tdp_base::text::{Facts, exact, fact, round, short};

impl Stats {
    pub fn facts(&self) -> Facts {
        let per_cent = |strain: f64| format!("at {}% strain", short(100.0 * strain));
        let or_none = |value: Option<String>| value.unwrap_or("none".into());
        let curve = format!(
            "{} rows, E = {}, noise up to {}",
            self.rows,
            exact(self.young),
            exact(round(self.noise, 2))
        );
        let method = match self.kind {
            Kind::Simulated => "simulated: a drop is E Δε less the change of stress, in one row",
            Kind::Measured => "measured: a drop runs from a peak to its valley",
        };
        let mut facts = self.columns.facts();
        facts.extend([fact("Curve", curve), fact("  Read as", method)]);
        let ends = [(self.slack_rows, "of slack"), (self.rows_after_break, "after the break")];
        let ends =
            ends.iter().filter(|end| end.0 > 0).map(|(rows, what)| format!("{rows} rows {what}"));
        let ends = ends.collect::<Vec<_>>().join(", and ");
        facts.extend((!ends.is_empty()).then(|| fact("  Left out", ends)));
        facts.extend([
            fact("0.2% proof stress", or_none(self.proof_stress.map(short))),
            fact("Greatest stress", short(self.greatest_stress)),
            fact("First serration", or_none(self.onset_strain.map(per_cent))),
        ]);
        facts.extend(self.of_large_drops());
        facts.extend(self.of_small_drops());
        facts
    }

    /// A header, and a row for each drop that counts.
    pub fn table(&self, curve: &Curve) -> impl Iterator<Item = Vec<String>> {
        std::iter::once(header()).chain(self.listed(curve).map(|drop| drop.cells()))
    }

    pub fn table_of_large_drops(&self) -> impl Iterator<Item = Vec<String>> {
        std::iter::once(header()).chain(self.large_drops.iter().map(Listed::cells))
    }

    pub fn of_large_drops(&self) -> Facts {
        let Self { small, large, plateau, .. } = self;
        let per_cent = |strain: Option<f64>| short(100.0 * strain.unwrap_or_default());
        let level = plateau.stress.map(|stress| {
            format!(
                "{}, from {}% to {}% strain",
                short(stress),
                per_cent(plateau.start),
                per_cent(plateau.end)
            )
        });
        vec![
            fact(
                "Effective yield stress",
                self.yield_stress.map(short).or(plateau.reason.clone()).unwrap_or_default(),
            ),
            fact("First plateau", level.or(plateau.reason.clone()).unwrap_or_default()),
            fact(
                "Large drops",
                format!(
                    "{} over {}; in {} the stress falls",
                    large.count,
                    exact(small.cut),
                    self.serrations
                ),
            ),
            fact("  Gaussian", large.describe("")),
        ]
    }

    fn of_small_drops(&self) -> Facts {
        let small = &self.small;
        let mut facts = vec![
            fact(
                "Small drops",
                format!("{} from {} to {}", small.count, exact(small.xmin), exact(small.cut)),
            ),
            fact("  Exponent α", small.describe()),
        ];
        facts.extend(small.lambda.map(|lambda| fact("  Cut-off rate λ", short(lambda))));
        for other in &small.alternatives {
            let preference = match (other.p_value < 0.1, other.log_likelihood_ratio > 0.0) {
                (false, _) => "no preference",
                (true, true) => "the truncated power law fits better",
                (true, false) => "the truncated power law fits worse",
            };
            let text = format!(
                "{preference} (log-likelihood ratio {:.1}, p = {})",
                other.log_likelihood_ratio,
                exact(round(other.p_value, 2))
            );
            facts.push(fact(&format!("  Against {}", other.name), text));
        }
        facts
    }
}

fn header() -> Vec<String> {
    ["row", "strain", "stress", "size", "rows"].map(Into::into).to_vec()
}

impl Listed {
    fn cells(&self) -> Vec<String> {
        let [strain, stress, size] =
            [self.strain, self.stress, self.size].map(|x| exact(round(x, 6)));
        vec![self.row.to_string(), strain, stress, size, self.rows.to_string()]
    }
}
