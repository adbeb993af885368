//! From CalculiX's strains to the law's, and back to its stress.

use crate::Error;
use crate::model::log_strain::{Conjugate, Stretch, green};
use crate::model::tensor::{Strain, Tensor, deviator, engineering, from_matrix};
use nalgebra::Matrix3;

/// The law's strain at the start and at the end of an increment.
pub struct Strains {
    pub old: Strain,
    pub new: Strain,
    /// For a law in the logarithmic strain.
    stretch: Option<Stretch>,
}

impl Strains {
    #[inline(always)]
    pub fn small([old, new]: [Tensor; 2]) -> Self {
        Self { old: engineering(&old), new: engineering(&new), stretch: None }
    }

    /// From Green–Lagrange strains, which CalculiX gives under NLGEOM, and the old and new gradients.
    pub fn logarithmic(
        [old, new]: [Tensor; 2],
        gradients: &[Matrix3<f64>; 2],
        elastic: bool,
    ) -> Result<Self, Error> {
        let [linear, quadratic] =
            [linear_strain, green].map(|strain| strain(&gradients[1]) - strain(&gradients[0]));
        // Thermal strain leaves the deviator alone, unless it is anisotropic.
        let from_linear = |change: Tensor| deviator(&(change - linear)).amax();
        if elastic
            && old == Tensor::zeros()
            && deviator(&(new - linear_strain(&gradients[1]))).amax() <= 1e-15 + 1e-12 * new.amax()
        {
            // The stress of a mode, whose size means nothing.
            return Ok(Self::small([old, new]));
        }
        // In the elastic call that begins a step, only the prescribed nodes have moved.
        if !elastic {
            if from_linear(new - old) < 1e-15 && from_linear(quadratic) > 1e-10 {
                return Err(Error::Unsupported(
                    "the logarithmic strain (constant 31) needs NLGEOM on the *STEP",
                ));
            }
            let determinant = gradients[1].determinant();
            if determinant <= 0.0 {
                return Err(Error::Gradient { determinant });
            }
        }
        let stretch = Stretch::of_green(&new, None)?;
        Ok(Self {
            old: Stretch::of_green(&old, Some(&stretch))?.strain(),
            new: stretch.strain(),
            stretch: Some(stretch),
        })
    }

    pub fn for_calculix(&self, of_the_law: Conjugate) -> Conjugate {
        self.stretch.as_ref().map_or(of_the_law, |stretch| stretch.piola(&of_the_law))
    }
}

fn linear_strain(gradient: &Matrix3<f64>) -> Tensor {
    from_matrix(&(0.5 * (gradient + gradient.transpose()) - Matrix3::identity()))
}
