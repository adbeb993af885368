//! Maximum-likelihood fits on a bounded range [xmin, cut].
//!
//! Every density is normalised on that range by quadrature, so any exponent is valid, α ≤ 1 too.
//! All work in t = ln(x/cut), which makes them independent of the unit.

mod alternatives;
mod family;
mod power_law;
mod search;

pub use power_law::{FEWEST, PowerLaw};
pub use search::peak_between;
