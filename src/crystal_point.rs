//! The Rust interface to one point of a crystal.

use crate::model::elasticity::Elastic;
use crate::model::increment::{Flow, Increment};
use crate::model::law::Law;
use crate::plugin::Plugin;
use crate::{Crystal, Error, STATE_SIZE, Slips, State};
use nalgebra::{Matrix6, Vector6};

/// A material point of a crystal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CrystalPoint {
    /// 11, 22, 33, 12, 13, 23
    pub stress: Vector6<f64>,
    /// With the summed slip Γ and ΔΓ as `p` and `dp`.
    pub state: State,
    /// Those of each system, and the point's own orientation.
    pub slips: Slips,
}

impl Crystal {
    /// The point after a strain increment (engineering shears), and the consistent tangent.
    ///
    /// ```
    /// use tdp::{Crystal, CrystalPoint, nalgebra::Vector6};
    ///
    /// // C11, C12, C44, τc, h, q, Δγ_min, fcc, and Bunge's angles
    /// let constants = [168400.0, 121400.0, 75400.0, 40.0, 2000.0, 1.0, 4e-4, 1.0, 10.0, 20.0, 30.0];
    /// let (copper, mut point) = (Crystal::from_constants(&constants)?, CrystalPoint::default());
    /// while point.state.bursts == 0.0 {
    ///     (point, _) = copper.update(&point, &Vector6::new(1e-6, 0.0, 0.0, 0.0, 0.0, 0.0))?;
    /// }
    /// assert!(point.slips.total.iter().all(|&slip| slip == 0.0 || slip.abs() >= 4e-4));
    /// # Ok::<(), tdp::Error>(())
    /// ```
    pub fn update(
        &self,
        point: &CrystalPoint,
        strain_increment: &Vector6<f64>,
    ) -> Result<(CrystalPoint, Matrix6<f64>), Error> {
        let CrystalPoint { stress, state, mut slips } = *point;
        let start = Increment { strain: (*strain_increment).into(), stress: stress.into(), state };
        let end = self.advance::<3, 6>(&start, &mut slips, Flow::Allowed)?;
        Ok((
            CrystalPoint { stress: end.stress.into(), state: end.state, slips },
            end.tangent.into(),
        ))
    }

    /// A virgin point at `position`, which matters only with a threshold field.
    pub fn initial_point(&self, position: [f64; 3]) -> Result<CrystalPoint, Error> {
        let mut point = CrystalPoint::default();
        self.threshold.draw(&mut point.state.threshold, || Ok(position))?;
        Ok(point)
    }

    /// The elastic stiffness at a point, in the sample's frame.
    pub fn stiffness(&self, slips: &Slips) -> Matrix6<f64> {
        self.elasticity(slips).stiffness()
    }

    /// The state variables of a point in a batch or a host: 56, or 92 with 24 systems.
    pub fn state_size(&self) -> usize {
        self.variables(STATE_SIZE)
    }
}
