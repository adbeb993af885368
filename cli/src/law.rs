//! The two laws, as far as the command treats them alike.

use crate::text::exact;
use serde::{Deserialize, Serialize};
use tdp::{Crystal, Error, Material};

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

    /// Its material's name in CalculiX.
    pub fn name(self) -> &'static str {
        if self.is_mises() { "@TDP_MISES" } else { "@TDP_CRYSTAL" }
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

#[derive(Clone, Copy)]
pub enum Law<'a> {
    Mises(Material<'a>),
    Crystal(Crystal),
}

impl<'a> Law<'a> {
    pub fn new(kind: Kind, constants: &'a [f64]) -> Result<Self, Error> {
        match kind {
            Kind::Mises => Material::from_constants(constants).map(Self::Mises),
            Kind::Crystal => Crystal::from_constants(constants).map(Self::Crystal),
        }
    }

    pub fn mises(self) -> Option<Material<'a>> {
        if let Self::Mises(material) = self { Some(material) } else { None }
    }

    pub fn crystal(self) -> Option<Crystal> {
        if let Self::Crystal(crystal) = self { Some(crystal) } else { None }
    }

    /// Δp_min, or Δγ_min
    pub fn threshold(&self) -> f64 {
        match self {
            Self::Mises(material) => material.parameters().threshold,
            Self::Crystal(crystal) => crystal.parameters().threshold,
        }
    }

    /// The least tensile stress on a virgin point's lower surface. No Schmid factor is over ½.
    pub fn yield_stress(&self) -> f64 {
        match self {
            Self::Mises(material) => material.parameters().yield_stress,
            Self::Crystal(crystal) => 2.0 * crystal.parameters().strength,
        }
    }

    /// Those that `*DEPVAR` should declare.
    pub fn variables(&self) -> usize {
        match self {
            Self::Mises(material) => material.state_size().max(16),
            Self::Crystal(crystal) => crystal.state_size(),
        }
    }

    pub fn is_logarithmic(&self) -> bool {
        self.mises().is_some_and(|material| material.has_logarithmic_strain())
    }
}
