//! The loading path that a point's options describe.

use super::control::Control;
use std::path::PathBuf;
use tdp::nalgebra::Vector6;
use tdp_base::{Result, check, ensure};
use tdp_specimen::material::MaterialOptions;

const MOST_INCREMENTS: f64 = 5e6;

/// A target, and the number of increments to it.
pub type Leg = (Vector6<f64>, usize);

tdp_base::choices! {
    pub enum Loading {
        Uniaxial = "uniaxial",
        Shear = "shear",
        Equibiaxial = "equibiaxial",
        /// Uniaxial, with --cycles 2
        Cyclic = "cyclic",
    }
}

#[derive(Clone)]
pub struct Options {
    /// The stress keeps this direction. By default: uniaxial
    pub loading: Option<Loading>,
    /// Instead, an axisymmetric stress with this ratio of mean to von Mises stress
    pub triaxiality: Option<f64>,
    /// Instead, straight lines through the rows of a table with columns such as e11, g12 and s22
    pub path: Option<PathBuf>,
    /// The last equivalent strain, or the cycles' amplitude. By default: 2e-3; crystal 4e-3
    pub final_strain: Option<f64>,
    /// Prescribe the von Mises stress instead, up to this
    pub final_stress: Option<f64>,
    /// Full reversals after the first loading
    pub cycles: Option<u16>,
    /// The strain increment; a prescribed stress steps by E times this
    pub increment: f64,
    pub material: MaterialOptions,
}

impl Default for Options {
    fn default() -> Self {
        let (loading, triaxiality, path, final_strain, final_stress, cycles, material) =
            Default::default();
        Self {
            loading,
            triaxiality,
            path,
            final_strain,
            final_stress,
            cycles,
            increment: 1e-7,
            material,
        }
    }
}

impl Options {
    pub(super) fn check(&self) -> Result<()> {
        let Self { triaxiality, final_strain, final_stress, .. } = *self;
        let numbers = [
            ("triaxiality", triaxiality),
            ("final-strain", final_strain),
            ("final-stress", final_stress),
        ];
        check::finite(&numbers)?;
        check::positive(&[("increment", Some(self.increment))])?;
        let [ratio, strain, stress] = numbers.map(|(name, value)| (name, value.is_some()));
        let path = ("path", self.path.is_some());
        ensure!(
            self.loading.is_none() || !(ratio.1 || path.1),
            "a loading cannot be named together with --triaxiality or --path"
        );
        check::apart(path, &[ratio, strain, stress, ("cycles", self.cycles.is_some())])?;
        check::apart(stress, &[strain])
    }

    /// Of unit von Mises value; none for a path from a file.
    pub(super) fn direction(&self) -> Option<Vector6<f64>> {
        let axisymmetric =
            |t: f64| Vector6::new(t + 2.0 / 3.0, t - 1.0 / 3.0, t - 1.0 / 3.0, 0.0, 0.0, 0.0);
        self.path.is_none().then(|| match (self.triaxiality, self.loading) {
            (Some(triaxiality), _) => axisymmetric(triaxiality),
            (_, Some(Loading::Shear)) => Vector6::ith(3, 3f64.sqrt().recip()),
            (_, Some(Loading::Equibiaxial)) => Vector6::x() + Vector6::y(),
            _ => Vector6::x(),
        })
    }

    /// The control, and the path under it.
    pub(super) fn legs(&self, young: f64) -> Result<(Control, Vec<Leg>)> {
        let (control, targets) = match (&self.path, self.direction()) {
            (Some(path), _) => Control::from_file(path)?,
            (_, direction) => {
                let cycles = self.cycles.unwrap_or(if self.loading == Some(Loading::Cyclic) {
                    2
                } else {
                    0
                });
                let usual = self.material.kind().usual_final_strain();
                let peak = Vector6::x() * self.final_stress.or(self.final_strain).unwrap_or(usual);
                let targets =
                    [peak, -peak].into_iter().cycle().take(1 + 2 * usize::from(cycles)).collect();
                (
                    Control::proportional(
                        &direction.unwrap_or_default(),
                        self.final_stress.is_some(),
                    ),
                    targets,
                )
            }
        };
        let starts = std::iter::once(Vector6::zeros()).chain(targets.iter().copied());
        let count = |(from, to): (Vector6<f64>, &Vector6<f64>)| {
            (control.size(&(to - from), young) / self.increment - 1e-6).ceil().max(0.0)
        };
        let counts: Vec<f64> = starts.zip(&targets).map(count).collect();
        let total: f64 = counts.iter().sum();
        ensure!(
            (1.0..=MOST_INCREMENTS).contains(&total),
            "the path takes {total} increments; it must take from 1 to {MOST_INCREMENTS} (see --increment)"
        );
        Ok((
            control,
            targets.into_iter().zip(counts.into_iter().map(|count| count as usize)).collect(),
        ))
    }
}
