//! Von Mises plasticity that flows in bursts. `burst.rs` has the rule.

pub mod back_stress;
pub mod burst;
pub mod constants;
pub mod hardening;
mod law;
pub mod material;
