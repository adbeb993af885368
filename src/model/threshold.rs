//! A threshold that varies in space: one seeded draw for each cube of a fixed grid.
//!
//! The draw is a hash of the seed and the cube, so it depends on no mesh and no call order.
//! It uses `libm`, whose results are the same on every platform. Users' studies depend on
//! these exact values: never change them.

use super::check::{positive, require};
use super::state::State;
use crate::Error;
use std::f64::consts::TAU;

/// The distribution of the threshold. Its mean is always the material's Δp_min.
#[derive(Clone, Copy, Debug)]
pub enum Distribution {
    /// Uniform between (1 − w) and (1 + w) times the mean.
    Uniform {
        /// w, from 0 to 1.
        half_width: f64,
    },
    /// The logarithm is normal.
    LogNormal {
        /// The standard deviation of the logarithm.
        sigma: f64,
    },
    /// Two-parameter Weibull.
    Weibull {
        /// The shape k (the Weibull modulus).
        shape: f64,
    },
}

/// A random threshold, constant on each cube of a grid that has a corner at the origin.
#[derive(Clone, Copy, Debug)]
pub struct ThresholdField {
    /// What each cube draws from.
    pub distribution: Distribution,
    /// The edge of a cube, in the mesh's length unit.
    pub cell_size: f64,
    /// Selects the field.
    pub seed: u64,
}

/// A law's least burst.
#[derive(Clone, Copy, Debug)]
pub struct Threshold {
    pub mean: f64,
    pub field: Option<ThresholdField>,
}

impl Threshold {
    #[inline(always)]
    pub fn uniform(mean: f64) -> Self {
        Self { mean, field: None }
    }

    #[inline]
    pub fn with_field(self, field: ThresholdField) -> Result<Self, Error> {
        field.check()?;
        // Every draw would be 0, which in the state means "not drawn yet".
        Ok(Self { field: (self.mean > 0.0).then_some(field), ..self })
    }

    /// That in force at a point.
    #[inline(always)]
    pub fn at(&self, state: &State) -> f64 {
        if state.threshold > 0.0 { state.threshold } else { self.mean }
    }

    /// Draws a point's `own` if there is a field and it has none yet. `position` is asked for only then.
    #[inline(always)]
    pub fn draw(
        &self,
        own: &mut f64,
        position: impl FnOnce() -> Result<[f64; 3], Error>,
    ) -> Result<(), Error> {
        if let Some(field) = &self.field
            && *own == 0.0
        {
            *own = (self.mean * field.factor(position()?)?).max(f64::MIN_POSITIVE);
        }
        Ok(())
    }
}

impl ThresholdField {
    #[inline]
    fn check(&self) -> Result<(), Error> {
        let (name, value, range, allowed) = match self.distribution {
            Distribution::Uniform { half_width } => {
                ("the uniform half-width", half_width, 0.0..=1.0, "from 0 to 1")
            }
            Distribution::LogNormal { sigma } => {
                ("the log-normal sigma", sigma, 0.0..=5.0, "from 0 to 5")
            }
            Distribution::Weibull { shape } => {
                ("the Weibull shape", shape, 0.2..=1e6, "from 0.2 to 1e6")
            }
        };
        require(range.contains(&value), name, value, allowed)?;
        positive("the cell size of the threshold field", self.cell_size)
    }

    /// The threshold at `position`, as a multiple of its mean.
    fn factor(&self, position: [f64; 3]) -> Result<f64, Error> {
        let mut hash = mix(self.seed);
        for value in position {
            if !value.is_finite() {
                let name = "a coordinate of the point (COORDS)";
                return Err(Error::Argument { name, value, allowed: "finite" });
            }
            // The shift keeps points that lie on a cube's face, up to round-off, on one side.
            hash = mix(hash ^ (value / self.cell_size + 1e-9).floor() as i64 as u64);
        }
        let u = open_unit(hash);
        Ok(match self.distribution {
            Distribution::Uniform { half_width } => 1.0 + half_width * (2.0 * u - 1.0),
            Distribution::LogNormal { sigma } => {
                let normal = (-2.0 * libm::log(u)).sqrt() * libm::cos(TAU * open_unit(mix(hash)));
                libm::exp(sigma * normal - 0.5 * sigma * sigma)
            }
            Distribution::Weibull { shape } => {
                libm::pow(-libm::log(u), 1.0 / shape) / libm::tgamma(1.0 + 1.0 / shape)
            }
        })
    }
}

/// One step of SplitMix64.
fn mix(value: u64) -> u64 {
    let z = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// Strictly between 0 and 1.
fn open_unit(bits: u64) -> f64 {
    ((bits >> 12) as f64 + 0.5) / (1u64 << 52) as f64
}
