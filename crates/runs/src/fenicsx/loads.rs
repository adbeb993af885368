//! The supports and loads that a deck's cards have set so far.

use super::machine::Machine;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::RangeInclusive;
use tdp::nalgebra::{Matrix3, Matrix6, Vector6};
use tdp_base::fortran;
use tdp_base::{Context, Result, bail, ensure};
use tdp_specimen::inp::input::{Card, Input, Line};
use tdp_specimen::mesh::sets::{self, Sets};
use tdp_specimen::mesh::{Mesh, Point};

const NO_FRAME: &str = "with a *TRANSFORM, FEniCSx needs it on every node that is held or loaded";

/// A dof is 3 × its node's place + its component.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    Move(usize),
    Force(usize),
    /// On an element's face.
    Pressure(usize, usize),
}

pub type Values = BTreeMap<Target, f64>;

/// Nodes or elements, by number or by the name of a set.
struct Names {
    what: &'static str,
    sets: Sets,
    places: HashMap<usize, usize>,
}

impl Names {
    fn places(&self, name: &str) -> Result<Vec<usize>> {
        let Self { what, sets, places } = self;
        if let Ok(id) = name.parse() {
            return Ok(vec![
                *places.get(&id).with_context(|| format!("the mesh has no {what} {id}"))?,
            ]);
        }
        let ids = sets.get(name).with_context(|| format!("there is no {what} set {name}"))?;
        let mut found: Vec<usize> = ids.iter().filter_map(|id| places.get(id).copied()).collect();
        found.sort_unstable();
        found.dedup();
        ensure!(!found.is_empty(), "the set {name} has no {what} of the mesh");
        Ok(found)
    }
}

pub struct Loads<'a> {
    input: &'a Input,
    mesh: &'a Mesh,
    nodes: Names,
    elements: Names,
    /// The rows that the components follow, if not the mesh's axes.
    pub frame: Option<Matrix3<f64>>,
    in_frame: Vec<bool>,
    pub machine: Option<Machine>,
    /// The dofs that the machine's grip moves.
    gripped: BTreeSet<usize>,
}

impl<'a> Loads<'a> {
    pub fn new(input: &'a Input, mesh: &'a Mesh) -> Result<Self> {
        let nodes = Names {
            what: "node",
            sets: sets::of_nodes(input)?,
            places: mesh.node_ids.iter().copied().zip(0..).collect(),
        };
        let elements = Names {
            what: "element",
            sets: sets::of_elements(input)?,
            places: mesh.elements.iter().map(|element| element.id).zip(0..).collect(),
        };
        let in_frame = vec![false; mesh.points.len()];
        let (machine, gripped) = (Machine::read(input)?, BTreeSet::new());
        let mut loads =
            Self { input, mesh, nodes, elements, frame: None, in_frame, machine, gripped };
        for card in input.cards("TRANSFORM") {
            loads.transform(&card).with_context(|| input.place(&card.lines[0]))?;
        }
        loads.gripped = loads.grip().with_context(|| input.files[0].display().to_string())?;
        Ok(loads)
    }

    fn grip(&self) -> Result<BTreeSet<usize>> {
        let Some(Machine { grip, crosshead, tied, .. }) = &self.machine else {
            return Ok(BTreeSet::new());
        };
        let is_apart = [grip, crosshead].iter().all(|end| !self.nodes.places.contains_key(&end.0));
        ensure!(is_apart, "FEniCSx needs both nodes of the spring to be outside the mesh");
        let dof = |&(id, freedom): &(usize, usize)| {
            let node = self.nodes.places(&id.to_string())?[0];
            ensure!(self.frame.is_none() || self.in_frame[node], "{NO_FRAME}");
            Ok(3 * node + freedom - 1)
        };
        tied.iter().map(dof).collect()
    }

    /// What a support does, if it is on a node of the machine.
    fn on_machine(
        &self,
        name: &str,
        freedoms: RangeInclusive<usize>,
    ) -> Result<Option<Vec<Target>>> {
        let Some(Machine { grip, crosshead, .. }) = self.machine else { return Ok(None) };
        let ids = match name.parse() {
            Ok(id) => vec![id],
            Err(_) => self.nodes.sets.get(name).map(|ids| ids.to_vec()).unwrap_or_default(),
        };
        if !ids.contains(&grip.0) && !ids.contains(&crosshead.0) {
            return Ok(None);
        }
        let holds =
            |(id, freedom): (usize, usize)| ids == [id] && freedoms.contains(&(freedom - 1));
        ensure!(
            ids.len() == 1 && !holds(grip),
            "FEniCSx needs the grip free, and the machine's nodes in sets of their own"
        );
        let moved = self.gripped.iter().filter(|_| holds(crosshead));
        Ok(Some(moved.map(|&dof| Target::Move(dof)).collect()))
    }

