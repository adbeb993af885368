//! The orientations that Neper adds to an MSH file.

use super::cursor::Cursor;
use crate::mesh::grid::{Mesh, Point};
use crate::mesh::import::imported::Orientations;
use crate::mesh::import::solids::Id;
use std::collections::HashMap;
use tdp::bunge_axes;
use tdp::nalgebra::{Matrix3, Quaternion, Rotation3, UnitQuaternion};
use tdp_base::{Context, Result, bail, ensure};

type Table = HashMap<usize, Matrix3<f64>>;

pub const SECTIONS: [&str; 4] =
    ["MeshVersion", "ElsetCrySym", "ElsetOrientations", "ElementOrientations"];

/// The text of each of those sections. It is read only at the end, and a fault in it matters only
/// to a crystal.
#[derive(Default)]
pub struct Neper(HashMap<String, String>);

impl Neper {
    pub fn keep(&mut self, section: &str, cursor: &mut Cursor) -> Result<()> {
        self.0
            .insert(section.into(), String::from_utf8_lossy(cursor.skip_section(section)?).into());
        Ok(())
    }

    /// `sets` has each element's id, and its set's.
    pub fn orientations(&self, mesh: &Mesh, sets: &[(Id, i32)]) -> Option<Orientations> {
        let read = || {
            let symmetry = self.0.get("ElsetCrySym").map_or("", |text| text.trim());
            ensure!(symmetry != "hexagonal", "its crystals are hexagonal, and tdp's are cubic");
            let [of_set, of_solid] =
                [self.table("ElsetOrientations")?, self.table("ElementOrientations")?];
            // Neper counts the solids from 1 here, whatever their ids.
            let find = |(&(id, set), place): (&(Id, i32), usize)| {
                let own = if of_solid.is_empty() {
                    of_set.get(&(set as usize))
                } else {
                    of_solid.get(&place)
                };
                Some((id as usize, *own?))
            };
            let found: Table = sets.iter().zip(1..).filter_map(find).collect();
            let each = mesh.elements.iter().map(|own| {
                found
                    .get(&own.id)
                    .copied()
                    .with_context(|| format!("element {} has no orientation", own.id))
            });
            each.collect::<Result<_>>()
        };
        let has_any = self.0.keys().any(|section| section.ends_with("Orientations"));
        has_any.then(|| read().map_err(|error| format!("{error:#}")))
    }

    fn table(&self, section: &str) -> Result<Table> {
        let mut lines = self.0.get(section).into_iter().flat_map(|text| text.lines());
        let Some(header) = lines.find(|line| !line.trim().is_empty()) else {
            return Ok(Table::new());
        };
        let descriptor = header.split_whitespace().nth(1).unwrap_or_default();
        let (descriptor, convention) = descriptor.split_once(':').unwrap_or((descriptor, ""));
        // Neper 4.10, with version 2.3 of these files, swapped the two words and kept its numbers.
        let version = self.0.get("MeshVersion").map_or("", |text| text.trim()).split('.');
        let is_recent = Vec::from_iter(version.flat_map(str::parse::<u32>)) >= vec![2, 3];
        ensure!(
            ["", "active", "passive"].contains(&convention),
            "${section} has the unknown convention {convention:?}"
        );
        let is_opposite = convention == if is_recent { "active" } else { "passive" };
        let row = |line: &str| {
            let numbers: Option<Vec<f64>> =
                line.split_whitespace().map(|word| word.parse().ok()).collect();
            let (id, values) = numbers
                .as_deref()
                .and_then(<[f64]>::split_first)
                .context("it is not all numbers")?;
            let axes = axes(descriptor, values)?;
            ensure!(axes.is_orthogonal(1e-5) && axes.determinant() > 0.0, "it is no rotation");
            Ok((*id as usize, if is_opposite { axes.transpose() } else { axes }))
        };
        let rows = lines.filter(|line| !line.trim().is_empty());
        rows.map(|line| row(line).with_context(|| format!("${section}, at {:?}", line.trim())))
            .collect()
    }
}

/// From the sample to the crystal, in the convention that is Neper's default.
fn axes(descriptor: &str, values: &[f64]) -> Result<Matrix3<f64>> {
    let turned = |turn: Quaternion<f64>| {
        Rotation3::from(UnitQuaternion::from_quaternion(turn).inverse()).into()
    };
    Ok(match (descriptor, values) {
        ("rodrigues", &[x, y, z]) => turned(Quaternion::new(1.0, x, y, z)),
        ("quaternion", &[w, x, y, z]) => turned(Quaternion::new(w, x, y, z)),
        ("axis-angle", &[x, y, z, angle]) => {
            Rotation3::new(Point::new(x, y, z).normalize() * -angle.to_radians()).into()
        }
        ("euler-bunge", &[first, tilt, last]) => bunge_axes([first, tilt, last]),
        ("euler-kocks", &[first, tilt, last]) => bunge_axes([first + 90.0, tilt, 90.0 - last]),
        ("euler-roe", &[first, tilt, last]) => bunge_axes([first + 90.0, tilt, last - 90.0]),
        ("rotmat", all) if all.len() == 9 => Matrix3::from_row_slice(all),
        _ => bail!("{} numbers are no {descriptor:?} that tdp knows", values.len()),
    })
}
