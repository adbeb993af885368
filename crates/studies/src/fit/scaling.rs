//! The paper's scaling laws: the serrations and the stress of a specimen, from the gap between the
//! two surfaces, (3μ + H) Δp_min.

/// The paper's geometric factor, and its band's width over the specimen's.
const FACTOR: f64 = 0.375;
const BAND_WIDTH: f64 = 0.45;
/// How far a dogbone's mean stress is above the lower surface, as a share of the gap.
pub const EXCESS: f64 = 0.3;

/// A specimen in its machine.
#[derive(Clone, Copy)]
pub struct Frame {
    pub length: f64,
    pub gauge: f64,
    pub width: f64,
    pub section: f64,
    /// The specimen's stiffness over E.
    pub shape: f64,
    pub machine: Option<f64>,
}

impl Frame {
    /// The crosshead's travel for a unit of stress.
    pub fn compliance(&self, young: f64) -> f64 {
        self.section * ((young * self.shape).recip() + self.machine.map_or(0.0, f64::recip))
    }

    /// A band flows until the stress that it sheds and the hardening that it gains stop it.
    pub fn drop_over_gap(&self, young: f64, hardening: f64) -> f64 {
        let unloading = BAND_WIDTH * self.width / self.compliance(young);
        FACTOR * unloading / (unloading + hardening)
    }
}
