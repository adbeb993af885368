//! What is prescribed of a point's stress and strain.

use std::path::Path;
use tdp::nalgebra::{Matrix6, Vector6};
use tdp_base::{Context, Result, ensure};
use tdp_curves::table::{Table, heading::bare_name};

pub const COMPONENTS: [&str; 6] = ["11", "22", "33", "12", "13", "23"];

/// Six conditions: on_stress · σ + on_strain · ε = target, with engineering shear strains.
pub struct Control {
    pub on_stress: Matrix6<f64>,
    pub on_strain: Matrix6<f64>,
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
}
