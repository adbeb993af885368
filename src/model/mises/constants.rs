//! The list of constants that a deck gives: five numbers, then blocks that each start with a code.

use super::back_stress;
use super::hardening::{Curve, Ludwik, Swift, Table, Voce};
use super::material::{Material, Parameters};
use crate::Error;
use crate::model::check::{require, whole};
use crate::model::stress_state::StressState;
use crate::model::threshold::{Distribution, ThresholdField};

/// The code that starts a block of further constants. A code of 0 is padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    /// Q, b
    Voce = 1,
    /// p₀, n
    Swift = 2,
    /// K, n
    Ludwik = 3,
    /// The number of rows, then flow stress and p for each.
    Table = 4,
    /// Their number, up to 4, then C and γ for each.
    BackStresses = 5,
    /// Half-width, cell size, seed.
    Uniform = 11,
    /// Sigma, cell size, seed.
    LogNormal = 12,
    /// Shape, cell size, seed.
    Weibull = 13,
    /// UMAT: the host is code_aster. DROT is not a rotation increment, and a zero increment asks
    /// for the elastic tangent alone.
    IgnoreRotation = 21,
    /// VUMAT: four components mean plane stress.
    PlaneStress = 22,
    /// VUMAT: four components mean a beam.
    Beam = 23,
    /// The law holds in the logarithmic strain.
    LogarithmicStrain = 31,
}

/// The switches among the constants, which only an adapter understands.
#[derive(Clone, Copy, Default)]
pub struct Switches {
    pub code_aster: bool,
    /// What a VUMAT's four components stand for, if not plane strain.
    pub four_components: Option<StressState>,
}

pub const FIRST_FIVE: &str = "E, nu, the yield stress, H and dp_min";

impl Extension {
    #[inline(always)]
    fn from_code(code: f64) -> Result<Self, Error> {
        use Extension::*;
        const CODES: &str = "1 Voce, 2 Swift, 3 Ludwik, 4 table, 5 back stresses, 11 uniform, \
            12 log-normal, 13 Weibull, 21 code_aster, 22 plane stress, 23 beam, 31 log strain, or 0";
        Ok(match if f64::from(code as u8) == code { code as u8 } else { 0 } {
            1 => Voce,
            2 => Swift,
            3 => Ludwik,
            4 => Table,
            5 => BackStresses,
            11 => Uniform,
            12 => LogNormal,
            13 => Weibull,
            21 => IgnoreRotation,
            22 => PlaneStress,
            23 => Beam,
            31 => LogarithmicStrain,
            _ => {
                return Err(Error::Constant {
                    name: "an extension code",
                    value: code,
                    allowed: CODES,
                });
            }
        })
    }
}

struct Reader<'a> {
    constants: &'a [f64],
    at: usize,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn slice(&mut self, count: usize, what: &'static str) -> Result<&'a [f64], Error> {
        let (start, needed) = (self.at, self.at.saturating_add(count));
        self.at = needed;
        let given = self.constants.len() as i64;
        self.constants.get(start..needed).ok_or(Error::MissingConstants { what, given, needed })
    }

    #[inline(always)]
    fn array<const N: usize>(&mut self, what: &'static str) -> Result<[f64; N], Error> {
        self.slice(N, what)?.try_into().map_err(|_| Error::Internal)
    }

    #[inline(always)]
    fn curve(&mut self, kind: Extension) -> Result<Curve<'a>, Error> {
        if kind == Extension::Table {
            let [rows] = self.array("the table's number of rows")?;
            require(rows >= 1.0, "the table's number of rows", rows, "at least 1")?;
            let count = 2 * whole("the table's number of rows", rows)?;
            let values = self.slice(count.try_into().unwrap_or(usize::MAX), "the table's rows")?;
            return Ok(Curve::Table(Table(values.as_chunks().0)));
        }
        let [a, b] = self.array("the hardening curve's code and two parameters")?;
        Ok(match kind {
            Extension::Voce => Curve::Voce(Voce { saturation: a, rate: b }),
            Extension::Swift => Curve::Swift(Swift { reference_strain: a, exponent: b }),
            _ => Curve::Ludwik(Ludwik { strength: a, exponent: b }),
        })
    }

    #[inline(always)]
    fn back_stresses(&mut self) -> Result<&'a [[f64; 2]], Error> {
        let [count] = self.array("the number of back stresses")?;
        back_stress::check_count(count)?;
        Ok(self.slice(2 * count as usize, "C and gamma of each back stress")?.as_chunks().0)
    }

    #[inline(always)]
    fn field(&mut self, kind: Extension) -> Result<ThresholdField, Error> {
        let [spread, cell_size, seed] =
            self.array("the field's code, spread, cell size and seed")?;
        let distribution = match kind {
            Extension::Uniform => Distribution::Uniform { half_width: spread },
            Extension::LogNormal => Distribution::LogNormal { sigma: spread },
            _ => Distribution::Weibull { shape: spread },
        };
        Ok(ThresholdField { distribution, cell_size, seed: whole("the seed", seed)? })
    }
}

#[inline(always)]
pub fn parse(constants: &[f64]) -> Result<(Material<'_>, Switches), Error> {
    use Extension::*;
    let mut reader = Reader { constants, at: 0 };
    let [young, poisson, yield_stress, hardening_modulus, threshold] = reader.array(FIRST_FIVE)?;
    let mut material =
        Material::new(Parameters { young, poisson, yield_stress, hardening_modulus, threshold })?;
    let mut switches = Switches::default();
    while let Some(&code) = constants.get(reader.at) {
        reader.at += 1;
        if code == 0.0 {
            continue;
        }
        let once = |free| {
            let allowed = "left out: a material has one hardening curve, one block of back stresses and one threshold field";
            require(free, "a second code of its kind", code, allowed)
        };
        match Extension::from_code(code)? {
            kind @ (Voce | Swift | Ludwik | Table) => {
                once(material.hardening.curve.is_none())?;
                material = material.with_curve(reader.curve(kind)?)?;
            }
            kind @ (Uniform | LogNormal | Weibull) => {
                once(material.field.is_none())?;
                material = material.with_field(reader.field(kind)?)?;
            }
            BackStresses => {
                once(material.back.is_empty())?;
                material = material.with_back_stresses(reader.back_stresses()?)?;
            }
            LogarithmicStrain => material = material.with_logarithmic_strain(),
            IgnoreRotation => switches.code_aster = true,
            kind @ (PlaneStress | Beam) => {
                let meant =
                    if kind == Beam { StressState::PlaneBeam } else { StressState::PlaneStress };
                let agrees = *switches.four_components.get_or_insert(meant) == meant;
                let allowed = "left out: shells take 22 and beams 23, each in their own material";
                require(agrees, "a second code for four components", code, allowed)?;
            }
        }
    }
    Ok((material, switches))
}

impl<'a> Material<'a> {
    /// From the constants of a deck: E, ν, σy, H, Δp_min, then any [`Extension`] blocks.
    ///
    /// ```
    /// let error = tdp::Material::from_constants(&[200e3, 0.5, 100.0, 0.0, 2e-4]).unwrap_err();
    /// assert!(error.to_string().contains("Poisson's ratio"));
    /// ```
    pub fn from_constants(constants: &'a [f64]) -> Result<Self, Error> {
        Ok(parse(constants)?.0)
    }
}
