//! The Rust interface to one point.

use crate::deform::{Measure, deform};
use crate::model::increment::{End, Flow, Increment};
use crate::model::law::Law;
use crate::model::stress_state::widen;
use crate::model::tensor::{deviator, mises};
use crate::plugin::Plugin;
use crate::tuned::Isotropic;
use crate::{BackStresses, Error, Material, STATE_SIZE, State};
use nalgebra::{Matrix3, SMatrix, SVector};

pub const NEEDS_A_GRADIENT: &str =
    "the logarithmic strain (constant 31) needs the deformation gradient; call `deform`";

/// A material point with `D` direct and `N` total stress components; see [`crate::StressState`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point<const D: usize, const N: usize> {
    /// The Cauchy stress.
    pub stress: SVector<f64, N>,
    /// Its history.
    pub state: State,
}

/// 11, 22, 33, 12, 13, 23
pub type Solid = Point<3, 6>;
/// 11, 22, 33, 12: plane strain and axisymmetry
pub type PlaneStrain = Point<3, 4>;
/// 11, 22, 12: plane stress and shells
pub type PlaneStress = Point<2, 3>;
/// 11, 22
pub type AxisymmetricShell = Point<2, 2>;
/// 11, 12, 13
pub type Beam = Point<1, 3>;
/// 11, 12
pub type PlaneBeam = Point<1, 2>;
/// 11
pub type Truss = Point<1, 1>;

impl<const D: usize, const N: usize> Default for Point<D, N> {
    fn default() -> Self {
        Self { stress: SVector::zeros(), state: State::default() }
    }
}

impl<const D: usize, const N: usize> Point<D, N> {
    /// The von Mises stress.
    pub fn mises(&self) -> f64 {
        mises(&deviator(&widen::<D, N>(&self.stress.into())))
    }
}

/// A point, its back stresses, and its tangent.
type Updated<const D: usize, const N: usize> = (Point<D, N>, BackStresses, SMatrix<f64, N, N>);

fn updated<const D: usize, const N: usize>(end: End<N>, back: BackStresses) -> Updated<D, N> {
    const { assert!(1 <= D && D <= 3 && D <= N && N <= D + 3, "no such stress state") };
    (Point { stress: end.stress.into(), state: end.state }, back, end.tangent.into())
}

impl Material<'_> {
    /// The point after a strain increment (engineering shears), and the consistent tangent.
    /// A material with back stresses needs [`Self::update_with_back_stresses`].
    ///
    /// ```
    /// use tdp::{Material, Solid, nalgebra::Vector6};
    ///
    /// let material = Material::from_constants(&[200e3, 0.3, 100.0, 10e3, 2e-4])?;
    /// let shear = Vector6::new(0.0, 0.0, 0.0, 1.2e-3, 0.0, 0.0);
    /// let (point, tangent) = material.update(&Solid::default(), &shear)?;
    /// assert!(point.state.dp >= 2e-4);
    /// assert!((point.mises() - material.surfaces(&point.state)[0]).abs() < 1e-9);
    /// assert!(tangent[(3, 3)] < material.stiffness::<3, 6>()[(3, 3)]);
    /// # Ok::<(), tdp::Error>(())
    /// ```
    pub fn update<const D: usize, const N: usize>(
        &self,
        point: &Point<D, N>,
        strain_increment: &SVector<f64, N>,
    ) -> Result<(Point<D, N>, SMatrix<f64, N, N>), Error> {
        if self.internal_count() > 0 {
            return Err(Error::Unsupported(
                "a `Point` has no back stresses; call `update_with_back_stresses`",
            ));
        }
        let (point, _, tangent) =
            self.update_with_back_stresses(point, &BackStresses::default(), strain_increment)?;
        Ok((point, tangent))
    }

    /// [`Self::update`] for any small-strain material. With γ > 0 the tangent is not symmetric.
    ///
    /// ```
    /// use tdp::{BackStresses, Material, Truss, nalgebra::Vector1};
    ///
    /// let material = Material::from_constants(&[200e3, 0.3, 100.0, 0.0, 2e-4, 5.0, 1.0, 5e4, 500.0])?;
    /// let (virgin, pull) = (BackStresses::default(), Vector1::new(4e-3));
    /// let (point, back, _) = material.update_with_back_stresses(&Truss::default(), &virgin, &pull)?;
    /// let shift = 100.0 * (1.0 - (-500.0 * point.state.p).exp());
    /// assert!((1.5 * back[0][0] - shift).abs() < 1e-9 && (point.stress[0] - 100.0 - shift).abs() < 1e-9);
    /// # Ok::<(), tdp::Error>(())
    /// ```
    pub fn update_with_back_stresses<const D: usize, const N: usize>(
        &self,
        point: &Point<D, N>,
        back: &BackStresses,
        strain_increment: &SVector<f64, N>,
    ) -> Result<Updated<D, N>, Error> {
        self.require_small_strain(NEEDS_A_GRADIENT)?;
        let (strain, stress, mut back) = ((*strain_increment).into(), point.stress.into(), *back);
        let end = self.advance::<D, N>(
            &Increment { strain, stress, state: point.state },
            &mut back,
            Flow::Allowed,
        )?;
        Ok(updated(end, back))
    }

    /// The point at a new deformation gradient, for a material in the logarithmic strain.
    /// `gradients` are the old one and the new.
    ///
    /// ```
    /// use tdp::{BackStresses, Material, Measure, State, nalgebra::Matrix3};
    ///
    /// let material = Material::from_constants(&[200e3, 0.3, 100.0, 1e3, 2e-4, 31.0])?;
    /// let gradients = [Matrix3::identity(), Matrix3::from_diagonal(&[4.0, 0.5, 0.5].into())];
    /// let virgin = (State::default(), BackStresses::default());
    /// let (point, ..) = material.deform::<3, 6>(&virgin.0, &virgin.1, &gradients, Measure::Cauchy)?;
    /// assert!((point.mises() - 100.0 - 1e3 * point.state.p).abs() < 1e-8);
    /// # Ok::<(), tdp::Error>(())
    /// ```
    pub fn deform<const D: usize, const N: usize>(
        &self,
        state: &State,
        back: &BackStresses,
        gradients: &[Matrix3<f64>; 2],
        measure: Measure,
    ) -> Result<Updated<D, N>, Error> {
        let mut back = *back;
        let end = deform::<_, D, N>(
            self,
            gradients.each_ref(),
            state,
            &mut back,
            measure,
            Flow::Allowed,
        )?;
        Ok(updated(end, back))
    }

    /// The elastic stiffness for `D` direct and `N` total components.
    pub fn stiffness<const D: usize, const N: usize>(&self) -> SMatrix<f64, N, N> {
        Isotropic::<D, N>::new(self).moduli.matrix(0.0).into()
    }

    /// The state variables of a point in a batch: [`STATE_SIZE`], or 16 and 6 for each back stress.
    pub fn state_size(&self) -> usize {
        self.variables(STATE_SIZE)
    }
}
