//! Symmetric tensors as six numbers, in the order 11, 22, 33, 12, 13, 23.

use nalgebra::{Matrix3, Matrix6, Vector6};

/// With the tensor's own shear components, as a stress has.
pub type Tensor = Vector6<f64>;
/// With engineering shears, which are twice the tensor's.
pub type Strain = Vector6<f64>;

pub const IDENTITY: Tensor = Tensor::new(1.0, 1.0, 1.0, 0.0, 0.0, 0.0);
const SHEARS_TWICE: Vector6<f64> = Vector6::new(1.0, 1.0, 1.0, 2.0, 2.0, 2.0);

/// The row and the column of each component.
pub const PAIRS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

#[inline(always)]
pub fn engineering(tensor: &Tensor) -> Strain {
    tensor.component_mul(&SHEARS_TWICE)
}

pub fn from_engineering(strain: &Strain) -> Tensor {
    strain.component_div(&SHEARS_TWICE)
}

#[inline(always)]
pub fn trace(tensor: &Tensor) -> f64 {
    tensor[0] + tensor[1] + tensor[2]
}

#[inline(always)]
pub fn deviator(tensor: &Tensor) -> Tensor {
    tensor - IDENTITY * (trace(tensor) / 3.0)
}

/// P, which gives a strain's deviator as a tensor.
pub fn deviatoric_projector() -> Matrix6<f64> {
    Matrix6::from_diagonal(&SHEARS_TWICE.map(f64::recip)) - IDENTITY * IDENTITY.transpose() / 3.0
}

/// a : b
#[inline(always)]
pub fn contract(a: &Tensor, b: &Tensor) -> f64 {
    a.dot(&engineering(b))
}

/// √(3/2 s : s)
pub fn mises(deviator: &Tensor) -> f64 {
    (1.5 * contract(deviator, deviator)).sqrt()
}

pub fn to_matrix(t: &Tensor) -> Matrix3<f64> {
    Matrix3::new(t[0], t[3], t[4], t[3], t[1], t[5], t[4], t[5], t[2])
}

/// From the upper triangle.
pub fn from_matrix(matrix: &Matrix3<f64>) -> Tensor {
    PAIRS.map(|pair| matrix[pair]).into()
}

/// R t Rᵀ
pub fn rotated(tensor: &Tensor, rotation: &Matrix3<f64>) -> Tensor {
    from_matrix(&(rotation * to_matrix(tensor) * rotation.transpose()))
}
