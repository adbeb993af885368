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
    pub fn small([old, new]: [Tensor; 2]) -> Self {
        Self { old: engineering(&old), new: engineering(&new), stretch: None }
    }

    /// From Green–Lagrange strains, which CalculiX gives under NLGEOM, but for the elastic call that
    /// begins a step.
    pub fn logarithmic(
        [old, mut new]: [Tensor; 2],
        gradient: &Matrix3<f64>,
        elastic: bool,
    ) -> Result<Self, Error> {
        let linear = from_matrix(&(0.5 * (gradient + gradient.transpose()) - Matrix3::identity()));
        // Thermal strain leaves the deviator alone.
        let from_linear = |strain: &Tensor| deviator(&(strain - linear)).amax();
        let is_linear = from_linear(&new) < 1e-15;
        if is_linear && elastic {
            new = old;
        } else if is_linear && from_linear(&green(gradient)) > 1e-10 {
            return Err(Error::Unsupported(
                "the logarithmic strain (constant 31) needs NLGEOM on the *STEP",
            ));
        }
        let determinant = gradient.determinant();
        if determinant <= 0.0 {
            return Err(Error::Gradient { determinant });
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
