//! A crystal's increments, four systems or components at a time.
//!
//! Closures and iterators over vectors would not inline into the code for AVX2, so it has loops.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod axes;
mod burst;
mod constants;
mod four;
mod grain;
mod point;
mod search;
mod systems;
#[cfg(test)]
mod tests;
mod trial;
mod update;

pub use constants::usual;
pub use four::Four;
pub use point::{Load, Update};
pub use trial::StoredSlips;
pub use update::{Host, Start, on_this_processor, update};
