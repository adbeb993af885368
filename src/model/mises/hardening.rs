//! Isotropic hardening: the flow stress is σy + H p + an optional curve that never decreases.

use crate::Error;
use crate::model::check::{not_negative, positive, require};

/// Q (1 − exp(−b p))
#[derive(Clone, Copy, Debug)]
pub struct Voce {
    /// Q
    pub saturation: f64,
    /// b
    pub rate: f64,
}

/// σy ((1 + p/p₀)ⁿ − 1)
#[derive(Clone, Copy, Debug)]
pub struct Swift {
    /// p₀
    pub reference_strain: f64,
    /// n
    pub exponent: f64,
}

/// K pⁿ
#[derive(Clone, Copy, Debug)]
pub struct Ludwik {
    /// K
    pub strength: f64,
    /// n
    pub exponent: f64,
}

/// Rows of `[flow stress, p]`, as on a `*PLASTIC` card: linear between them, flat after the last.
/// The row `[σy, 0]` is implied, and may be given.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a>(pub &'a [[f64; 2]]);

/// Hardening in addition to H p.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Curve<'a> {
    Voce(Voce),
    Swift(Swift),
    Ludwik(Ludwik),
    Table(Table<'a>),
}

/// Stands in for an infinite slope, and leaves room for the tangent's arithmetic.
const STEEPEST: f64 = 1e100;

impl Voce {
    #[inline(always)]
    pub(crate) fn at(&self, p: f64) -> [f64; 2] {
        let remaining = self.saturation * (-self.rate * p).exp();
        [self.saturation - remaining, self.rate * remaining]
    }
}

impl Swift {
    fn at(&self, p: f64, yield_stress: f64) -> [f64; 2] {
        let flow = yield_stress * (1.0 + p / self.reference_strain).powf(self.exponent);
        [flow - yield_stress, self.exponent * flow / (self.reference_strain + p)]
    }
}

impl Ludwik {
    fn at(&self, p: f64) -> [f64; 2] {
        // The offset changes no p that matters, and spares hosts that trap a division by zero.
        let value = self.strength * p.powf(self.exponent);
        let slope = self.exponent * value / (p + 1e-250);
        [value, slope.min(STEEPEST)]
    }
}

impl Table<'_> {
    fn at(&self, p: f64, yield_stress: f64) -> [f64; 2] {
        let passed = self.0.partition_point(|row| row[1] <= p);
        let [stress, strain] = if passed == 0 { [yield_stress, 0.0] } else { self.0[passed - 1] };
        let slope = self.0.get(passed).map_or(0.0, |next| (next[0] - stress) / (next[1] - strain));
        [stress - yield_stress + slope * (p - strain), slope]
    }

    fn check(&self, yield_stress: f64) -> Result<(), Error> {
        let mut last = [yield_stress, 0.0];
        for &[stress, p] in self.0.strip_prefix(&[last]).unwrap_or(self.0) {
            const RISING: &str = "above that of the row before; only [yield stress, 0] may be at 0";
            not_negative("the plastic strain in a table row", p)?;
            require(p > last[1], "the plastic strain in a table row", p, RISING)?;
            positive("the stress in a table row", stress)?;
            const NO_SOFTENING: &str = "at least the yield stress and that of the row before";
            require(stress >= last[0], "the stress in a table row", stress, NO_SOFTENING)?;
            last = [stress, p];
        }
        Ok(())
    }
}

impl Curve<'_> {
    /// The value and its slope.
    pub(crate) fn at(&self, p: f64, yield_stress: f64) -> [f64; 2] {
        match self {
            Self::Voce(law) => law.at(p),
            Self::Swift(law) => law.at(p, yield_stress),
            Self::Ludwik(law) => law.at(p),
            Self::Table(law) => law.at(p, yield_stress),
        }
    }

    #[inline(always)]
    pub(crate) fn check(&self, yield_stress: f64) -> Result<(), Error> {
        match *self {
            Self::Voce(Voce { saturation, rate }) => {
                not_negative("the Voce saturation Q", saturation)?;
                not_negative("the Voce rate b", rate)
            }
            Self::Swift(Swift { reference_strain, exponent }) => {
                positive("the Swift reference strain p0", reference_strain)?;
                not_negative("the Swift exponent n", exponent)
            }
            Self::Ludwik(Ludwik { strength, exponent }) => {
                not_negative("the Ludwik strength K", strength)?;
                positive("the Ludwik exponent n", exponent)
            }
            Self::Table(table) => table.check(yield_stress),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Hardening<'a> {
    pub yield_stress: f64,
    pub modulus: f64,
    pub curve: Option<Curve<'a>>,
}

impl Hardening<'_> {
    /// The flow stress σy + R(p), and its slope.
    #[inline(always)]
    pub fn at(&self, p: f64) -> [f64; 2] {
        let linear = p * self.modulus + self.yield_stress;
        let Some(curve) = self.curve else { return [linear, self.modulus] };
        let [value, slope] = curve.at(p, self.yield_stress);
        [linear + value, slope + self.modulus]
    }
}
