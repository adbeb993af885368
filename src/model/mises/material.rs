//! A checked set of material constants.

use super::back_stress::{self, ArmstrongFrederick};
use super::hardening::{Curve, Hardening};
use crate::Error;
use crate::model::check::{not_negative, positive, require};
use crate::model::elasticity::Elasticity;
use crate::model::state::State;
use crate::model::threshold::{Threshold, ThresholdField};

/// The five constants of the paper's model, in any consistent units.
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    /// E
    pub young: f64,
    /// ν
    pub poisson: f64,
    /// σy
    pub yield_stress: f64,
    /// H
    pub hardening_modulus: f64,
    /// Δp_min; 0 gives classical von Mises plasticity.
    pub threshold: f64,
}

/// A material. It never changes, so threads may share it.
///
/// ```
/// use tdp::{Curve, Distribution, Material, Parameters, ThresholdField, Voce};
///
/// let steel = Material::new(Parameters {
///     young: 200e3,
///     poisson: 0.3,
///     yield_stress: 100.0,
///     hardening_modulus: 0.0,
///     threshold: 2e-4,
/// })?
/// .with_curve(Curve::Voce(Voce { saturation: 80.0, rate: 50.0 }))?
/// .with_field(ThresholdField {
///     distribution: Distribution::Uniform { half_width: 0.5 },
///     cell_size: 0.1,
///     seed: 7,
/// })?;
/// let state = steel.initial_state([1.0, 2.0, 0.0])?;
/// assert!((1e-4..3e-4).contains(&state.threshold));
/// assert_eq!(steel.surfaces(&state)[0], 100.0);
/// # Ok::<(), tdp::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Material<'a> {
    pub(crate) elasticity: Elasticity,
    pub(crate) hardening: Hardening<'a>,
    pub(crate) threshold: Threshold,
    pub(crate) back: &'a [[f64; 2]],
    pub(crate) logarithmic: bool,
}

impl<'a> Material<'a> {
    /// The paper's model.
    #[inline(always)]
    pub fn new(parameters: Parameters) -> Result<Self, Error> {
        let Parameters { young, poisson, yield_stress, hardening_modulus, threshold } = parameters;
        positive("constant 1, Young's modulus E,", young)?;
        let stable = poisson > -1.0 && poisson < 0.5;
        require(stable, "constant 2, Poisson's ratio nu,", poisson, "above -1 and below 0.5")?;
        positive("constant 3, the yield stress,", yield_stress)?;
        not_negative("constant 4, the hardening modulus H,", hardening_modulus)?;
        not_negative("constant 5, the threshold dp_min,", threshold)?;
        Ok(Self {
            elasticity: Elasticity { young, poisson },
            hardening: Hardening { yield_stress, modulus: hardening_modulus, curve: None },
            threshold: Threshold::uniform(threshold),
            back: &[],
            logarithmic: false,
        })
    }

    /// Adds a hardening curve to H p.
    #[inline(always)]
    pub fn with_curve(mut self, curve: Curve<'a>) -> Result<Self, Error> {
        curve.check(self.hardening.yield_stress)?;
        self.hardening.curve = Some(curve);
        Ok(self)
    }

    /// Adds up to four Armstrong–Frederick back stresses. Each row is C and γ.
    #[inline(always)]
    pub fn with_back_stresses(mut self, rows: &'a [[f64; 2]]) -> Result<Self, Error> {
        back_stress::check(rows)?;
        self.back = rows;
        Ok(self)
    }

    /// Makes the law hold in the logarithmic strain, for [`Self::deform`].
    #[inline(always)]
    pub fn with_logarithmic_strain(self) -> Self {
        Self { logarithmic: true, ..self }
    }

    /// Whether the law holds in the logarithmic strain.
    pub fn has_logarithmic_strain(&self) -> bool {
        self.logarithmic
    }

    /// Lets the threshold vary in space, with Δp_min as its mean.
    #[inline]
    pub fn with_field(mut self, field: ThresholdField) -> Result<Self, Error> {
        self.threshold = self.threshold.with_field(field)?;
        Ok(self)
    }

    /// The five constants that this material was made from.
    pub fn parameters(&self) -> Parameters {
        let Self { elasticity: Elasticity { young, poisson }, hardening, threshold, .. } = *self;
        let (yield_stress, hardening_modulus) = (hardening.yield_stress, hardening.modulus);
        Parameters { young, poisson, yield_stress, hardening_modulus, threshold: threshold.mean }
    }

    /// The threshold field, if there is one.
    pub fn field(&self) -> Option<ThresholdField> {
        self.threshold.field
    }

    /// The virgin state at `position`, which matters only with a threshold field.
    pub fn initial_state(&self, position: [f64; 3]) -> Result<State, Error> {
        let mut state = State::default();
        self.threshold.draw(&mut state.threshold, || Ok(position))?;
        Ok(state)
    }

    pub(crate) fn back_stresses(&self) -> impl Iterator<Item = ArmstrongFrederick> {
        self.back.iter().map(|&[modulus, recovery]| ArmstrongFrederick { modulus, recovery })
    }
}
