//! Compares the stress in the gauge with the most that its material can carry.
//!
//! No point is outside its upper surface, and the von Mises stress is convex. So a gauge with free
//! sides carries no more than the mean of its elements' upper surfaces.

use super::kinematics::Kinematics;
use crate::results::about::About;
use crate::results::tables::{Burst, Row};
use std::collections::HashMap;
use tdp::{Material, State};
use tdp_base::text::short;

pub const TOPIC: &str = "the gauge carries more than its material can";
/// For a solver's residual, and for the shear on the gauge's ends.
const TOLERANCE: f64 = 0.02;
/// A gauge that is stiffer than this, over E, is held sideways.
const HELD: f64 = 1.02;
/// With a lower Poisson's ratio, plane strain does not show in the slope.
const LEAST_POISSON: f64 = 0.15;
/// Without the bursts, p is taken as this many times the axial plastic strain, to allow for shear.
const MOST_P: f64 = 1.5;
const CELLS_TRIED: u32 = 4096;

#[derive(Default)]
pub struct Strength {
    p: HashMap<usize, f64>,
    /// What hardening has added to the gauge's mean upper surface.
    gain: f64,
    /// The sum of the sizes of the curve's plastic steps.
    axial_p: f64,
    threshold: Option<f64>,
}

/// That of the strongest cells, if it varies.
fn greatest_threshold(material: &Material) -> f64 {
    let cells = material.field().into_iter().flat_map(|field| {
        (0..CELLS_TRIED).map(move |i| [(f64::from(i) + 0.5) * field.cell_size, 0.0, 0.0])
    });
    let drawn = cells.filter_map(|at| Some(material.initial_state(at).ok()?.threshold));
    drawn.fold(material.parameters().threshold, f64::max)
}

fn upper_surface(material: &Material, threshold: f64, p: f64) -> f64 {
    material.surfaces(&State { p, threshold, ..State::default() })[1]
        + material.monotonic_back_stress(p)
}

impl Strength {
    /// `bursts` is `None` if the run records none.
    pub fn take(
        &mut self,
        (about, kinematics): (&About, Kinematics),
        [before, row]: [&Row; 2],
        bursts: Option<&[Burst]>,
    ) -> Option<String> {
        let (material, gauge) = (about.material()?.mises()?, about.setup.contents.as_ref()?);
        let threshold = *self.threshold.get_or_insert_with(|| greatest_threshold(&material));
        let upper = |p| upper_surface(&material, threshold, p);
        let (strain, stress, slope) = (row.strain?, row.stress?, about.modulus()?);
        for Burst { element, dp, .. } in bursts.unwrap_or_default() {
            let Some(share) = gauge.shares.get(element) else { continue };
            let p = self.p.entry(*element).or_default();
            self.gain += share * (upper(*p + dp) - upper(*p));
            *p += dp;
        }
        self.axial_p += (strain - before.strain? - (stress - before.stress?) / slope).abs();
        let mean = match bursts {
            Some(_) => upper(0.0) + self.gain,
            None => upper(MOST_P * self.axial_p / (1.0 + strain).min(1.0)),
        };

        let scale = gauge.section / about.setup.section?;
        let tdp::Parameters { young, poisson, .. } = material.parameters();
        let is_held = slope > HELD * young * scale || poisson < LEAST_POISSON;
        let sideways = if is_held { 2.0 / 3f64.sqrt() } else { 1.0 };
        let nominal = match kinematics {
            Kinematics::Small => 1.0,
            // Some steps may be without NLGEOM.
            Kinematics::Green => (1.0 + strain).max(1.0),
            Kinematics::Large => (1.0 + strain).recip(),
        };
        let most = mean * sideways * nominal * scale;
        (stress.abs() > (1.0 + TOLERANCE) * most).then(|| {
            format!(
                "{TOPIC}: {} against {}, first at a strain of {}%. Either its elements lock, as C3D4 and C3D8 do in plastic flow, or it is held sideways; C3D8I, C3D20R or a finer mesh tells which",
                short(stress.abs()),
                short(most),
                short(100.0 * strain)
            )
        })
    }
}

/// Why a prescribed force finds no equilibrium after these rows, if the next one would be past the
/// stress at which the material stops hardening.
pub fn limit_load(about: &About, [before, last]: [&Row; 2]) -> Option<String> {
    let (material, gauge) = (about.material()?.mises()?, about.setup.contents.as_ref()?);
    let lower = |p| material.surfaces(&State { p, ..State::default() })[0];
    let [near, far] = [1e3, 1e6].map(|p| lower(p) + material.monotonic_back_stress(p));
    let (limit, reached) = (far * gauge.section / about.setup.section?, last.stress?);
    let next = 2.0 * reached - before.stress?;
    (far < (1.0 + TOLERANCE) * near && next.abs() > (1.0 - TOLERANCE) * limit).then(|| {
        format!(
            "the force is past the limit load: the material hardens to no more than {}, and the stress had reached {}. Lower the force, or prescribe the displacement",
            short(limit),
            short(reached.abs())
        )
    })
}
