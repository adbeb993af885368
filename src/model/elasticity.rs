//! Linear elasticity, and its isotropic case.

use super::tensor::{IDENTITY, Strain, Tensor, engineering, from_engineering, trace};
use nalgebra::Matrix6;

pub trait Elastic {
    /// C : ε
    fn stress(&self, strain: &Strain) -> Tensor;

    /// C⁻¹ : σ
    fn strain(&self, stress: &Tensor) -> Strain;

    /// C
    fn stiffness(&self) -> Matrix6<f64>;
}

#[derive(Clone, Copy, Debug)]
pub struct Elasticity {
    pub young: f64,
    pub poisson: f64,
}

impl Elasticity {
    /// μ
    pub fn shear(&self) -> f64 {
        self.young / (2.0 * (1.0 + self.poisson))
    }

    /// λ
    fn lame(&self) -> f64 {
        2.0 * self.shear() * self.poisson / (1.0 - 2.0 * self.poisson)
    }
}

impl Elastic for Elasticity {
    /// σ = λ tr ε 1 + 2μ ε
    #[inline]
    fn stress(&self, strain: &Strain) -> Tensor {
        self.lame() * trace(strain) * IDENTITY + 2.0 * self.shear() * from_engineering(strain)
    }

    /// ε = ((1 + ν) σ − ν tr σ 1) / E
    #[inline]
    fn strain(&self, stress: &Tensor) -> Strain {
        let Self { young, poisson } = *self;
        engineering(&((1.0 + poisson) * stress - poisson * trace(stress) * IDENTITY)) / young
    }

    #[inline]
    fn stiffness(&self) -> Matrix6<f64> {
        let mut stiffness = Matrix6::from_diagonal(&(self.shear() * IDENTITY.add_scalar(1.0)));
        stiffness.fixed_view_mut::<3, 3>(0, 0).add_scalar_mut(self.lame());
        stiffness
    }
}
