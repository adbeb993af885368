//! A checked set of a crystal's constants.

use super::cubic::is_stable;
use super::hardening::Hardening;
use super::lattice::Lattice;
use super::orientation::bunge_axes;
use super::slips::Slips;
use crate::Error;
use crate::model::check::{not_negative, positive, require};
use crate::model::state::State;
use crate::model::threshold::{Threshold, ThresholdField};
use nalgebra::Matrix3;

/// Of an angle among the constants.
pub const MOST_DEGREES: f64 = 720.0;

/// The eleven constants of a crystal, in any consistent units.
#[derive(Clone, Copy, Debug)]
pub struct CrystalParameters {
    /// C11, C12, C44
    pub moduli: [f64; 3],
    /// τc, the initial critical resolved shear stress of every system
    pub strength: f64,
    /// h
    pub hardening_modulus: f64,
    /// q, the latent hardening over the self hardening
    pub latent_ratio: f64,
    /// Δγ_min; 0 gives classical crystal plasticity.
    pub threshold: f64,
    /// Its slip systems.
    pub lattice: Lattice,
    /// Bunge's angles, in degrees.
    pub angles: [f64; 3],
}

/// A cubic crystal that slips in bursts. It never changes, so threads may share it.
#[derive(Clone, Copy, Debug)]
pub struct Crystal {
    pub(crate) moduli: [f64; 3],
    /// τc, the initial critical resolved shear stress
    pub(crate) crss: f64,
    pub(crate) hardening: Hardening,
    pub(crate) threshold: Threshold,
    pub(crate) lattice: Lattice,
    pub(crate) angles: [f64; 3],
    /// The rows are the axes of a host's local frame, if its tensors are not already in it.
    pub(crate) frame: Option<Matrix3<f64>>,
    pub(crate) least_energy: bool,
}

impl Crystal {
    /// With linear hardening.
    #[inline(always)]
    pub fn new(parameters: CrystalParameters) -> Result<Self, Error> {
        let CrystalParameters { moduli, strength, threshold, angles, .. } = parameters;
        let ([c11, c12, c44], modulus) = (moduli, parameters.hardening_modulus);
        positive("constant 1, C11,", c11)?;
        require(is_stable(c11, c12), "constant 2, C12,", c12, "above -C11/2 and below C11")?;
        positive("constant 3, C44,", c44)?;
        positive("constant 4, the critical resolved shear stress,", strength)?;
        not_negative("constant 5, the hardening modulus h,", modulus)?;
        not_negative("constant 6, the latent ratio q,", parameters.latent_ratio)?;
        not_negative("constant 7, the least slip dgamma_min,", threshold)?;
        let names = ["constant 9, phi1,", "constant 10, Phi,", "constant 11, phi2,"];
        for i in 0..3 {
            require(
                angles[i].abs() <= MOST_DEGREES,
                names[i],
                angles[i],
                "in degrees, from -720 to 720",
            )?;
        }
        Ok(Self::unchecked(parameters))
    }

    #[inline(always)]
    pub(crate) fn unchecked(parameters: CrystalParameters) -> Self {
        let CrystalParameters { moduli, strength, threshold, lattice, angles, .. } = parameters;
        let (modulus, latent) = (parameters.hardening_modulus, parameters.latent_ratio);
        let hardening = Hardening { modulus, latent, saturation: 0.0, rate: 0.0 };
        let threshold = Threshold::uniform(threshold);
        let (frame, least_energy) = (None, false);
        Self { moduli, crss: strength, hardening, threshold, lattice, angles, frame, least_energy }
    }

    /// Adds Q (1 − exp(−b Γ)) to the self hardening, and q times that to the latent.
    #[inline(always)]
    pub fn with_saturation(mut self, saturation: f64, rate: f64) -> Result<Self, Error> {
        not_negative("Voce's saturation Q", saturation)?;
        positive("Voce's rate b", rate)?;
        (self.hardening.saturation, self.hardening.rate) = (saturation, rate);
        Ok(self)
    }

    /// Lets the least slip vary in space, with Δγ_min as its mean.
    #[inline]
    pub fn with_field(self, field: ThresholdField) -> Result<Self, Error> {
        Ok(Self { threshold: self.threshold.with_field(field)?, ..self })
    }

    /// Makes a burst take the slips of least energy, where the rule allows several. A structure
    /// then has an equilibrium that Newton's method can find without knowing its earlier iterations.
    #[inline(always)]
    pub fn with_least_energy(self) -> Self {
        Self { least_energy: true, ..self }
    }

    /// The eleven constants that this crystal was made from.
    pub fn parameters(&self) -> CrystalParameters {
        let Self { moduli, crss: strength, hardening, threshold, lattice, angles, .. } = *self;
        let (hardening_modulus, latent_ratio) = (hardening.modulus, hardening.latent);
        let threshold = threshold.mean;
        CrystalParameters {
            moduli,
            strength,
            hardening_modulus,
            latent_ratio,
            threshold,
            lattice,
            angles,
        }
    }

    /// The rows are the crystal's axes at a point, in the frame of its stress.
    pub fn axes(&self, slips: &Slips) -> Matrix3<f64> {
        self.axes_at(slips.angles)
    }

    /// From the point's own Bunge angles.
    pub(crate) fn axes_at(&self, own: [f64; 3]) -> Matrix3<f64> {
        let turn = |axes, angles| if angles == [0.0; 3] { axes } else { bunge_axes(angles) * axes };
        [own, self.angles].into_iter().fold(self.frame.unwrap_or(Matrix3::identity()), turn)
    }

    /// m : C : m, which is the same for every system of these lattices.
    #[inline(always)]
    pub(crate) fn shear_on_a_system(&self) -> f64 {
        let [c11, c12, c44] = self.moduli;
        (c11 - c12 + c44) * (1.0 / 3.0)
    }

    /// A = m : C : m + h, with the first h. The upper surface is A Δγ_min above the lower.
    #[inline(always)]
    pub fn slip_stiffness(&self) -> f64 {
        self.shear_on_a_system() + self.hardening.first()
    }

    /// How far a point's upper surfaces are above its lower: A Δγ_min.
    #[inline(always)]
    pub fn gap(&self, state: &State) -> f64 {
        self.slip_stiffness() * self.threshold.at(state)
    }

    /// A preset Γ, with no hardening to go with it, is taken as equal slips on all systems.
    pub(crate) fn hardened(&self, state: &State, slips: &Slips) -> Slips {
        let (mut slips, count) = (*slips, self.lattice.count());
        if state.p > 0.0 && slips.hardening.iter().all(|&gain| gain == 0.0) {
            let [h, _] = self.hardening.mean(0.0, state.p);
            slips.hardening[..count]
                .fill(h * self.hardening.hardening_slip(state.p / count as f64, state.p));
        }
        slips
    }

    pub(crate) fn check_crss(&self, slips: &Slips) -> Result<(), Error> {
        let Some(&value) = slips.hardening.iter().find(|&&gain| self.crss + gain <= 0.0) else {
            return Ok(());
        };
        let name = "a slip system's hardening, among the state variables,";
        Err(Error::Argument {
            name,
            value,
            allowed: "above minus the critical resolved shear stress",
        })
    }
}
