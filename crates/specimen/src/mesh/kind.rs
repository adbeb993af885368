//! The element types of CalculiX that take a material.

use super::shape::Shape;

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Solid,
    PlaneStress,
    PlaneStrain,
    /// About y.
    Axisymmetric,
    /// Shells, membranes, beams and trusses.
    Structural,
}

#[derive(PartialEq)]
pub struct Kind {
    pub name: &'static str,
    pub shape: Shape,
    pub quadratic: bool,
    pub family: Family,
}

macro_rules! kinds {
    ($($family:ident $shape:ident [$($linear:literal)*] [$($quadratic:literal)*])*) => {
        &[$(
            $(Kind { name: $linear, shape: Shape::$shape, quadratic: false, family: Family::$family },)*
            $(Kind { name: $quadratic, shape: Shape::$shape, quadratic: true, family: Family::$family },)*
        )*]
    };
}

static KINDS: &[Kind] = kinds! {
    Solid Tetrahedron ["C3D4"] ["C3D10" "C3D10T"]
    Solid Wedge ["C3D6"] ["C3D15"]
    Solid Brick ["C3D8" "C3D8R" "C3D8I"] ["C3D20" "C3D20R"]
    PlaneStress Triangle ["CPS3"] ["CPS6"]
    PlaneStress Quadrilateral ["CPS4" "CPS4R"] ["CPS8" "CPS8R"]
    PlaneStrain Triangle ["CPE3"] ["CPE6"]
    PlaneStrain Quadrilateral ["CPE4" "CPE4R"] ["CPE8" "CPE8R"]
    Axisymmetric Triangle ["CAX3"] ["CAX6"]
    Axisymmetric Quadrilateral ["CAX4" "CAX4R"] ["CAX8" "CAX8R"]
    Structural Triangle ["S3" "M3D3"] ["S6" "M3D6"]
    Structural Quadrilateral ["S4" "S4R" "M3D4" "M3D4R"] ["S8" "S8R" "M3D8" "M3D8R"]
    Structural Line ["B21" "B31" "B31R" "T2D2" "T3D2"] ["B32" "B32R" "T3D3"]
};

impl Kind {
    pub fn named(name: &str) -> Option<&'static Self> {
        KINDS.iter().find(|kind| kind.name == name)
    }

    pub fn nodes(&self) -> usize {
        self.shape.corners().len() + if self.quadratic { self.shape.edges().len() } else { 0 }
    }

    /// Turns a deck's order of nodes into ours, corners first, and back: a beam lists its middle second.
    pub fn reorder<T>(&self, nodes: &mut [T]) {
        if self.shape == Shape::Line && self.quadratic {
            nodes.swap(1, 2);
        }
    }
}
