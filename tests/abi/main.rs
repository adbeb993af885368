//! The built library, tested through its C ABI.

#[path = "../support/mod.rs"]
mod support;

mod allocation;
mod back_stresses;
mod batch;
mod closed_forms;
mod crystal;
mod cycles;
mod exports;
mod harness;
mod history;
mod hostile;
mod hosts;
mod large_strain;
mod layers;
mod least_energy;
mod native;
mod properties;
mod stress_states;
mod threshold;
