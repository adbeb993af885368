//! A crystalline specimen's orientations, and the cards that give them.

use crate::crystal::grains::{Axes, Grain, Grains};
use crate::crystal::voronoi;
use crate::inp::syntax::list;
use crate::mesh::Mesh;
use crate::mesh::import::Orientations;
use serde::Serialize;
use tdp::Lattice;
use tdp_base::{Result, error};

pub const USUAL_GRAINS: u32 = 60;
/// With fewer, a grain's shape is that of its elements.
const FEWEST_ELEMENTS: usize = 8;

#[derive(Clone, Default, Serialize)]
pub struct Texture {
    /// Voronoi grains with random orientations. By default: polycrystal 60, or those of a Neper --mesh
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grains: Option<u32>,
    /// Of the grains' places and orientations. By default: 1
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
}

pub struct Polycrystal(pub Grains);

impl Polycrystal {
    pub fn seeded(mesh: &Mesh, lattice: Lattice, count: u32, seed: Option<u64>) -> Result<Self> {
        Ok(Self::of(voronoi::orientations(mesh, count as usize, seed.unwrap_or(1))?, lattice))
    }

    pub fn imported(orientations: Orientations, lattice: Lattice) -> Result<Self> {
        Ok(Self::of(orientations.map_err(|why| error!("{why}"))?, lattice))
    }

    fn of(each: Vec<Axes>, lattice: Lattice) -> Self {
        Self(each.into_iter().map(|axes| Some(Grain { lattice, axes })).collect())
    }

    pub fn warning(&self) -> Option<String> {
        let each = self.0.of_element.len() / self.0.all.len();
        (each < FEWEST_ELEMENTS)
            .then(|| format!("a grain has only about {each} elements, too few for bands within it"))
    }

    /// They are many, and so go with the mesh.
    pub fn cards(&self, mesh: &Mesh) -> String {
        let (mut sets, mut lines) = (String::new(), String::new());
        for ((grain, members), number) in self.0.all.iter().zip(self.0.members()).zip(1..) {
            let ids = list(members.into_iter().map(|element| mesh.elements[element].id));
            sets += &format!("*ELSET, ELSET=GRAIN{number}\n{ids}");
            let axes = (0..6).map(|i| format!(", {:.13}", grain.axes[(i / 3, i % 3)]));
            lines += &format!("GRAIN{number}{}\n", String::from_iter(axes));
        }
        format!(
            "{sets}** Each grain's [100] and [010].\n*DISTRIBUTION, NAME=AXES\n{lines}*ORIENTATION, NAME=GRAINS\nAXES\n"
        )
    }
}
