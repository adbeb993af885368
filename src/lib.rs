//! Time-discontinuous plasticity, as a material for finite-element solvers.
//!
//! In this model of [Lamari et al.](https://arxiv.org/abs/2412.02475), a point stays elastic until
//! it can flow by at least a threshold Δp_min, and then flows by all of that at once: a *burst*. In a
//! specimen, bursts gather into bands, and the tensile curve shows serrations. With Δp_min = 0 the model
//! is classical plasticity.
//!
//! This crate is the material alone. It takes a point's stress, state variables and strain increment,
//! and gives the new stress and state, and the consistent tangent.
//!
//! | To | Use |
//! |---|---|
//! | Update a point of von Mises plasticity | [`Material`] and [`Point`] |
//! | Update a point of a cubic crystal, whose rule for bursts is this library's own | [`Crystal`] and [`CrystalPoint`] |
//! | Update many points, on vector lanes and threads | [`Batch`] |
//! | Call it from a solver, or from C or Fortran | The UMAT, the VUMAT and the other entries in `include/tdp.h` |
//!
//! A bar is pulled until its first burst. The stress passes the yield stress of 100, and then drops:
//!
//! ```
//! use tdp::{Material, Truss, nalgebra::Vector1};
//!
//! // E, ν, σy, H, Δp_min
//! let material = Material::from_constants(&[200e3, 0.3, 100.0, 10e3, 2e-4])?;
//! let mut point = Truss::default();
//! let mut peak = 0.0;
//! while point.state.bursts == 0.0 {
//!     peak = point.stress[0];
//!     (point, _) = material.update(&point, &Vector1::new(1e-8))?;
//! }
//! assert!((peak - 148.154).abs() < 0.01);
//! assert!((peak - point.stress[0] - 45.861).abs() < 0.01);
//! # Ok::<(), tdp::Error>(())
//! ```
#![deny(unsafe_code)]
#![warn(missing_docs)]

#[allow(unsafe_code)]
mod adapters;
mod any_law;
#[allow(unsafe_code)]
mod batch;
mod crystal_point;
mod deform;
mod error;
mod model;
mod plugin;
mod point;
mod tuned;

pub use any_law::AnyLaw;
pub use batch::{Batch, Layout, VectorPath};
pub use crystal_point::CrystalPoint;
pub use deform::Measure;
pub use error::Error;
pub use model::blocks::Extension;
pub use model::crystal::lattice::{Lattice, SlipSystem};
pub use model::crystal::material::{Crystal, CrystalParameters};
pub use model::crystal::orientation::{
    CoordinateSystem, axes_towards, bunge_angles, bunge_axes, cylindrical_axes,
};
pub use model::crystal::slips::Slips;
pub use model::mises::back_stress::BackStresses;
pub use model::mises::hardening::{Curve, Ludwik, Swift, Table, Voce};
pub use model::mises::material::{Material, Parameters};
pub use model::state::{STATE_SIZE, State};
pub use model::stress_state::StressState;
pub use model::threshold::{Distribution, ThresholdField};
pub use nalgebra;
pub use point::{
    AxisymmetricShell, Beam, PlaneBeam, PlaneStrain, PlaneStress, Point, Solid, Truss,
};
