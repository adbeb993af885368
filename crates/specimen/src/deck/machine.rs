//! The testing machine, as a spring between the pulled grip and the crosshead.

use crate::detection::Grips;
use crate::inp::syntax::real;
use crate::mesh::{Mesh, Point};

pub struct Machine<'a> {
    pub mesh: &'a Mesh,
    pub grips: &'a Grips,
    pub stiffness: f64,
    /// The freedom along the specimen, from 1.
    pub axial: usize,
}

impl Machine<'_> {
    /// The grip's and the crosshead's.
    fn nodes(&self) -> [usize; 2] {
        let last = self.mesh.node_ids.iter().max().unwrap_or(&0);
        [last + 1, last + 2]
    }

    /// They are many, and so go with the mesh.
    pub fn ties(&self) -> String {
        let (Self { mesh, grips, axial, .. }, [grip, crosshead]) = (self, self.nodes());
        let pulled = grips.pulled.iter().map(|&node| mesh.points[node]);
        let middle = pulled.sum::<Point>() / grips.pulled.len() as f64;
        let [low, high] = mesh.bounds();
        let node = |name: &str, id: usize, share: f64| {
            let at = middle + grips.frame.axis * share * (high - low).norm();
            format!("*NODE, NSET={name}\n{id}, {}, {}, {}\n", real(at.x), real(at.y), real(at.z))
        };
        let tie = |&node: &usize| {
            format!("2\n{}, {axial}, 1., {grip}, {axial}, -1.\n", mesh.node_ids[node])
        };
        let ties: String = grips.pulled.iter().map(tie).collect();
        node("GRIP", grip, 0.0) + &node("CROSSHEAD", crosshead, 0.1) + "*EQUATION\n" + &ties
    }

    pub fn spring(&self) -> String {
        let (Self { mesh, stiffness, axial, .. }, [grip, crosshead]) = (self, self.nodes());
        let id = mesh.elements.iter().map(|element| element.id).max().unwrap_or(0) + 1;
        let others = (1..=3).filter(|freedom| freedom != axial);
        let held: String =
            others.map(|i| format!("GRIP, {i}, {i}\nCROSSHEAD, {i}, {i}\n")).collect();
        // CalculiX knows a stiffness by its decimal point.
        format!(
            "\
** The machine is a spring from the crosshead to the grip, which the pulled end follows.
*ELEMENT, TYPE=SPRING2, ELSET=MACHINE
{id}, {grip}, {crosshead}
*SPRING, ELSET=MACHINE
{axial}, {axial}
{stiffness:.12e}
*BOUNDARY
{held}"
        )
    }
}
