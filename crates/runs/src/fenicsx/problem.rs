//! What a deck asks of the FEniCSx solver.

use super::keywords;
use super::loads::{Loads, Target};
use super::protocol::DeckLoads;
use super::steps::{self, Step};
use crate::calculix::materials::{self, UserMaterial};
use crate::calculix::sections::Sections;
use serde::Serialize;
use std::collections::BTreeMap;
use tdp_base::{Context, Result, ensure};
use tdp_specimen::crystal::grains::Grains;
use tdp_specimen::inp::input::Input;
use tdp_specimen::law::Kind;
use tdp_specimen::mesh::{Mesh, inp, pieces};

/// Nodes and dofs are places in the mesh. A checkpoint resumes only if the checksum of this, as it
/// is serialised, is unchanged.
#[derive(Serialize)]
pub struct Problem {
    #[serde(skip_serializing_if = "Kind::is_mises")]
    pub law: Kind,
    pub constants: Vec<f64>,
    /// Of a crystal: the Bunge angles of each element's local frame, unless none has one.
    #[serde(skip)]
    pub angles: Vec<[f64; 3]>,
    #[serde(skip)]
    pub grains: Option<Grains>,
    frame: Option<[[f64; 3]; 3]>,
    moves: Vec<(usize, f64)>,
    forces: Vec<(usize, f64)>,
    /// Each with the corners of its faces.
    pressures: Vec<(f64, Vec<Vec<usize>>)>,
    pub steps: Vec<Step>,
    #[serde(skip_serializing_if = "Option::is_none")]
    machine_stiffness: Option<f64>,
}

impl Problem {
    pub fn read(input: &Input) -> Result<(Self, Mesh)> {
        keywords::check(input)?;
        let (mesh, name) = (inp::read(input)?, input.files[0].display());
        ensure!(!mesh.elements.is_empty(), "{name}: the mesh has no elements");
        let ours = materials::in_deck(input)?;
        let sections = Sections::read(input, &mesh, &ours)?;
        let material = only_material(input, &mesh, &ours, &sections)?;
        let (law, constants, grains) =
            (material.kind, material.constants.clone(), sections.grains.clone());
        let is_turned =
            grains.is_some() && sections.frames.iter().any(|frame| !frame.is_identity(0.0));
        let angles = sections.frames.iter().filter(|_| is_turned).map(tdp::bunge_angles).collect();
        let loads = Loads::new(input, &mesh)?;
        let (steps, values) = steps::read(input, &loads)?;
        let count = pieces::sizes(&mesh).len();
        ensure!(count == 1, "{name}: the mesh is {count} loose pieces; merge their nodes");
        ensure!(loads.hold(&values), "{name}: the supports leave the body free to move or to turn");
        ensure!(
            loads.suit_the_machine(&values),
            "{name}: with a spring, FEniCSx takes no load but its end's displacement; run the deck in CalculiX"
        );

        let (mut moves, mut forces, mut faces) =
            (Vec::new(), Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for (target, value) in values {
            match target {
                Target::Move(dof) => moves.push((dof, value)),
                Target::Force(dof) => forces.push((dof, value)),
                Target::Pressure(element, face) => {
                    let element = &mesh.elements[element];
                    let corners =
                        element.kind.shape.faces()[face].iter().map(|&i| element.nodes[i]);
                    faces.entry(value.to_bits()).or_default().push(corners.collect());
                }
            }
        }
        let pressures =
            faces.into_iter().map(|(bits, faces)| (f64::from_bits(bits), faces)).collect();
        let frame = loads.frame.map(|frame| frame.transpose().into());
        let machine_stiffness = loads.machine.map(|machine| machine.stiffness);
        Ok((
            Self {
                law,
                constants,
                angles,
                grains,
                frame,
                moves,
                forces,
                pressures,
                steps,
                machine_stiffness,
            },
            mesh,
        ))
    }

    pub fn has_forces(&self) -> bool {
        !(self.forces.is_empty() && self.pressures.is_empty())
    }

    pub fn loads(&self) -> DeckLoads {
        DeckLoads {
            moves: self.moves.clone(),
            forces: self.forces.clone(),
            pressures: self.pressures.clone(),
            frame: self.frame,
            machine_stiffness: self.machine_stiffness,
        }
    }

    /// The nodes that a support or a load may act on.
    pub fn touched_nodes(&self, mesh: &Mesh) -> Vec<bool> {
        let mut touched = vec![false; mesh.points.len()];
        self.pressures
            .iter()
            .flat_map(|each| &each.1)
            .flatten()
            .for_each(|&node| touched[node] = true);
        for element in &mesh.elements {
            let middles = &element.nodes[element.corners().len()..];
            for (ends, &middle) in element.kind.shape.edges().iter().zip(middles) {
                touched[middle] = ends.iter().all(|&end| touched[element.nodes[end]]);
            }
        }
        self.moves.iter().chain(&self.forces).for_each(|(dof, _)| touched[dof / 3] = true);
        touched
    }
}

/// The one that every element has.
fn only_material<'a>(
    input: &Input,
    mesh: &Mesh,
    ours: &'a [UserMaterial],
    sections: &Sections,
) -> Result<&'a UserMaterial> {
    let mut chosen = None;
    for card in input.cards("SOLIDSECTION") {
        let (place, name) =
            (input.place(&card.lines[0]), card.parameter("MATERIAL").unwrap_or_default());
        let material = ours.iter().find(|material| material.name == name).with_context(|| {
            format!("{place}: FEniCSx needs a *USER MATERIAL named @TDP_MISES or @TDP_CRYSTAL, which {name} is not")
        })?;
        ensure!(
            !material.is_logarithmic(),
            "{}: FEniCSx is for small strain, not the logarithmic strain; run the deck in CalculiX",
            material.place
        );
        let first: &UserMaterial = chosen.get_or_insert(material);
        ensure!(
            first.kind == material.kind && first.constants == material.constants,
            "{place}: this is a second material, and FEniCSx takes one; run the deck in CalculiX"
        );
    }
    let bare = mesh.elements.iter().zip(&sections.of_element).find(|(_, at)| at.is_none());
    let id = bare.map(|(element, _)| element.id);
    chosen.filter(|_| id.is_none()).with_context(|| {
        format!("{}: element {} has no *SOLID SECTION", input.files[0].display(), id.unwrap_or(1))
    })
}
