//! Checks each increment of a run, of either solver, against what its material can do.

mod kinematics;
mod resolution;
mod small_strain;
mod strength;

use super::about::About;
use super::tables::{Burst, Row};
pub use kinematics::Kinematics;
use resolution::Resolution;
use small_strain::SmallStrain;
use strength::Strength;

pub struct Checks {
    pub kinematics: Kinematics,
    has_bursts: bool,
    /// The last two, of which the first may be the state of rest.
    rows: [Option<Row>; 2],
    resolution: Resolution,
    small_strain: SmallStrain,
    strength: Strength,
}

/// Whether two warnings say the same, though with other numbers.
pub fn are_alike(a: &str, b: &str) -> bool {
    let is_of = |topic: &&str| a.starts_with(topic) && b.starts_with(topic);
    a == b || [resolution::TOPIC, strength::TOPIC].iter().any(is_of)
}

impl Checks {
    pub fn new(about: &About, has_bursts: bool) -> Self {
        let is_large = about.material().is_some_and(|law| law.has_logarithmic_strain());
        let rest = Row { strain: Some(0.0), stress: Some(0.0), ..Row::default() };
        Self {
            kinematics: if is_large { Kinematics::Large } else { Kinematics::Small },
            has_bursts,
            rows: [None, about.start_time.is_none().then_some(rest)],
            resolution: Resolution::default(),
            small_strain: SmallStrain::default(),
            strength: Strength::default(),
        }
    }

    /// Returns what is wrong with these increments, each thing once.
    pub fn take(&mut self, about: &About, rows: &[Row], mut bursts: &[Burst]) -> Vec<String> {
        let mut found = Vec::<String>::new();
        for row in rows.iter().filter(|_| about.material().is_some()) {
            let own;
            (own, bursts) =
                bursts.split_at(bursts.partition_point(|own| own.increment <= row.increment));
            self.rows = [self.rows[1], Some(*row)];
            let mut texts = self.small_strain.take((about.law, self.kinematics), row, own);
            if let Some(before) = &self.rows[0] {
                let own = self.has_bursts.then_some(own);
                texts.extend(self.resolution.take(about, [before, row], own));
                texts.extend(self.strength.take((about, self.kinematics), [before, row], own));
            }
            texts.retain(|text| !found.iter().any(|known| are_alike(known, text)));
            found.extend(texts);
        }
        found
    }

    pub fn is_too_coarse(&self) -> bool {
        self.resolution.spoils_statistics()
    }

    /// For a run under prescribed forces that found no equilibrium.
    pub fn limit_load(&self, about: &About) -> Option<String> {
        strength::limit_load(about, [self.rows[0].as_ref()?, self.rows[1].as_ref()?])
    }
}
