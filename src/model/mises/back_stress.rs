//! Armstrong–Frederick's back stress, dX = (2/3) C dεp − γ X dp, integrated exactly for a fixed
//! direction of flow n: X becomes k X + (2/3) g n.

use crate::Error;
use crate::model::check::{not_negative, require};

/// The most back stresses that a material may have.
pub const MOST: usize = 4;

/// Each back stress, in the order 11, 22, 33, 12, 13, 23. Those that a material lacks stay zero.
pub type BackStresses = [[f64; 6]; MOST];

#[derive(Clone, Copy)]
pub struct ArmstrongFrederick {
    /// C
    pub modulus: f64,
    /// γ; 0 gives Prager's rule.
    pub recovery: f64,
}

impl ArmstrongFrederick {
    /// k = exp(−γ Δp)
    pub fn kept(&self, dp: f64) -> f64 {
        (-self.recovery * dp).exp()
    }

    /// g = (C/γ)(1 − k), whose slope is C k.
    pub fn gain(&self, dp: f64) -> f64 {
        let x = self.recovery * dp;
        self.modulus * dp * if x > 0.0 { -(-x).exp_m1() / x } else { 1.0 }
    }
}

#[inline(always)]
pub fn check_count(count: f64) -> Result<(), Error> {
    require(
        [1.0, 2.0, 3.0, 4.0].contains(&count),
        "the number of back stresses",
        count,
        "1, 2, 3 or 4",
    )
}

/// Each row is C and γ.
#[inline(always)]
pub fn check(rows: &[[f64; 2]]) -> Result<(), Error> {
    const NAMES: [[&str; 2]; MOST] = [
        ["the modulus C of back stress 1", "the recovery gamma of back stress 1"],
        ["the modulus C of back stress 2", "the recovery gamma of back stress 2"],
        ["the modulus C of back stress 3", "the recovery gamma of back stress 3"],
        ["the modulus C of back stress 4", "the recovery gamma of back stress 4"],
    ];
    check_count(rows.len() as f64)?;
    for (&[modulus, recovery], names) in rows.iter().zip(&NAMES) {
        not_negative(names[0], modulus)?;
        not_negative(names[1], recovery)?;
    }
    Ok(())
}
