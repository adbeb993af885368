//! CalculiX takes any residual force under a fixed number for zero, whatever the units and `*CONTROLS`.

use tdp_base::sample::median;
use tdp_base::text::{exact, round, short};
use tdp_base::{Result, ensure};
use tdp_specimen::detection::loading::Material;

const LEAST_FORCE: f64 = 1e-6;
/// Its share of the force that makes an element yield.
const WORTH_A_NOTE: f64 = 1e-4;
const MOST: f64 = 0.1;

/// What to note, if anything, from each element's material and volume.
pub fn check(materials: &[Material], volumes: &[f64]) -> Result<Option<String>> {
    let forces = (materials.iter().zip(volumes))
        .filter_map(|(material, volume)| Some(material.yield_stress? * volume.powf(2.0 / 3.0)));
    let Some(force) = median(forces.filter(|&force| force > 0.0)) else { return Ok(None) };
    let share = LEAST_FORCE / force;
    let text = format!(
        "CalculiX takes a residual force under {} for zero, which is {}% of the force that makes an element yield, so bursts may end out of equilibrium; choose units in which the forces are larger",
        exact(LEAST_FORCE),
        short(round(100.0 * share, 2))
    );
    ensure!(share <= MOST, "{text}");
    Ok((share > WORTH_A_NOTE).then_some(text))
}
