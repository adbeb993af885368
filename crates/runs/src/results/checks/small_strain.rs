//! Notices when a small-strain law leaves the strains at which it holds.

use super::kinematics::Kinematics;
use crate::results::tables::{Burst, Row};
use std::collections::HashMap;
use tdp_specimen::law::Kind;

const MOST_ERROR: f64 = 0.01;
const OF_THE_SECTION: &str = "beyond a strain of 1%, small strain can put the stress wrong by over 1%, since the section does not change";
const OF_GREEN: &str = "beyond a strain of 0.33%, NLGEOM with a small-strain law can put the stress wrong by over 1%, since CalculiX gives it the Green–Lagrange strain";
const REMEDY: &str = "; the constant 31 (--large-strain) mends that in CalculiX";

const MOST: f64 = 0.05;
const NOTE: &str = "the strain passes 5%, where a small-strain law is no longer right; the constant 31 (--large-strain) makes it hold in CalculiX";
const OF_A_CRYSTAL: &str =
    "the strain or the slip passes 5%, where the lattice would turn, which this crystal does not";

#[derive(Default)]
pub struct SmallStrain {
    /// Each element's, while the loading has never been reversed: cycles add up p at any strain.
    p: HashMap<usize, f64>,
    most_p: f64,
    stresses: [f64; 2],
}

impl SmallStrain {
    pub fn take(
        &mut self,
        (law, kinematics): (Kind, Kinematics),
        row: &Row,
        bursts: &[Burst],
    ) -> Vec<String> {
        let stress = row.stress.unwrap_or(0.0);
        self.stresses = [self.stresses[0].min(stress), self.stresses[1].max(stress)];
        let [compression, tension] = self.stresses.map(f64::abs);
        let is_cyclic = compression.min(tension) > 0.1 * compression.max(tension);
        for burst in bursts.iter().filter(|_| !is_cyclic) {
            let p = self.p.entry(burst.element).or_default();
            *p += burst.dp;
            self.most_p = self.most_p.max(*p);
        }
        // The nominal stress is τ/λ. Small strain gives τ, and the Green–Lagrange strain gives λτ
        // at a strain that is itself too large.
        let strain = row.strain.map(f64::abs);
        let (error, cause) = match kinematics {
            Kinematics::Large => return Vec::new(),
            Kinematics::Small => (strain.unwrap_or(0.0), OF_THE_SECTION),
            Kinematics::Green => (3.0 * strain.unwrap_or(self.most_p), OF_GREEN),
        };
        let (remedy, note) = if law.is_mises() { (REMEDY, NOTE) } else { ("", OF_A_CRYSTAL) };
        let inexact = (error > 1.001 * MOST_ERROR).then(|| format!("{cause}{remedy}"));
        let wrong = (self.most_p.max(strain.unwrap_or(0.0)) > MOST).then(|| note.into());
        inexact.into_iter().chain(wrong).collect()
    }
}
