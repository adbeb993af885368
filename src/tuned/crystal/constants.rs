//! The constants of most crystals, checked four at a time.

use super::four::Four;
use crate::model::check::LARGEST;
use crate::model::crystal::constants::LEADING;
use crate::model::crystal::cubic::is_stable;
use crate::model::crystal::material::MOST_DEGREES;
use crate::{Crystal, CrystalParameters, Extension, Lattice};

const SMALLEST: f64 = 1.0 / LARGEST;

/// From the eleven, and Voce's block or none. `None` leaves them to the plain reader.
#[inline(always)]
pub fn usual<Q: Four>(constants: &[f64]) -> Option<Crystal> {
    let (leading, block) = constants.split_first_chunk::<{ LEADING.count }>()?;
    let [c11, c12, c44, strength, hardening_modulus, latent_ratio, threshold, lattice, angles @ ..] =
        *leading;
    let inside =
        within::<Q>(*leading.first_chunk()?, [SMALLEST, -LARGEST, SMALLEST, SMALLEST], LARGEST)
            & within::<Q>(*leading[4..].first_chunk()?, [0.0; 4], LARGEST)
            & within::<Q>(*leading.last_chunk()?, [-MOST_DEGREES; 4], MOST_DEGREES);
    (inside == 0b1111 && is_stable(c11, c12)).then_some(())?;
    let crystal = Crystal::unchecked(CrystalParameters {
        moduli: [c11, c12, c44],
        strength,
        hardening_modulus,
        latent_ratio,
        threshold,
        lattice: Lattice::from_code(lattice).ok()?,
        angles,
    });
    match *block {
        [] => Some(crystal),
        [code, saturation, rate] if code == f64::from(Extension::Voce as u8) => {
            crystal.with_saturation(saturation, rate).ok()
        }
        _ => None,
    }
}

#[inline(always)]
fn within<Q: Four>(values: [f64; 4], least: [f64; 4], most: f64) -> u32 {
    let values = Q::new(values);
    values.at_least(Q::new(least)) & Q::splat(most).at_least(values)
}
