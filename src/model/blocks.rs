//! A deck's list of constants: a law's leading numbers, then blocks that each start with a code.

use super::check::whole;
use super::stress_state::StressState;
use super::threshold::{Distribution, ThresholdField};
use crate::Error;

/// The constants that a law always needs.
#[derive(Clone, Copy)]
pub struct Leading {
    pub count: usize,
    pub names: &'static str,
}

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
    /// UMAT: the host is code_aster. DROT is the material's frame and not a rotation increment,
    /// and a zero increment asks for the elastic tangent alone.
    IgnoreRotation = 21,
    /// VUMAT: four components mean plane stress.
    PlaneStress = 22,
    /// VUMAT: four components mean a beam.
    Beam = 23,
    /// UMAT: the tangent is always the exact one, so nothing breaks a Newton cycle.
    ExactTangent = 24,
    /// UMAT: the shears arrive as 12, 23, 13, as they do in Kratos.
    SwappedShears = 25,
    /// Crystal: of the slips that the rule allows, it takes those of least energy.
    LeastEnergy = 26,
    /// The law holds in the logarithmic strain.
    LogarithmicStrain = 31,
}

/// The switches among the constants, which only an adapter understands.
#[derive(Clone, Copy, Default)]
pub struct Switches {
    pub code_aster: bool,
    pub exact_tangent: bool,
    pub swapped_shears: bool,
    /// What a VUMAT's four components stand for, if not plane strain.
    pub four_components: Option<StressState>,
}

impl Extension {
    #[inline(always)]
    pub(crate) fn from_code(code: f64) -> Result<Self, Error> {
        use Extension::*;
        const CODES: &str = "1 Voce, 2 Swift, 3 Ludwik, 4 table, 5 back stresses, 11 uniform, \
            12 log-normal, 13 Weibull, 21 code_aster, 22 plane stress, 23 beam, 24 exact tangent, \
            25 Kratos, 26 least energy, 31 log strain, or 0";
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
            24 => ExactTangent,
            25 => SwappedShears,
            26 => LeastEnergy,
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

pub struct Reader<'a> {
    constants: &'a [f64],
    at: usize,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub fn new(constants: &'a [f64]) -> Self {
        Self { constants, at: 0 }
    }

    /// That of the next block, after any padding.
    #[inline(always)]
    pub fn code(&mut self) -> Option<f64> {
        loop {
            let code = *self.constants.get(self.at)?;
            self.at += 1;
            if code != 0.0 {
                return Some(code);
            }
        }
    }

    #[inline(always)]
    pub fn slice(&mut self, count: usize, what: &'static str) -> Result<&'a [f64], Error> {
        let (start, needed) = (self.at, self.at.saturating_add(count));
        self.at = needed;
        let given = self.constants.len() as i64;
        self.constants.get(start..needed).ok_or(Error::MissingConstants { what, given, needed })
    }

    #[inline(always)]
    pub fn array<const N: usize>(&mut self, what: &'static str) -> Result<[f64; N], Error> {
        self.slice(N, what)?.try_into().map_err(|_| Error::Internal)
    }

    #[inline(always)]
    pub fn field(&mut self, kind: Extension) -> Result<ThresholdField, Error> {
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
