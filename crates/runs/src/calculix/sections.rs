//! Which material each element has, and what tells its elastic slope.

use super::materials::UserMaterial;
use std::collections::{HashMap, HashSet};
use tdp_base::Result;
use tdp_specimen::crystal::frames;
use tdp_specimen::crystal::grains::{Axes, Grain, Grains};
use tdp_specimen::detection::loading::Material;
use tdp_specimen::detection::uniaxiality::Elasticity;
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh::{Mesh, inp, sets};

pub struct Sections {
    /// Of the deck's materials.
    pub names: Vec<String>,
    /// Each element's place among those; none if the deck does not tell.
    pub of_element: Vec<Option<usize>>,
    /// Each element's.
    pub materials: Vec<Material>,
    /// Each element's local frame, in a deck with a crystal.
    pub frames: Vec<Axes>,
    /// `None` if no element is a crystal's.
    pub grains: Option<Grains>,
}

/// The elements of the highest dimension, and any shells or beams beside them that can flow.
pub fn measured_mesh(input: &Input, ours: &[UserMaterial]) -> Result<Mesh> {
    let whole = inp::read_whole(input)?;
    let highest = whole.dimension();
    if whole.elements.iter().all(|element| element.kind.shape.dimension() == highest) {
        return Ok(whole);
    }
    // A fault in the sections is reported where they are needed.
    let materials = Sections::read(input, &whole, ours).map_or(Vec::new(), |own| own.materials);
    let each = whole.elements.iter().zip(materials);
    let flowing: HashSet<usize> = each
        .filter_map(|(element, material)| material.yield_stress.and(Some(element.id)))
        .collect();
    Ok(whole.highest_and(|element| flowing.contains(&element.id)))
}

impl Sections {
    pub fn read(input: &Input, mesh: &Mesh, ours: &[UserMaterial]) -> Result<Self> {
        let (mut names, mut materials) = (Vec::new(), Vec::<Material>::new());
        // Cards that come before `*USER MATERIAL` are replaced by it.
        let (mut laws, mut is_ours) = (Vec::new(), false);
        for card in input.all_cards() {
            if card.keyword == "MATERIAL" {
                let name = card.parameter("NAME").unwrap_or_default();
                let own = ours.iter().find(|material| material.name == name);
                materials.push(Material::default());
                laws.push(own.and_then(UserMaterial::law));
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
                    material.elasticity = line.map(|line| Elasticity::Isotropic {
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
        let of_element: Vec<_> =
            mesh.elements.iter().map(|element| *by_id.get(&element.id)?).collect();
        let has_crystal = laws.iter().flatten().any(|law| law.crystal().is_some());
        let frames = if has_crystal { frames::read(input, mesh)? } else { Vec::new() };
        let material = |(i, at): (usize, &Option<usize>)| match at
            .map(|at| (laws[at], materials[at]))
        {
            Some((Some(law), _)) => Material::of(&law, frames.get(i).unwrap_or(&Axes::identity())),
            other => other.map_or(Material::default(), |(_, material)| material),
        };
        let grain = |(at, frame): (&Option<usize>, &Axes)| {
            let crystal = laws[(*at)?]?.crystal()?;
            let axes = crystal.axes(&tdp::Slips::default()) * frame;
            Some(Grain { lattice: crystal.parameters().lattice, axes })
        };
        let grains = Grains::from_iter(of_element.iter().zip(&frames).map(grain));
        Ok(Self {
            materials: of_element.iter().enumerate().map(material).collect(),
            grains: Some(grains).filter(|own| !own.all.is_empty()),
            names,
            of_element,
            frames,
        })
    }
}
