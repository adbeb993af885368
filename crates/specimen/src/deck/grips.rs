//! The sets at a specimen's ends, and the cards that hold and load them.

use super::machine::Machine;
use crate::detection::Grips;
use crate::inp::syntax::{list, real};
use crate::mesh::Mesh;

#[derive(Clone, Copy, PartialEq)]
pub enum Ends {
    Clamped,
    /// Both are free to contract.
    Sliding,
    /// The held end is clamped, and the other is free to move sideways.
    OnABase,
}

pub struct Cards<'a> {
    pub grips: &'a Grips,
    pub ends: Ends,
    /// Whether the pulled end takes a traction, not a displacement.
    pub traction: bool,
    pub machine_stiffness: Option<f64>,
}

impl Cards<'_> {
    /// From 1: along the axis, from the pin to the guide, and the third.
    fn freedoms(&self) -> [usize; 3] {
        Grips::freedoms(&self.grips.frame).unwrap_or([0, 1, 2]).map(|freedom| freedom + 1)
    }

    /// Each face number that the traction acts on, from 1, with the elements that have it there.
    fn faces(&self) -> impl Iterator<Item = (usize, Vec<usize>)> {
        let having = |number| {
            self.grips.faces.iter().filter(|face| face.1 == number).map(|face| face.0).collect()
        };
        (0..6)
            .filter(|_| self.traction)
            .map(move |number| (number + 1, having(number)))
            .filter(|face: &(_, Vec<_>)| !face.1.is_empty())
    }

    fn machine<'a>(&'a self, mesh: &'a Mesh) -> Option<Machine<'a>> {
        let (grips, axial) = (self.grips, self.freedoms()[0]);
        self.machine_stiffness.map(|stiffness| Machine { mesh, grips, stiffness, axial })
    }

    pub fn sets(&self, mesh: &Mesh) -> String {
        let Grips { held, pulled, pin, guide, .. } = self.grips;
        let set = |name: &str, nodes: &[usize]| {
            format!("*NSET, NSET={name}\n{}", list(nodes.iter().map(|&node| mesh.node_ids[node])))
        };
        let mut sets = set("HELD", held) + &set("PULLED", pulled);
        for (number, elements) in self.faces() {
            let ids = list(elements.iter().map(|&element| mesh.elements[element].id));
            sets += &format!("*ELSET, ELSET=PULLED_P{number}\n{ids}");
        }
        if self.ends == Ends::Sliding {
            sets += &(set("PIN", &[*pin]) + &set("GUIDE", &[*guide]));
        }
        sets.extend(self.machine(mesh).map(|machine| machine.ties()));
        sets
    }

    pub fn supports(&self, mesh: &Mesh) -> String {
        let (frame, [axial, _, third]) = (self.grips.frame, self.freedoms());
        let mut text = self.machine(mesh).map(|machine| machine.spring()).unwrap_or_default();
        if Grips::freedoms(&frame).is_none() {
            let axes: Vec<String> =
                frame.axis.iter().chain(&frame.across).map(|&part| real(part)).collect();
            text += "** At the ends, freedom 1 is along the specimen.\n";
            text.extend(
                ["HELD", "PULLED"]
                    .map(|set| format!("*TRANSFORM, NSET={set}\n{}\n", axes.join(","))),
            );
        }
        let sideways = |set: &str| match axial {
            1 => format!("{set}, 2, 3\n"),
            2 => format!("{set}, 1, 1\n{set}, 3, 3\n"),
            _ => format!("{set}, 1, 2\n"),
        };
        text + &match self.ends {
            Ends::Clamped => {
                format!("** Both ends are clamped.\n*BOUNDARY\nHELD, 1, 3\n{}", sideways("PULLED"))
            }
            Ends::OnABase => {
                "** The base is clamped, and the punch has no friction.\n*BOUNDARY\nHELD, 1, 3\n"
                    .into()
            }
            Ends::Sliding => {
                let held =
                    format!("HELD, {axial}, {axial}\n{}GUIDE, {third}, {third}\n", sideways("PIN"));
                format!("** The ends are free to contract.\n*BOUNDARY\n{held}")
            }
        }
    }

    pub fn load(&self, value: f64) -> String {
        let ([axial, ..], pressure, value) = (self.freedoms(), real(-value), real(value));
        if self.traction {
            let lines =
                self.faces().map(|(face, _)| format!("PULLED_P{face}, P{face}, {pressure}\n"));
            format!("*DLOAD\n{}", lines.collect::<String>())
        } else {
            let moved = if self.machine_stiffness.is_some() { "CROSSHEAD" } else { "PULLED" };
            format!("*BOUNDARY\n{moved}, {axial}, {axial}, {value}\n")
        }
    }
}
