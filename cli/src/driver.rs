//! One material point under mixed stress and strain control.

use crate::crystal::schmid;
use crate::law::Law;
use crate::table::{Table, heading::bare_name};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use tdp::nalgebra::{Matrix3, Matrix6, Vector6};
use tdp::{BackStresses, CrystalPoint, Measure, Slips, Solid};

pub const COMPONENTS: [&str; 6] = ["11", "22", "33", "12", "13", "23"];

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
    fn after(&self, law: &Law, change: &Vector6<f64>) -> Result<(Self, Matrix6<f64>)> {
        let strain = self.strain + change;
        let material = match law {
            Law::Mises(material) => material,
            Law::Crystal(crystal) => {
                let start = CrystalPoint {
                    stress: self.point.stress,
                    state: self.point.state,
                    slips: self.slips,
                };
                let (CrystalPoint { stress, state, slips }, tangent) =
                    crystal.update(&start, change)?;
                return Ok((
                    Self { point: Solid { stress, state }, slips, strain, ..*self },
                    tangent,
                ));
            }
        };
        if !material.has_logarithmic_strain() {
            let (point, back, tangent) =
                material.update_with_back_stresses(&self.point, &self.back, change)?;
            return Ok((Self { point, back, strain, ..*self }, tangent));
        }
        let stretch = |e: Vector6<f64>| {
            let [xy, xz, yz] = [3, 4, 5].map(|i| 0.5 * e[i]);
            Matrix3::new(e[0], xy, xz, xy, e[1], yz, xz, yz, e[2]).exp()
        };
        let stretches = [self.strain, strain].map(stretch);
        let (point, back, tangent) =
            material.deform::<3, 6>(&self.point.state, &self.back, &stretches, Measure::Cauchy)?;
        // That tangent is of Jσ. It is exact while the axes stay, and near enough if they turn.
        let volume = Vector6::new(1.0, 1.0, 1.0, 0.0, 0.0, 0.0);
        Ok((Self { point, back, strain, ..*self }, tangent - point.stress * volume.transpose()))
    }
}

pub fn stiffness(law: &Law) -> Matrix6<f64> {
    match law {
        Law::Mises(material) => material.stiffness::<3, 6>(),
        Law::Crystal(crystal) => crystal.stiffness(&Slips::default()),
    }
}

/// Along x.
pub fn young(law: &Law) -> f64 {
    law.mises().map_or_else(|| schmid::young(&stiffness(law)), |own| own.parameters().young)
}

/// Six conditions: on_stress · σ + on_strain · ε = target, with engineering shear strains.
pub struct Control {
    on_stress: Matrix6<f64>,
    on_strain: Matrix6<f64>,
}

impl Control {
    /// The stress stays a multiple s of `direction`. The target's first entry prescribes s, or
    /// the strain that works on it; its others are 0.
    pub fn proportional(direction: &Vector6<f64>, by_stress: bool) -> Self {
        let pivot = direction.iamax();
        let mut control = Self { on_stress: Matrix6::zeros(), on_strain: Matrix6::zeros() };
        for (row, i) in (1..).zip((0..6).filter(|&i| i != pivot)) {
            control.on_stress[(row, i)] = 1.0;
            control.on_stress[(row, pivot)] = -direction[i] / direction[pivot];
        }
        if by_stress {
            control.on_stress[(0, pivot)] = 1.0 / direction[pivot];
        } else {
            control.on_strain.set_row(0, &direction.transpose());
        }
        control
    }

    /// Reads targets from columns named e11, g12, s22 and so on. Components left out are free of stress.
    pub fn from_file(path: &Path) -> Result<(Self, Vec<Vector6<f64>>)> {
        let parse = |name: &str| {
            let name = bare_name(name);
            let (kind, component) = name.split_at_checked(1)?;
            let component = COMPONENTS.iter().position(|&known| known == component)?;
            (["s", "e"].contains(&kind) || kind == "g" && component >= 3)
                .then(|| (kind.to_owned(), component))
        };
        let table = Table::open(path, None, 1, |name| parse(name).is_some())?;
        let mut control = Self { on_stress: Matrix6::identity(), on_strain: Matrix6::zeros() };
        let (mut columns, mut components) = (Vec::new(), Vec::new());
        const KNOWN: &str = "name the columns e11…e23 (tensor strain), g12…g23 (engineering shear) or s11…s23 (stress)";
        for (column, name) in table
            .names
            .iter()
            .enumerate()
            .filter(|(_, name)| !["", "time", "step"].contains(&bare_name(name).as_str()))
            .filter(|&(column, name)| parse(name).is_some() || !table.is_text(column))
        {
            let (kind, i) = parse(name).with_context(|| {
                format!("{}: the column {name:?} is unknown; {KNOWN}", table.place())
            })?;
            ensure!(
                !components.contains(&i),
                "{}: component {} is prescribed twice",
                table.place(),
                COMPONENTS[i]
            );
            if kind != "s" {
                (control.on_stress[(i, i)], control.on_strain[(i, i)]) =
                    (0.0, if kind == "e" && i >= 3 { 0.5 } else { 1.0 });
            }
            columns.push((column, if kind == "s" { 0 } else { table.scale(column) }));
            components.push(i);
        }
        ensure!(!columns.is_empty(), "{}: there is no header; {KNOWN}", table.place());
        let mut targets = Vec::new();
        table.read(&columns, |row| {
            let mut target = Vector6::zeros();
            components.iter().zip(row).for_each(|(&i, number)| target[i] = number.value);
            targets.push(target);
        })?;
        Ok((control, targets))
    }

