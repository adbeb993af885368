//! Cubic elasticity: an isotropic part, and a part along the cube's three axes.

use crate::model::elasticity::Elastic;
use crate::model::tensor::{
    IDENTITY, Strain, Tensor, contract, engineering, from_engineering, from_matrix, trace,
};
use nalgebra::{Matrix3, Matrix6};

/// Whether a change of shape along the axes, and one of volume, both take energy.
#[inline(always)]
pub fn is_stable(c11: f64, c12: f64) -> bool {
    c12 < c11 && -2.0 * c12 < c11
}

/// It maps t to `volume` tr t 1 + `whole` t + `axial` Σ (Nᵢ : t) Nᵢ, with Nᵢ = aᵢ ⊗ aᵢ for each axis.
#[derive(Clone, Copy, Debug)]
pub struct Cubic {
    pub volume: f64,
    pub whole: f64,
    pub axial: f64,
}

impl Cubic {
    #[inline(always)]
    pub fn stiffness([c11, c12, c44]: [f64; 3]) -> Self {
        Self { volume: c12, whole: 2.0 * c44, axial: c11 - c12 - 2.0 * c44 }
    }

    /// From the inverses of its three eigenvalues.
    #[inline(always)]
    pub fn compliance([c11, c12, c44]: [f64; 3]) -> Self {
        let (bulk, stretch, whole) = (1.0 / (c11 + 2.0 * c12), 1.0 / (c11 - c12), 0.5 / c44);
        Self { volume: (bulk - stretch) * (1.0 / 3.0), whole, axial: stretch - whole }
    }

    /// C : m in the crystal's own frame, for a strain that keeps the volume.
    #[inline]
    pub fn of_a_slip(&self, m: &Strain) -> Tensor {
        let (direct, shear) = (self.whole + self.axial, 0.5 * self.whole);
        m.component_mul(&Tensor::new(direct, direct, direct, shear, shear, shear))
    }

    fn of(&self, t: &Tensor, dyads: &[Tensor; 3]) -> Tensor {
        let along: Tensor = dyads.iter().map(|dyad| contract(dyad, t) * dyad).sum();
        self.volume * trace(t) * IDENTITY + self.whole * t + self.axial * along
    }
}

/// In the sample's frame.
pub struct Oriented {
    /// C11, C12, C44
    moduli: [f64; 3],
    dyads: [Tensor; 3],
}

impl Oriented {
    pub fn new(moduli: [f64; 3], axes: &Matrix3<f64>) -> Self {
        let dyad = |i| from_matrix(&(axes.row(i).transpose() * axes.row(i)));
        Self { moduli, dyads: [0, 1, 2].map(dyad) }
    }
}

impl Elastic for Oriented {
    fn stress(&self, strain: &Strain) -> Tensor {
        Cubic::stiffness(self.moduli).of(&from_engineering(strain), &self.dyads)
    }

    fn strain(&self, stress: &Tensor) -> Strain {
        engineering(&Cubic::compliance(self.moduli).of(stress, &self.dyads))
    }

    fn stiffness(&self) -> Matrix6<f64> {
        let Cubic { volume, whole, axial } = Cubic::stiffness(self.moduli);
        let along: Matrix6<f64> = self.dyads.iter().map(|dyad| dyad * dyad.transpose()).sum();
        volume * IDENTITY * IDENTITY.transpose()
            + Matrix6::from_diagonal(&from_engineering(&Strain::repeat(whole)))
            + axial * along
    }
}
