//! The reference elements, with their nodes in CalculiX's order.

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Line,
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Wedge,
    Brick,
}

impl Shape {
    /// Each is a product of simplices; these are their dimensions.
    pub fn factors(self) -> &'static [usize] {
        match self {
            Self::Line => &[1],
            Self::Triangle => &[2],
            Self::Quadrilateral => &[1, 1],
            Self::Tetrahedron => &[3],
            Self::Wedge => &[2, 1],
            Self::Brick => &[1, 1, 1],
        }
    }

    pub fn dimension(self) -> usize {
        self.factors().iter().sum()
    }

    #[rustfmt::skip]
    pub fn corners(self) -> &'static [[u8; 3]] {
        const BRICK: [[u8; 3]; 8] = [
            [0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1],
        ];
        match self {
            Self::Line => &BRICK[..2],
            Self::Triangle => &[[0, 0, 0], [1, 0, 0], [0, 1, 0]],
            Self::Quadrilateral => &BRICK[..4],
            Self::Tetrahedron => &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
            Self::Wedge => &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
            Self::Brick => &BRICK,
        }
    }

    /// In the order of a quadratic element's further nodes.
    #[rustfmt::skip]
    pub fn edges(self) -> &'static [[usize; 2]] {
        match self {
            Self::Line => &[[0, 1]],
            Self::Triangle => &[[0, 1], [1, 2], [2, 0]],
            Self::Quadrilateral => &[[0, 1], [1, 2], [2, 3], [3, 0]],
            Self::Tetrahedron => &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
            Self::Wedge => &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
            Self::Brick => &[
                [0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4],
                [0, 4], [1, 5], [2, 6], [3, 7],
            ],
        }
    }

    /// Its corners, grouped into simplices that fill it.
    #[rustfmt::skip]
    pub fn simplices(self) -> &'static [&'static [usize]] {
        match self {
            Self::Line => &[&[0, 1]],
            Self::Triangle => &[&[0, 1, 2]],
            Self::Quadrilateral => &[&[0, 1, 2], &[0, 2, 3]],
            Self::Tetrahedron => &[&[0, 1, 2, 3]],
            Self::Wedge => &[&[0, 1, 2, 3], &[1, 2, 3, 4], &[2, 3, 4, 5]],
            Self::Brick => &[
                &[0, 1, 2, 6], &[0, 2, 3, 6], &[0, 3, 7, 6],
                &[0, 7, 4, 6], &[0, 4, 5, 6], &[0, 5, 1, 6],
            ],
        }
    }

    /// In the order of CalculiX's face numbers. Those of a flat element are its edges.
    #[rustfmt::skip]
    pub fn faces(self) -> &'static [&'static [usize]] {
        match self {
            Self::Line => &[],
            Self::Triangle => &[&[0, 1], &[1, 2], &[2, 0]],
            Self::Quadrilateral => &[&[0, 1], &[1, 2], &[2, 3], &[3, 0]],
            Self::Tetrahedron => &[&[0, 1, 2], &[0, 3, 1], &[1, 3, 2], &[2, 3, 0]],
            Self::Wedge => &[&[0, 1, 2], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
            Self::Brick => &[
                &[0, 1, 2, 3], &[4, 7, 6, 5], &[0, 4, 5, 1],
                &[1, 5, 6, 2], &[2, 6, 7, 3], &[3, 7, 4, 0],
            ],
        }
    }

    /// The nodes of a quadratic element in the order that turns it inside out; a linear one has the first few.
    pub fn mirrored(self) -> &'static [usize] {
        match self {
            Self::Line => &[1, 0, 2],
            Self::Triangle => &[0, 2, 1, 5, 4, 3],
            Self::Quadrilateral => &[0, 3, 2, 1, 7, 6, 5, 4],
            Self::Tetrahedron => &[0, 2, 1, 3, 6, 5, 4, 7, 9, 8],
            Self::Wedge => &[3, 4, 5, 0, 1, 2, 9, 10, 11, 6, 7, 8, 12, 13, 14],
            Self::Brick => &[4, 5, 6, 7, 0, 1, 2, 3, 12, 13, 14, 15, 8, 9, 10, 11, 16, 17, 18, 19],
        }
    }
}
