//! Which material each element has, and what tells its elastic slope.

use super::materials::UserMaterial;
use crate::inp::input::Input;
use crate::mesh::{Mesh, sets};
use crate::specimen::loading::Material;
use crate::specimen::verdict::Elasticity;
use anyhow::Result;
use std::collections::HashMap;

/// Each element's material, by its place in the list of the deck's; none if the deck does not tell.
pub struct Sections {
    pub names: Vec<String>,
    materials: Vec<Material>,
    pub of_element: Vec<Option<usize>>,
}

impl Sections {
    pub fn read(input: &Input, mesh: &Mesh, ours: &[UserMaterial]) -> Result<Self> {
        let (mut names, mut materials) = (Vec::new(), Vec::<Material>::new());
        // Cards that come before `*USER MATERIAL` are replaced by it.
        let mut is_ours = false;
        for card in input.all_cards() {
            if card.keyword == "MATERIAL" {
                let name = card.parameter("NAME").unwrap_or_default();
                let own = ours.iter().find(|material| material.name == name);
                materials.push(own.map_or(Material::default(), |own| Material {
                    elasticity: Some(Elasticity {
                        young: own.constants[0],
                        poisson: own.constants[1],
                    }),
                    yield_stress: Some(own.constants[2]),
                }));
                is_ours = own.is_some();
                names.push(name);
            }
            let first = || input.numbers(card.data().next()?).ok();
            match (&*card.keyword, materials.last_mut().filter(|_| !is_ours)) {
                ("PLASTIC", Some(material)) => material.yield_stress = first().map(|line| line[0]),
                ("ELASTIC", Some(material)) => {
                    let isotropic =
                        card.parameter("TYPE").is_none_or(|kind| kind.starts_with("ISO"));
                    let line = first().filter(|_| isotropic && card.data().count() == 1);
                    material.elasticity = line.map(|line| Elasticity {
                        young: line[0],
                        poisson: line.get(1).copied().unwrap_or(0.0),
                    });
                }
                _ => {}
            }
        }
        let (sets, mut by_id) = (sets::of_elements(input)?, HashMap::new());
        for card in input.all_cards().filter(|card| card.keyword.ends_with("SECTION")) {
            let material = card
                .parameter("MATERIAL")
                .and_then(|name| names.iter().position(|known| *known == name));
            let members = card.parameter("ELSET").and_then(|name| sets.get(&name));
            by_id.extend(members.into_iter().flatten().map(|&id| (id, material)));
        }
        let of_element = mesh.elements.iter().map(|element| *by_id.get(&element.id)?).collect();
        Ok(Self { names, materials, of_element })
    }

    pub fn each_material(&self) -> Vec<Material> {
        self.of_element
            .iter()
            .map(|at| at.map_or(Material::default(), |at| self.materials[at]))
            .collect()
    }
}
