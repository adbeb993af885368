//! The logarithmic strain ε = ½ ln C, in which a small-strain law holds unchanged at large strain
//! (Miehe, Apel and Lambrecht). Its stress T and tangent are mapped to the host's measures.
//!
//! In the principal axes of C, the derivatives of ln C are the divided differences of the logarithm
//! at its eigenvalues: ln[a, b] and ln[a, b, c]. Where eigenvalues meet, these have plain limits.

use super::principal::principal;
use super::tensor::{PAIRS, Strain, Tensor, engineering, from_matrix, to_matrix};
use crate::Error;
use nalgebra::{Matrix3, Matrix6, Vector3};

/// The place of each component among the six.
const SLOTS: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];

/// A stress, and its derivative by the strain that works on it.
pub type Conjugate = (Tensor, Matrix6<f64>);

pub struct Stretch {
    /// The principal axes of C, as columns.
    axes: Matrix3<f64>,
    /// Its eigenvalues, rising.
    squares: Vector3<f64>,
    logarithms: Vector3<f64>,
}

impl Stretch {
    /// From the Green–Lagrange strain, (C − 1)/2, which keeps a small strain's digits.
    /// `near` is a stretch with about the same axes, if one is known.
    pub fn of_green(green: &Tensor, near: Option<&Self>) -> Result<Self, Error> {
        if !green.norm_squared().is_finite() {
            return Err(Error::Gradient { determinant: f64::NAN });
        }
        let guess = near.map_or(Matrix3::identity(), |near| near.axes);
        let (excess, axes) = principal(&to_matrix(&(2.0 * green)), guess);
        if excess[0] <= -1.0 {
            return Err(Error::Gradient { determinant: 0.0 });
        }
        Ok(Self { axes, squares: excess.add_scalar(1.0), logarithms: excess.map(f64::ln_1p) })
    }

    pub fn of_gradient(gradient: &Matrix3<f64>, near: Option<&Self>) -> Result<Self, Error> {
        let determinant = gradient.determinant();
        if !(determinant > 0.0 && determinant.is_finite()) {
            return Err(Error::Gradient { determinant });
        }
        Self::of_green(&green(gradient), near)
    }

    pub fn strain(&self) -> Strain {
        let principal = Matrix3::from_diagonal(&(0.5 * self.logarithms));
        engineering(&from_matrix(&(self.axes * principal * self.axes.transpose())))
    }

    /// The second Piola–Kirchhoff stress S, and its derivative by the Green–Lagrange strain.
    pub fn piola(&self, logarithmic: &Conjugate) -> Conjugate {
        carried(&self.axes, &self.principal_piola(logarithmic))
    }

    /// The Cauchy stress, and the derivative of the Kirchhoff stress's Jaumann rate by the rate of
    /// deformation, over the ratio of volumes.
    pub fn cauchy(
        &self,
        logarithmic: &Conjugate,
        gradient: &Matrix3<f64>,
        volume: f64,
    ) -> Conjugate {
        let (kirchhoff, lie) = carried(&(gradient * self.axes), &self.principal_piola(logarithmic));
        let jaumann = lie + product_form(|a, _, b| 2.0 * kirchhoff[SLOTS[a][b]]);
        (kirchhoff / volume, jaumann / volume)
    }

    /// In the principal axes, dε = ln[a, b] dE for each component ab, and so S = ln[a, b] T.
    fn principal_piola(&self, logarithmic: &Conjugate) -> Conjugate {
        let (stress, tangent) = carried(&self.axes.transpose(), logarithmic);
        let first = Tensor::from(PAIRS.map(|(a, b)| self.first_difference(a, b)));
        let second = |a: usize, b: usize, c: usize| {
            let (low, high) = (a.min(b).min(c), a.max(b).max(c));
            let (middle, squares) = (a + b + c - low - high, &self.squares);
            let spread = squares[high] - squares[low];
            if spread < 1e-4 * squares[low] {
                return -4.5 / (squares[a] + squares[b] + squares[c]).powi(2);
            }
            (first[SLOTS[middle][high]] - first[SLOTS[low][middle]]) / spread
        };
        let curvature = product_form(|a, c, b| 4.0 * stress[SLOTS[a][b]] * second(a, b, c));
        (
            stress.component_mul(&first),
            tangent.component_mul(&(first * first.transpose())) + curvature,
        )
    }

    /// ln[a, b] = (ln a − ln b)/(a − b), which is 2 artanh z/(a − b), with z = (a − b)/(a + b).
    fn first_difference(&self, i: usize, j: usize) -> f64 {
        let (a, b) = (self.squares[i], self.squares[j]);
        let z2 = ((a - b) / (a + b)).powi(2);
        if z2 < 1e-4 {
            2.0 / (a + b) * (1.0 + z2 * (1.0 / 3.0 + z2 * (1.0 / 5.0 + z2 / 7.0)))
        } else {
            (self.logarithms[i] - self.logarithms[j]) / (a - b)
        }
    }
}

/// (FᵀF − 1)/2
pub fn green(gradient: &Matrix3<f64>) -> Tensor {
    let change = gradient - Matrix3::identity();
    from_matrix(&(0.5 * (change + change.transpose() + change.transpose() * change)))
}

/// Both, with each index carried by the matrix B: the stress becomes B t Bᵀ.
fn carried(by: &Matrix3<f64>, (stress, tangent): &Conjugate) -> Conjugate {
    let map = Matrix6::from_fn(|row, column| {
        let ((i, j), (a, b)) = (PAIRS[row], PAIRS[column]);
        by[(i, a)] * by[(j, b)] + if a == b { 0.0 } else { by[(i, b)] * by[(j, a)] }
    });
    (map * stress, map * tangent * map.transpose())
}

/// The matrix that takes two strains e and f to Σ weight(a, c, b) e_ac f_cb.
fn product_form(weight: impl Fn(usize, usize, usize) -> f64) -> Matrix6<f64> {
    let share = |a: usize, b: usize| if a == b { 1.0 } else { 0.5 };
    let mut form = Matrix6::zeros();
    for a in 0..3 {
        for c in 0..3 {
            for b in 0..3 {
                form[(SLOTS[a][c], SLOTS[c][b])] += weight(a, c, b) * share(a, c) * share(c, b);
            }
        }
    }
    form
}
