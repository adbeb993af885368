//! Which of the two laws a list of constants is for.

use serde::{Deserialize, Serialize};
use tdp::{AnyLaw, Crystal, Material};
use tdp_base::text::exact;
use tdp_base::{Error, Result};

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    #[default]
    Mises,
    Crystal,
}

impl Kind {
    pub fn is_mises(&self) -> bool {
        *self == Self::Mises
    }

    pub fn with(self, constants: &[f64]) -> Result<AnyLaw<'_>> {
        let law = match self {
            Self::Mises => Material::from_constants(constants).map(AnyLaw::Mises),
            Self::Crystal => Crystal::from_constants(constants).map(AnyLaw::Crystal),
        };
        law.map_err(Error::of)
    }

    /// Its material's name in CalculiX.
    pub fn name(self) -> &'static str {
        if self.is_mises() { "@TDP_MISES" } else { "@TDP_CRYSTAL" }
    }

    /// Far enough for many bursts of the default material.
    pub fn usual_final_strain(self) -> f64 {
        if self.is_mises() { 2e-3 } else { 4e-3 }
    }

    pub fn describe(self, constants: &[f64]) -> String {
        let names: &[&str] = match self {
            Self::Mises => &["E = ", "ν = ", "σy = ", "H = ", "Δp_min = "],
            Self::Crystal => &[
                "C11 = ",
                "C12 = ",
                "C44 = ",
                "τc = ",
                "h = ",
                "q = ",
                "Δγ_min = ",
                "lattice ",
                "angles ",
                "",
                "",
            ],
        };
        let names = names.iter().chain(&["extensions "]).chain(std::iter::repeat(&""));
        let each = names.zip(constants).map(|(name, &value)| format!("{name}{}", exact(value)));
        Vec::from_iter(each).join(", ")
    }
}

/// 3μ + H: the gap between von Mises's two surfaces, over Δp_min.
pub const fn gap_modulus(young: f64, poisson: f64, hardening: f64) -> f64 {
    1.5 * young / (1.0 + poisson) + hardening
}
