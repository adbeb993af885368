//! The list of constants that a deck gives: five numbers, then blocks that each start with a code.

use super::back_stress;
use super::hardening::{Curve, Ludwik, Swift, Table, Voce};
use super::material::{Material, Parameters};
use crate::Error;
use crate::model::blocks::{Extension, Leading, Reader, Switches};
use crate::model::check::{require, whole};
use crate::model::stress_state::StressState;

pub const LEADING: Leading = Leading { count: 5, names: "E, nu, the yield stress, H and dp_min" };

impl<'a> Reader<'a> {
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
}

#[inline(always)]
pub fn parse(constants: &[f64]) -> Result<(Material<'_>, Switches), Error> {
    use Extension::*;
    let mut reader = Reader::new(constants);
    let [young, poisson, yield_stress, hardening_modulus, threshold] =
        reader.array(LEADING.names)?;
    let mut material =
        Material::new(Parameters { young, poisson, yield_stress, hardening_modulus, threshold })?;
    let mut switches = Switches::default();
    while let Some(code) = reader.code() {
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
                once(material.threshold.field.is_none())?;
                material = material.with_field(reader.field(kind)?)?;
            }
            BackStresses => {
                once(material.back.is_empty())?;
                material = material.with_back_stresses(reader.back_stresses()?)?;
            }
            LogarithmicStrain => material = material.with_logarithmic_strain(),
            IgnoreRotation => switches.code_aster = true,
            ExactTangent => switches.exact_tangent = true,
            SwappedShears => switches.swapped_shears = true,
            // Its one answer is that already.
            LeastEnergy => {}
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
