//! Slip in a cubic crystal, in bursts. `rule.rs` has the rule, which is ours and not the paper's.

pub mod active_set;
mod burst;
pub mod cholesky;
pub mod constants;
pub mod cubic;
pub mod hardening;
pub mod lattice;
mod law;
mod least_energy;
pub mod material;
pub mod orientation;
pub mod rule;
pub mod slips;
mod tangent;