    /// A machine must be the only load.
    pub fn suit_the_machine(&self, values: &Values) -> bool {
        let is_gripped =
            |target: &Target| matches!(target, Target::Move(dof) if self.gripped.contains(dof));
        self.machine.is_none()
            || values.iter().all(|(target, &value)| value == 0.0 || is_gripped(target))
    }

    fn transform(&mut self, card: &Card) -> Result<()> {
        ensure!(
            card.parameter("TYPE").is_none_or(|kind| kind == "R"),
            "FEniCSx supports only a rectangular *TRANSFORM"
        );
        let values = card.data().next().map(|line| self.input.numbers(line)).transpose()?;
        let values = values.filter(|values| values.len() == 6).context("it needs six numbers")?;
        let [first, second] = [0, 3].map(|at| Point::from_column_slice(&values[at..at + 3]));
        let [first, third] = [first, first.cross(&second)].map(|axis| axis.normalize());
        let frame = Matrix3::from_columns(&[first, third.cross(&first), third]).transpose();
        ensure!(frame.iter().all(|x| x.is_finite()), "its two directions are parallel");
        ensure!(
            (*self.frame.get_or_insert(frame) - frame).amax() < 1e-12,
            "FEniCSx needs the same axes in every *TRANSFORM"
        );
        let nodes = self.nodes.places(&card.parameter("NSET").unwrap_or_default())?;
        nodes.into_iter().for_each(|node| self.in_frame[node] = true);
        Ok(())
    }

    /// What a line of `*BOUNDARY`, `*CLOAD` or `*DLOAD` sets.
    pub fn read(&self, keyword: &str, line: &Line) -> Result<(Vec<Target>, f64)> {
        let cells: Vec<String> =
            line.text.split(',').map(|cell| cell.replace([' ', '\t'], "").to_uppercase()).collect();
        let cell = |i: usize| cells.get(i).map(String::as_str).filter(|cell| !cell.is_empty());
        let value = |i: usize| {
            ensure!(
                (i + 1..cells.len()).all(|i| cell(i).is_none()),
                "the line has too many entries"
            );
            let number = |text| fortran::real(text).filter(|x| x.is_finite());
            cell(i)
                .map_or(Some(0.0), number)
                .with_context(|| format!("{:?} is not a number", cells[i]))
        };
        let freedom = |text: Option<&str>| {
            let found = text.and_then(|text| text.parse().ok()).filter(|i| (1..=3).contains(i));
            found.map(|i: usize| i - 1).context("FEniCSx takes only the freedoms 1, 2 and 3")
        };
        if keyword == "DLOAD" {
            let faces = self.mesh.elements[0].kind.shape.faces().len();
            let face = cell(1).and_then(|label| label.strip_prefix('P')?.parse::<usize>().ok());
            let Some(face) = face.filter(|face| (1..=faces).contains(face)) else {
                bail!("FEniCSx takes only the pressures P1 to P{faces}");
            };
            let elements = self.elements.places(&cells[0])?.into_iter();
            return Ok((elements.map(|i| Target::Pressure(i, face - 1)).collect(), value(2)?));
        }
        let first = freedom(cell(1))?;
        let last = if keyword == "CLOAD" { first } else { freedom(cell(2).or(cell(1)))? };
        ensure!(first <= last, "the last freedom comes before the first");
        if keyword == "BOUNDARY"
            && let Some(targets) = self.on_machine(&cells[0], first..=last)?
        {
            return Ok((targets, value(3)?));
        }
        let nodes = self.nodes.places(&cells[0])?;
        ensure!(
            self.frame.is_none() || nodes.iter().all(|&node| self.in_frame[node]),
            "{NO_FRAME}"
        );
        if keyword == "CLOAD" {
            return Ok((
                nodes.iter().map(|node| Target::Force(3 * node + first)).collect(),
                value(2)?,
            ));
        }
        let dofs = || nodes.iter().flat_map(|node| (first..=last).map(move |i| 3 * node + i));
        ensure!(!dofs().any(|dof| self.gripped.contains(&dof)), "an *EQUATION already moves that");
        Ok((dofs().map(Target::Move).collect(), value(3)?))
    }

    /// Whether the supports leave no rigid motion.
    pub fn hold(&self, values: &Values) -> bool {
        let ([low, high], axes) = (self.mesh.bounds(), self.frame.unwrap_or(Matrix3::identity()));
        let mut stiffness = Matrix6::zeros();
        for target in values.keys() {
            if let Target::Move(dof) = target {
                let arm = (self.mesh.points[dof / 3] - (low + high) / 2.0) / (high - low).norm();
                let along = axes.row(dof % 3).transpose();
                let work = Vector6::from_iterator(along.iter().chain(&arm.cross(&along)).copied());
                stiffness += work * work.transpose();
            }
        }
        let modes = stiffness.symmetric_eigenvalues();
        modes.min() > 1e-14 * modes.max()
    }
}
