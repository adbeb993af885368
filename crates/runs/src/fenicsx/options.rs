//! How FEniCSx is to run a deck.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Clone, Default)]
pub struct Options {
    /// MPI ranks for each run. By default: 1
    pub ranks: Option<u16>,
    /// Step from one burst to the next, and not in the deck's increments
    pub events: bool,
    /// Factorise nothing, for the least memory. By default: if half the memory would not do
    pub iterative: bool,
    /// Increments between ParaView frames. By default: 200
    pub fields_every: Option<u32>,
    /// A Python with dolfinx. By default: the one that `TDP_PYTHON` names, or else the first of `own_python`, that on the PATH, and the system's
    pub python: Option<PathBuf>,
    /// The Python of the environment that the caller is installed in
    pub own_python: Option<PathBuf>,
    /// The solver's environment. A caller that has started MPI gives the one from before that, or
    /// the solver takes itself for a part of the caller's job. By default: this process's
    pub environment: Option<HashMap<OsString, OsString>>,
}

impl Options {
    pub fn named_python(&self) -> Option<PathBuf> {
        self.python.clone().or_else(|| std::env::var_os("TDP_PYTHON").map(Into::into))
    }

    pub fn ranks(&self) -> usize {
        self.ranks.map_or(1, usize::from)
    }
}
