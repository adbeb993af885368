//! Notices when a small-strain run leaves the strains at which it holds.

use super::tables::{Burst, Row};
use std::collections::HashMap;
use tdp_specimen::law::Kind;

const MOST: f64 = 0.05;
const NOTE: &str = "the strain passes 5%, where a small-strain law is no longer right; the constant 31 (--large-strain) makes it hold in CalculiX";
const OF_A_CRYSTAL: &str =
    "the strain or the slip passes 5%, where the lattice would turn, which this crystal does not";

/// Each element's p, while the loading has never been reversed: cycles add up p at any strain.
pub struct SmallStrain {
    pub note: &'static str,
    p: HashMap<usize, f64>,
    stresses: [f64; 2],
}

impl SmallStrain {
    pub fn new(law: Kind) -> Self {
        let note = if law.is_mises() { NOTE } else { OF_A_CRYSTAL };
        Self { note, p: HashMap::new(), stresses: [0.0; 2] }
    }

    pub fn is_passed(&mut self, rows: &[Row], bursts: &[Burst]) -> bool {
        for stress in rows.iter().filter_map(|row| row.stress) {
            self.stresses = [self.stresses[0].min(stress), self.stresses[1].max(stress)];
        }
        let [compression, tension] = self.stresses.map(f64::abs);
        let is_cyclic = compression.min(tension) > 0.1 * compression.max(tension);
        let mut passed =
            rows.iter().any(|row| row.strain.is_some_and(|strain| strain.abs() > MOST));
        for burst in bursts.iter().filter(|_| !is_cyclic) {
            let p = self.p.entry(burst.element).or_default();
            *p += burst.dp;
            passed |= *p > MOST;
        }
        passed
    }
}
