//! Either law, for a caller that learns which only when it runs.

use crate::{Crystal, Material};

/// Von Mises plasticity or a crystal, with what the two have in common.
///
/// ```
/// use tdp::{AnyLaw, Material};
///
/// let law = AnyLaw::Mises(Material::from_constants(&[200e3, 0.3, 100.0, 10e3, 2e-4])?);
/// assert_eq!((law.yield_stress(), law.threshold(), law.state_size()), (100.0, 2e-4, 12));
/// assert!(law.crystal().is_none());
/// # Ok::<(), tdp::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub enum AnyLaw<'a> {
    /// The paper's law, with any extensions.
    Mises(Material<'a>),
    /// Slip in a crystal.
    Crystal(Crystal),
}

impl<'a> AnyLaw<'a> {
    /// The von Mises material, if it is one.
    pub fn mises(self) -> Option<Material<'a>> {
        if let Self::Mises(material) = self { Some(material) } else { None }
    }

    /// The crystal, if it is one.
    pub fn crystal(self) -> Option<Crystal> {
        if let Self::Crystal(crystal) = self { Some(crystal) } else { None }
    }

    /// Δp_min, or Δγ_min. With a threshold field, it is the mean.
    pub fn threshold(&self) -> f64 {
        match self {
            Self::Mises(material) => material.threshold.mean,
            Self::Crystal(crystal) => crystal.threshold.mean,
        }
    }

    /// The least tensile stress on a virgin point's lower surface. For a crystal that is 2 τc, since
    /// no Schmid factor is over ½.
    pub fn yield_stress(&self) -> f64 {
        match self {
            Self::Mises(material) => material.parameters().yield_stress,
            Self::Crystal(crystal) => 2.0 * crystal.parameters().strength,
        }
    }

    /// The state variables of a point in a batch. A deck's `*DEPVAR` declares at least 16.
    pub fn state_size(&self) -> usize {
        match self {
            Self::Mises(material) => material.state_size(),
            Self::Crystal(crystal) => crystal.state_size(),
        }
    }

    /// Whether the law holds in the logarithmic strain.
    pub fn has_logarithmic_strain(&self) -> bool {
        self.mises().is_some_and(|material| material.has_logarithmic_strain())
    }
}
