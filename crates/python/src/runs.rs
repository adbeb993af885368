//! Decks, their runs, and what a run's folder holds.

use crate::call::call;
use crate::errors::raised;
use crate::keywords::Keywords;
use crate::options;
use crate::plain::{Drawing, Table, drawings, table};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use tdp_base::Context;
use tdp_runs::bands::Band;
use tdp_runs::measure;
use tdp_runs::results::{About, Burst, read_bursts};
use tdp_studies::plot::figures;
use tdp_studies::run::Options;

/// Its main file, its elements and increments, and its gauge as JSON.
#[pyfunction]
pub fn deck(
    listener: &Bound<PyAny>,
    given: &Bound<PyDict>,
) -> PyResult<(PathBuf, usize, usize, String)> {
    let (test, destination) =
        Keywords::read(given, |k| Ok((options::test(k)?, options::destination(k)?)))?;
    call(listener, move |observer| {
        let deck = test.deck(observer)?;
        let path = deck.write(&destination, observer)?;
        observer.warn_of(&deck.warnings);
        Ok((path, deck.mesh.elements.len(), deck.increments, serde_json::to_string(&deck.setup)?))
    })
}

/// Its folder.
#[pyfunction]
pub fn run(listener: &Bound<PyAny>, deck: PathBuf, given: &Bound<PyDict>) -> PyResult<PathBuf> {
    let options = Keywords::read(given, |k| {
        let (destination, choices) = (options::destination(k)?, options::choices(k)?);
        Ok(Options { destination, choices, engine: options::engine(given.py(), k)? })
    })?;
    call(listener, move |observer| Ok(tdp_studies::run::run(&deck, &options, observer)?.folder))
}

/// As `run.json`.
#[pyfunction]
pub fn about(folder: PathBuf) -> PyResult<String> {
    About::read(&folder).and_then(|about| about.to_text()).map_err(raised)
}

#[pyfunction]
pub fn bursts(listener: &Bound<PyAny>, folder: PathBuf) -> PyResult<Table> {
    call(listener, move |_| {
        let missing = || format!("{} has no bursts: the run recorded no fields", folder.display());
        Ok(table::<Burst>(
            &read_bursts(&folder)?.with_context(missing)?,
            &[
                ("increment", |burst| burst.increment as f64),
                ("element", |burst| burst.element as f64),
                ("dp", |burst| burst.dp),
            ],
        ))
    })
}

/// As JSON, as text, as a table and as figures.
#[pyfunction]
pub fn bands(
    listener: &Bound<PyAny>,
    folder: PathBuf,
    given: &Bound<PyDict>,
) -> PyResult<(String, String, Table, Vec<Drawing>)> {
    let options = Keywords::read(given, options::bands)?;
    call(listener, move |_| {
        let bands = measure::bands(&folder, &options)?;
        let each = table::<Band>(
            &bands.bands,
            &[
                ("increment", |band| band.increment as f64),
                ("strain", |band| band.strain),
                ("position", |band| band.position),
                ("width", |band| band.width),
                ("plastic_strain", |band| band.plastic_strain),
                ("angle", |band| band.angle),
                ("distance", |band| band.distance.unwrap_or(f64::NAN)),
            ],
        );
        let summary = tdp_base::text::aligned(&bands.facts());
        Ok((serde_json::to_string(&bands)?, summary, each, drawings(figures::bands(&bands)?)))
    })
}
