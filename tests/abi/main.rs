//! The built library, tested through its C ABI.

#[path = "../support/mod.rs"]
mod support;

mod allocation;
mod back_stresses;
mod batch;
mod closed_forms;
mod crystal;
mod harness;
mod history;
mod hostile;
mod large_strain;
mod layers;
mod native;
mod properties;
mod stress_states;
mod threshold;