    /// The largest entry of a change of target, as a strain.
    pub fn size(&self, change: &Vector6<f64>, young: f64) -> f64 {
        let as_strain =
            |i: usize| change[i] / if self.on_strain.row(i).amax() > 0.0 { 1.0 } else { young };
        Vector6::from_fn(|i, _| as_strain(i)).amax()
    }

    pub fn step(&self, law: &Law, start: &Driven, target: &Vector6<f64>) -> Result<Driven> {
        let newton = self.newton(law, start, target);
        newton.or_else(|error| {
            law.crystal().and_then(|_| self.descend(law, start, target)).ok_or(error)
        })
    }

    fn residual(&self, end: &Driven, target: &Vector6<f64>) -> Vector6<f64> {
        self.on_stress * end.point.stress + self.on_strain * end.strain - target
    }

    fn is_met(
        &self,
        residual: &Vector6<f64>,
        law: &Law,
        young: f64,
        [start, end]: [&Driven; 2],
    ) -> bool {
        // A stretch near 1 has fewer digits of strain.
        let least_scale = if law.is_logarithmic() { 0.1 } else { 0.0 };
        let stress = law.yield_stress() + end.point.stress.amax();
        self.size(residual, young) < 1e-13 * (stress / young + start.strain.amax() + least_scale)
    }

    /// Newton's method may cycle among a crystal's answers. Steps with a stiffer tangent, each from
    /// the last slips, lower the energy instead.
    fn descend(&self, law: &Law, start: &Driven, target: &Vector6<f64>) -> Option<Driven> {
        let (elastic, young) = (stiffness(law), young(law));
        let (mut from, mut end, mut tangent) = (*start, *start, elastic);
        for iteration in 0..MOST_DESCENTS {
            let residual = self.residual(&end, target);
            if iteration > 0 && self.is_met(&residual, law, young, [start, &end]) {
                return Some(end);
            }
            let blend = (1e-4 * f64::from(iteration + 1)).min(1.0);
            let jacobian =
                self.on_stress * (tangent + blend * (elastic - tangent)) + self.on_strain;
            let change = end.strain - start.strain - jacobian.lu().solve(&residual)?;
            (end, tangent) = from.after(law, &change).ok()?;
            (from.slips.last, from.slips.resumes) = (end.slips.last, 1.0);
        }
        None
    }

    /// From the elastic solution, as in a structure.
    fn newton(&self, law: &Law, start: &Driven, target: &Vector6<f64>) -> Result<Driven> {
        let elastic = stiffness(law);
        let (mut end, mut tangent, mut change) = (*start, elastic, Vector6::zeros());
        let (mut longest, mut last) = (FIRST_LONGEST_STEP, Vector6::zeros());
        let young = young(law);
        for iteration in 0..200 {
            let residual = self.residual(&end, target);
            if iteration > 0 && self.is_met(&residual, law, young, [start, &end]) {
                return Ok(end);
            }
            // Where the hardening curve is flat, the tangent alone gives no direction and no length.
            // So steps grow until they pass the solution, and then shrink onto it.
            let jacobian = self.on_stress * (tangent + 1e-12 * elastic) + self.on_strain;
            let Some(correction) = jacobian.lu().solve(&residual) else { break };
            if iteration > 1 && correction.dot(&last) < 0.0 {
                longest = 0.5 * last.amax();
            } else if iteration > 0 {
                longest *= 1.5;
            }
            let allowed = if iteration == 0 { f64::INFINITY } else { longest };
            last = correction * (allowed / correction.amax()).min(1.0);
            change -= last;
            if change.amax() > if law.is_logarithmic() { 10.0 } else { 1e3 } {
                break;
            }
            (end, tangent) = start.after(law, &change)?;
        }
        anyhow::bail!(
            "there is no equilibrium; the material may not harden enough to carry the prescribed stress"
        )
    }
}
