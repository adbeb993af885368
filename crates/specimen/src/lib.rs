//! A specimen, from its mesh to the deck that tests it.
//!
//! [`model`] reads a deck and [`mesh`] a mesh, [`detection`] finds the axis, the grips and the
//! gauge, [`crystal`] has grains and Schmid's law, and [`deck`] writes the deck of a [`Test`].
//! The paper's specimens are meshed by Gmsh.
//!
//! ```
//! use tdp_base::Observer;
//! use tdp_specimen::{Test, deck::Shape};
//!
//! let mut test = Test { shape: Shape::Bar, ..Test::default() };
//! test.geometry.width = Some(2.0);
//! test.material.threshold = Some(1e-4);
//! let deck = test.deck(&Observer::default())?;
//! assert!(deck.setup.section.is_some_and(|area| (area - 2.0).abs() < 1e-12));
//!
//! let [_, (name, text)] = deck.files();
//! assert!(name == "bar.inp" && text.contains("*MATERIAL, NAME=@TDP_MISES"));
//! # Ok::<(), tdp_base::Error>(())
//! ```
#![forbid(unsafe_code)]

pub mod crystal;
pub mod deck;
pub mod detection;
pub mod inp;
pub mod law;
pub mod material;
pub mod mesh;
pub mod model;

pub use deck::{Deck, Test};
