//! A = L D Lᵀ for the systems that slip. Unlike a library's, it allocates nothing at a size that
//! varies, and where it fails it gives the direction in which A is not positive.

use super::lattice::MOST_SYSTEMS;
use arrayvec::ArrayVec;

/// A pivot under this share of its diagonal entry is rounding.
const SINGULAR: f64 = 1e-13;

pub type Column = ArrayVec<f64, MOST_SYSTEMS>;

/// Each row has that of L, with its pivot last.
#[derive(Default)]
pub struct Cholesky(ArrayVec<Column, MOST_SYSTEMS>);

impl Cholesky {
    /// Factorises A, or returns a v with vᵀ A v ≤ 0.
    pub fn factorise(&mut self, size: usize, a: impl Fn(usize, usize) -> f64) -> Option<Column> {
        self.0.clear();
        for i in 0..size {
            let mut row: Column = (0..i).map(|j| a(i, j)).collect();
            self.forward(&mut row);
            let diagonal = a(i, i);
            let pivot = diagonal - (0..i).map(|j| row[j] * row[j] * self.0[j][j]).sum::<f64>();
            if pivot <= SINGULAR * diagonal {
                self.backward(&mut row);
                row.push(-1.0);
                row.extend((i + 1..size).map(|_| 0.0));
                return Some(row);
            }
            row.push(pivot);
            self.0.push(row);
        }
        None
    }

    /// A⁻¹ b
    pub fn solve(&self, b: impl Iterator<Item = f64>) -> Column {
        let mut x = b.collect();
        self.forward(&mut x);
        self.backward(&mut x);
        x
    }

    /// (L D)⁻¹ x
    fn forward(&self, x: &mut Column) {
        for (i, row) in self.0.iter().enumerate() {
            x[i] -= (0..i).map(|j| row[j] * x[j]).sum::<f64>();
        }
        self.0.iter().enumerate().for_each(|(i, row)| x[i] /= row[i]);
    }

    /// L⁻ᵀ x
    fn backward(&self, x: &mut Column) {
        for (i, row) in self.0.iter().enumerate().rev() {
            (0..i).for_each(|j| x[j] -= row[j] * x[i]);
        }
    }
}
