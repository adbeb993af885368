//! A crystal's two tables: each element's orientation, and its slips at the end.

use super::tables::read;
use std::collections::HashMap;
use std::path::Path;
use tdp::{Lattice, bunge_angles, bunge_axes};
use tdp_base::folder::Folder;
use tdp_base::text::{exact, round, to_csv};
use tdp_base::{Context, Result};
use tdp_specimen::crystal::grains::{Grain, Grains};
use tdp_specimen::mesh::Mesh;

const GRAINS: &str = "grains.csv";
const SLIPS: &str = "slips.csv";
pub const NAMES: [&str; 2] = [GRAINS, SLIPS];

pub struct Crystals {
    pub grains: Grains,
    /// Each element's mean γ on each of its systems, if the run came to its end.
    pub slips: Option<Vec<Vec<f64>>>,
}

impl Crystals {
    pub fn write(&self, folder: &mut Folder, mesh: &Mesh) -> Result<()> {
        let rows = || {
            (0..mesh.elements.len())
                .filter_map(|i| Some((i, mesh.elements[i].id, self.grains.of_element[i]?)))
        };
        let of_grain = |(_, id, grain): (usize, usize, usize)| {
            let Grain { lattice, axes } = self.grains.all[grain];
            let angles = bunge_angles(&axes).map(|angle| exact((angle * 1e9).round() / 1e9));
            [id, grain + 1, lattice as usize]
                .map(|n| n.to_string())
                .into_iter()
                .chain(angles)
                .collect()
        };
        let header =
            ["element", "grain", "lattice", "phi1", "Phi", "phi2"].map(String::from).to_vec();
        folder.write(GRAINS, to_csv([header].into_iter().chain(rows().map(of_grain)))?)?;

        let Some(slips) = &self.slips else { return Ok(()) };
        let count = self.most_systems();
        let of_slips = |(i, id, grain): (usize, usize, usize)| {
            let own = &slips[i][..slips[i].len().min(self.grains.all[grain].lattice.count())];
            let cells = (0..count).map(|s| exact(round(own.get(s).copied().unwrap_or(0.0), 7)));
            [id.to_string()].into_iter().chain(cells).collect()
        };
        let header = ["element".into()]
            .into_iter()
            .chain((1..=count).map(|s| format!("gamma{s}")))
            .collect();
        folder.write(SLIPS, to_csv([header].into_iter().chain(rows().map(of_slips)))?)
    }

    /// `None` if the run has no crystal.
    pub fn read(folder: &Path, mesh: &Mesh) -> Result<Option<Self>> {
        let [Some(grains), slips] = [table(&folder.join(GRAINS))?, table(&folder.join(SLIPS))?]
        else {
            return Ok(None);
        };
        let grain = |row: &Vec<f64>| {
            let &[_, code, first, tilt, last] = row.as_slice() else { return None };
            let lattice = Lattice::from_code(code).ok()?;
            Some(Grain { lattice, axes: bunge_axes([first, tilt, last]) })
        };
        let damaged = || format!("{} is damaged", folder.join(GRAINS).display());
        let each = mesh
            .elements
            .iter()
            .map(|own| grains.get(&own.id).map(|row| grain(row).with_context(damaged)).transpose());
        let grains: Grains = each.collect::<Result<_>>()?;
        let slips = slips.map(|mut rows| {
            let mut of = |(i, id): (usize, usize)| {
                let mut row = rows.remove(&id).unwrap_or_default();
                row.resize(grains.of(i).map_or(0, |grain| grain.lattice.count()), 0.0);
                row
            };
            mesh.elements.iter().map(|own| own.id).enumerate().map(&mut of).collect()
        });
        Ok(Some(Self { grains, slips }))
    }

    pub fn most_systems(&self) -> usize {
        self.grains.all.iter().map(|grain| grain.lattice.count()).max().unwrap_or(0)
    }

    /// The system that has slipped most in an element, if any has.
    pub fn chief_system(&self, element: usize) -> Option<usize> {
        let slips = &self.slips.as_ref()?[element];
        (0..slips.len())
            .filter(|&s| slips[s] != 0.0)
            .max_by(|&a, &b| slips[a].abs().total_cmp(&slips[b].abs()))
    }
}

/// The rest of each row, by its element's id.
fn table(path: &Path) -> Result<Option<HashMap<usize, Vec<f64>>>> {
    let rows = path.exists().then(|| read::<(usize, Vec<f64>)>(path)).transpose()?;
    Ok(rows.map(HashMap::from_iter))
}
