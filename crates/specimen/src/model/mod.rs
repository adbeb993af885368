//! The reader of a deck that is to be run, in either solver.
//!
//! It gives the deck in CalculiX's dialect, in which every keyword, parameter and name is known.
//! Cards that need no change keep their text, and every line keeps its place in the user's files.

mod amplitudes;
mod assembly;
mod names;
mod output;
mod references;
mod scopes;
mod supports;
#[cfg(test)]
mod tests;
mod velocities;
mod vocabulary;

use crate::inp::input::Input;
use crate::mesh::sets::Listing;
use std::path::Path;
use tdp_base::Result;

pub struct Model {
    pub input: Input,
    /// What was changed or left out.
    pub warnings: Vec<String>,
    /// The greatest number of a node.
    pub last_node: usize,
}

impl Model {
    pub fn read(path: &Path) -> Result<Self> {
        let mut input = Input::read(path)?;
        vocabulary::make_singular(&mut input)?;
        let mut warnings = assembly::flatten(&mut input)?;
        output::translate(&mut input)?;
        amplitudes::translate(&mut input)?;
        let listings = [Listing::of_nodes(&input)?, Listing::of_elements(&input)?];
        supports::translate(&mut input, &listings[0])?;
        velocities::translate(&mut input, &listings[0])?;
        warnings.extend(vocabulary::check(&mut input)?);
        names::check(&input, &listings)?;
        warnings.extend(names::load_each_once(&mut input, &listings)?);
        Ok(Self { input, warnings, last_node: listings[0].ids.last().copied().unwrap_or(0) })
    }
}
