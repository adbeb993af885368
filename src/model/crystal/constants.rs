//! The list of constants that a deck gives: eleven numbers, then blocks that each start with a code.

use super::lattice::Lattice;
use super::material::{Crystal, CrystalParameters};
use crate::Error;
use crate::model::blocks::{Extension, Leading, Reader, Switches};
use crate::model::check::require;

pub const LEADING: Leading = Leading {
    count: 11,
    names: "C11, C12, C44, tau_c, h, q, dgamma_min, the lattice and three Bunge angles",
};

#[inline(always)]
pub fn parse(constants: &[f64]) -> Result<(Crystal, Switches), Error> {
    use Extension::*;
    let mut reader = Reader::new(constants);
    let [c11, c12, c44, strength, hardening_modulus, latent_ratio, threshold, lattice, angles @ ..] =
        reader.array::<11>(LEADING.names)?;
    let mut crystal = Crystal::new(CrystalParameters {
        moduli: [c11, c12, c44],
        strength,
        hardening_modulus,
        latent_ratio,
        threshold,
        lattice: Lattice::from_code(lattice)?,
        angles,
    })?;
    let mut switches = Switches::default();
    while let Some(code) = reader.code() {
        let once = |free| {
            let allowed = "left out: a crystal has one saturation and one threshold field";
            require(free, "a second code of its kind", code, allowed)
        };
        match Extension::from_code(code) {
            Ok(Voce) => {
                once(crystal.hardening.rate == 0.0)?;
                let [saturation, rate] = reader.array("Voce's code and two parameters")?;
                crystal = crystal.with_saturation(saturation, rate)?;
            }
            Ok(kind @ (Uniform | LogNormal | Weibull)) => {
                once(crystal.threshold.field.is_none())?;
                crystal = crystal.with_field(reader.field(kind)?)?;
            }
            Ok(LeastEnergy) => crystal = crystal.with_least_energy(),
            Ok(IgnoreRotation) => switches.code_aster = true,
            Ok(ExactTangent) => switches.exact_tangent = true,
            Ok(SwappedShears) => switches.swapped_shears = true,
            _ => {
                let allowed = "1 Voce, 11 uniform, 12 log-normal, 13 Weibull, 21 code_aster, \
                    24 exact tangent, 25 Kratos, 26 least energy, or 0";
                return Err(Error::Constant {
                    name: "a crystal's extension code",
                    value: code,
                    allowed,
                });
            }
        }
    }
    Ok((crystal, switches))
}

impl Lattice {
    /// From its number among the constants.
    #[inline(always)]
    pub fn from_code(code: f64) -> Result<Self, Error> {
        let known = [Self::Fcc, Self::Bcc, Self::BccWith112];
        known.into_iter().find(|&lattice| f64::from(lattice as u8) == code).ok_or(Error::Constant {
            name: "constant 8, the lattice,",
            value: code,
            allowed: "1 for fcc, 2 for bcc {110}, or 3 for bcc {110} and {112}",
        })
    }
}

impl Crystal {
    /// From the constants of a deck: C11, C12, C44, τc, h, q, Δγ_min, the lattice and three Bunge
    /// angles, then any blocks of [`Extension::Voce`] or of a threshold field, and any switches.
    pub fn from_constants(constants: &[f64]) -> Result<Self, Error> {
        Ok(parse(constants)?.0)
    }
}
