//! A = L D Lᵀ for the systems that slip. Unlike a library's, it allocates nothing at a size that
//! varies, and where it fails it gives the direction in which A is not positive.

use super::lattice::MOST_SYSTEMS;

/// A pivot under this share of its diagonal entry is rounding.
pub const SINGULAR: f64 = 1e-13;

/// Its first entries count, as many as there are systems that slip.
pub type Column = [f64; MOST_SYSTEMS];

#[inline(always)]
pub fn column(entries: impl Iterator<Item = f64>) -> Column {
    let mut column = [0.0; MOST_SYSTEMS];
    column.iter_mut().zip(entries).for_each(|(place, entry)| *place = entry);
    column
}

pub struct Cholesky {
    /// L, with 1/D on its diagonal.
    rows: [Column; MOST_SYSTEMS],
    size: usize,
}

impl Cholesky {
    pub const EMPTY: Self = Self { rows: [[0.0; MOST_SYSTEMS]; MOST_SYSTEMS], size: 0 };

    /// Forgets the rows from this one on.
    pub fn truncate(&mut self, size: usize) {
        self.size = self.size.min(size);
    }

    /// Takes in the further rows of A, or returns a v with vᵀ A v ≤ 0.
    #[inline]
    pub fn extend(&mut self, size: usize, a: impl Fn(usize, usize) -> f64) -> Option<Column> {
        for i in self.size..size {
            let (mut row, diagonal) = (column((0..i).map(|j| a(i, j))), a(i, i));
            let pivot = diagonal - self.forward(&mut row);
            if pivot <= SINGULAR * diagonal {
                self.backward(&mut row);
                row[i] = -1.0;
                return Some(row);
            }
            row[i] = pivot.recip();
            (self.rows[i], self.size) = (row, i + 1);
        }
        None
    }

    /// A⁻¹ b
    #[inline]
    pub fn solve(&self, mut b: Column) -> Column {
        self.forward(&mut b);
        self.backward(&mut b);
        b
    }

    /// Makes x into (L D)⁻¹ x, and returns xᵀ A⁻¹ x.
    #[inline]
    fn forward(&self, x: &mut Column) -> f64 {
        let (rows, mut energy) = (&self.rows[..self.size], 0.0);
        for (i, row) in rows.iter().enumerate() {
            (0..i).for_each(|j| x[i] -= row[j] * x[j]);
        }
        for (i, row) in rows.iter().enumerate() {
            (energy, x[i]) = (energy + x[i] * x[i] * row[i], x[i] * row[i]);
        }
        energy
    }

    /// Makes x into L⁻ᵀ x.
    #[inline]
    fn backward(&self, x: &mut Column) {
        for (i, row) in self.rows[..self.size].iter().enumerate().rev() {
            (0..i).for_each(|j| x[j] -= row[j] * x[i]);
        }
    }
}
