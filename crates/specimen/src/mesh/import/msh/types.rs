//! Gmsh's element types, and the order of their nodes.

use crate::mesh::kind::Kind;
use tdp_base::{Context, Result, bail};

pub struct Type {
    pub plural: &'static str,
    pub nodes: usize,
    /// Our type, and where Gmsh has each of its nodes. None for a point, a line or a face.
    pub solid: Option<(&'static Kind, &'static [usize])>,
}

/// Each shape's types up to the fifth order, as pairs of Gmsh's number and the count of nodes.
type Shapes = [(&'static str, &'static [(i32, usize)]); 4];

#[rustfmt::skip]
const BOUNDARIES: Shapes = [
    ("points", &[(15, 1)]),
    ("lines", &[(1, 2), (8, 3), (26, 4), (27, 5), (28, 6)]),
    ("triangles", &[(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21)]),
    ("quadrangles", &[(3, 4), (16, 8), (10, 9), (39, 12), (36, 16), (40, 16), (41, 20), (37, 25), (38, 36)]),
];

#[rustfmt::skip]
const SOLIDS: Shapes = [
    ("tetrahedra", &[(4, 4), (11, 10), (137, 16), (29, 20), (32, 22), (33, 28), (30, 35), (31, 56)]),
    ("hexahedra", &[(5, 8), (17, 20), (12, 27), (99, 32), (100, 44), (101, 56), (92, 64), (93, 125), (94, 216)]),
    ("prisms", &[(6, 6), (18, 15), (13, 18), (111, 24), (112, 33), (90, 40), (113, 42), (91, 75), (106, 126)]),
    ("pyramids", &[(7, 5), (19, 13), (14, 14), (125, 21), (126, 29), (118, 30), (127, 37), (119, 55), (120, 91)]),
];

const TETRAHEDRON: [usize; 10] = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8];
const PRISM: [usize; 15] = [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11];
const HEXAHEDRON: [usize; 20] =
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];

const LOWER_THE_ORDER: &str = "mesh with `-order 1` or `-order 2`";

impl Type {
    /// Refuses a solid that CalculiX lacks.
    pub fn numbered(number: i32) -> Result<Self> {
        let among = |shapes: &Shapes| {
            shapes.iter().find_map(|&(plural, types)| {
                types.iter().find(|entry| entry.0 == number).map(|entry| (plural, entry.1))
            })
        };
        if let Some((plural, nodes)) = among(&BOUNDARIES) {
            return Ok(Self { plural, nodes, solid: None });
        }
        let (plural, nodes) = among(&SOLIDS).with_context(|| {
            format!("Gmsh's element type {number} is not supported; {LOWER_THE_ORDER}")
        })?;
        let (name, order): (_, &[usize]) = match number {
            4 => ("C3D4", &TETRAHEDRON[..4]),
            11 => ("C3D10", &TETRAHEDRON),
            6 => ("C3D6", &PRISM[..6]),
            18 => ("C3D15", &PRISM),
            5 => ("C3D8", &HEXAHEDRON[..8]),
            17 => ("C3D20", &HEXAHEDRON),
            _ => {
                let remedy = match (plural, number) {
                    ("pyramids", _) => "mesh with tetrahedra alone, or with hexahedra and prisms",
                    (_, 12 | 13) => "mesh with `Mesh.SecondOrderIncomplete = 1;`",
                    _ => LOWER_THE_ORDER,
                };
                bail!("{nodes}-node {plural} (Gmsh's type {number}) are not supported; {remedy}")
            }
        };
        Ok(Self { plural, nodes, solid: Kind::named(name).map(|kind| (kind, order)) })
    }
}
