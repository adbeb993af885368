//! One material point under mixed stress and strain control.

use super::control::Control;
use tdp::AnyLaw;
use tdp::nalgebra::{Matrix3, Matrix6, Vector6};
use tdp::{BackStresses, CrystalPoint, Measure, Slips, Solid};
use tdp_base::{Error, Result};
use tdp_specimen::crystal::schmid;

/// Of a residual, over the strain.
const TOLERANCE: f64 = 1e-13;
const FIRST_LONGEST_STEP: f64 = 1e-2;
const MOST_DESCENTS: u32 = 100_000;

/// A point, with its whole strain. In the logarithmic strain it is stretched and never turned, and
/// its stress is Cauchy's.
#[derive(Clone, Copy, Default)]
pub struct Driven {
    pub point: Solid,
    pub back: BackStresses,
    pub slips: Slips,
    pub strain: Vector6<f64>,
}

impl Driven {
    /// The point after a change of strain, and its tangent.
    fn after(&self, law: &AnyLaw, change: &Vector6<f64>) -> Result<(Self, Matrix6<f64>)> {
        let strain = self.strain + change;
        let material = match law {
            AnyLaw::Mises(material) => material,
            AnyLaw::Crystal(crystal) => {
                let start = CrystalPoint {
                    stress: self.point.stress,
                    state: self.point.state,
                    slips: self.slips,
                };
                let (CrystalPoint { stress, state, slips }, tangent) =
                    crystal.update(&start, change).map_err(Error::of)?;
                return Ok((
                    Self { point: Solid { stress, state }, slips, strain, ..*self },
                    tangent,
                ));
            }
        };
        if !material.has_logarithmic_strain() {
            let (point, back, tangent) = material
                .update_with_back_stresses(&self.point, &self.back, change)
                .map_err(Error::of)?;
            return Ok((Self { point, back, strain, ..*self }, tangent));
        }
        let stretch = |e: Vector6<f64>| {
            let [xy, xz, yz] = [3, 4, 5].map(|i| 0.5 * e[i]);
            Matrix3::new(e[0], xy, xz, xy, e[1], yz, xz, yz, e[2]).exp()
        };
        let stretches = [self.strain, strain].map(stretch);
        let (point, back, tangent) = material
            .deform::<3, 6>(&self.point.state, &self.back, &stretches, Measure::Cauchy)
            .map_err(Error::of)?;
        // That tangent is of Jσ. It is exact while the axes stay, and near enough if they turn.
        let volume = Vector6::new(1.0, 1.0, 1.0, 0.0, 0.0, 0.0);
        Ok((Self { point, back, strain, ..*self }, tangent - point.stress * volume.transpose()))
    }
}

fn stiffness(law: &AnyLaw) -> Matrix6<f64> {
    match law {
        AnyLaw::Mises(material) => material.stiffness::<3, 6>(),
        AnyLaw::Crystal(crystal) => crystal.stiffness(&Slips::default()),
    }
}

/// Along x.
pub fn young(law: &AnyLaw) -> f64 {
    law.mises().map_or_else(|| schmid::young(&stiffness(law)), |own| own.parameters().young)
}

pub struct Driver<'a> {
    control: &'a Control,
    law: AnyLaw<'a>,
    elastic: Matrix6<f64>,
    young: f64,
}

impl<'a> Driver<'a> {
    pub fn new(control: &'a Control, law: AnyLaw<'a>) -> Self {
        Self { control, law, elastic: stiffness(&law), young: young(&law) }
    }

    pub fn step(&self, start: &Driven, target: &Vector6<f64>) -> Result<Driven> {
        self.newton(start, target, TOLERANCE).or_else(|error| {
            let descended = self.law.crystal().and_then(|_| self.descend(start, target));
            // A nearly incompressible material magnifies the strain's rounding by K/E.
            let rounding = TOLERANCE * self.elastic.amax() / self.young;
            descended.or_else(|| self.newton(start, target, rounding).ok()).ok_or(error)
        })
    }

    fn residual(&self, end: &Driven, target: &Vector6<f64>) -> Vector6<f64> {
        self.control.on_stress * end.point.stress + self.control.on_strain * end.strain - target
    }

    fn is_met(&self, residual: &Vector6<f64>, [start, end]: [&Driven; 2], tolerance: f64) -> bool {
        // A stretch near 1 has fewer digits of strain.
        let least_scale = if self.law.has_logarithmic_strain() { 0.1 } else { 0.0 };
        let stress = self.law.yield_stress() + end.point.stress.amax();
        self.control.size(residual, self.young)
            < tolerance * (stress / self.young + start.strain.amax() + least_scale)
    }

    /// Newton's method may cycle among a crystal's answers. Steps with a stiffer tangent, each from
    /// the last slips, lower the energy instead.
    fn descend(&self, start: &Driven, target: &Vector6<f64>) -> Option<Driven> {
        let (law, elastic) = (&self.law, self.elastic);
        let (mut from, mut end, mut tangent) = (*start, *start, elastic);
        for iteration in 0..MOST_DESCENTS {
            let residual = self.residual(&end, target);
            if iteration > 0 && self.is_met(&residual, [start, &end], TOLERANCE) {
                return Some(end);
            }
            let blend = (1e-4 * f64::from(iteration + 1)).min(1.0);
            let jacobian = self.control.on_stress * (tangent + blend * (elastic - tangent))
                + self.control.on_strain;
            let change = end.strain - start.strain - jacobian.lu().solve(&residual)?;
            (end, tangent) = from.after(law, &change).ok()?;
            (from.slips.last, from.slips.resumes) = (end.slips.last, 1.0);
        }
        None
    }

    /// From the elastic solution, as in a structure.
    fn newton(&self, start: &Driven, target: &Vector6<f64>, tolerance: f64) -> Result<Driven> {
        let (law, elastic) = (&self.law, self.elastic);
        let (mut end, mut tangent, mut change) = (*start, elastic, Vector6::zeros());
        let (mut longest, mut last) = (FIRST_LONGEST_STEP, Vector6::zeros());
        for iteration in 0..200 {
            let residual = self.residual(&end, target);
            if iteration > 0 && self.is_met(&residual, [start, &end], tolerance) {
                return Ok(end);
            }
            // Where the hardening curve is flat, the tangent alone gives no direction and no length.
            // So steps grow until they pass the solution, and then shrink onto it.
            let jacobian =
                self.control.on_stress * (tangent + 1e-12 * elastic) + self.control.on_strain;
            let Some(correction) = jacobian.lu().solve(&residual) else { break };
            if iteration > 1 && correction.dot(&last) < 0.0 {
                longest = 0.5 * last.amax();
            } else if iteration > 0 {
                longest *= 1.5;
            }
            let allowed = if iteration == 0 { f64::INFINITY } else { longest };
            last = correction * (allowed / correction.amax()).min(1.0);
            change -= last;
            if change.amax() > if law.has_logarithmic_strain() { 10.0 } else { 1e3 } {
                break;
            }
            (end, tangent) = start.after(law, &change)?;
        }
        tdp_base::bail!(
            Solver: "there is no equilibrium; the material may not harden enough to carry the prescribed stress"
        )
    }
}
