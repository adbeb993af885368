//! What the user knows of the test, and how it is to be simulated.

use super::hardening::Law;
use super::specimen::Dimensions;
use tdp_base::folder::Destination;
use tdp_base::{Observer, Result, check, ensure};
use tdp_curves::reading::Kind;
use tdp_runs::calculix::solver::SolverOptions;
use tdp_runs::engine::{Engine, Solver};
use tdp_runs::fenicsx::{self, python::Python};

#[derive(Clone, Default)]
pub struct Options {
    /// By default: `results/NAME-fit`
    pub destination: Destination,
    /// Young's modulus. By default: from the curve
    pub young: Option<f64>,
    /// Poisson's ratio, which the curve does not tell. By default: 0.3
    pub poisson: Option<f64>,
    /// The hardening curve. By default: linear, or Voce's if that is far better
    pub law: Option<Law>,
    /// How the drops are found. By default: told from the curve
    pub kind: Option<Kind>,
    /// The machine's own stiffness, as force over length. By default: from the file's travel, or rigid
    pub machine_stiffness: Option<f64>,
    /// About the most bands in each simulation. By default: 100; 40 in CalculiX
    pub bands: Option<u16>,
    /// By default: FEniCSx if it is found
    pub solver: Option<Solver>,
    pub calculix: SolverOptions,
    pub fenicsx: fenicsx::Options,
    pub dimensions: Dimensions,
}

impl Options {
    /// In a simulation with fewer, the mean drop is too uncertain.
    pub const FEWEST_BANDS: u16 = 15;

    pub(super) fn check(&self) -> Result<()> {
        check::positive(&[("young", self.young), ("machine-stiffness", self.machine_stiffness)])?;
        let fewest = Self::FEWEST_BANDS;
        ensure!(
            self.bands.is_none_or(|bands| bands >= fewest),
            "--bands must be at least {fewest}"
        );
        self.dimensions.check()
    }

    pub(super) fn engine(&self, observer: &Observer) -> Engine {
        let (calculix, fenicsx) = (self.calculix.clone(), self.fenicsx.clone());
        let has_dolfinx =
            || fenicsx.named_python().is_some() || Python::find(&fenicsx, observer).is_ok();
        let usual = || if has_dolfinx() { Solver::Fenicsx } else { Solver::Calculix };
        Engine { solver: self.solver.unwrap_or_else(usual), calculix, fenicsx }
    }
}
