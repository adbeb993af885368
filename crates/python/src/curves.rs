//! Curves, their statistics, and their figures.

use crate::call::call;
use crate::errors::raised;
use crate::keywords::Keywords;
use crate::options;
use crate::plain::{Array, Drawing, Table, array, drawing, drawings, table, values};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::sync::Arc;
use tdp_base::Result;
use tdp_base::text::aligned;
use tdp_curves::stats::Listed;
use tdp_runs::measure::Recorded;
use tdp_runs::results::{curve_file, read_rows};
use tdp_studies::plot::{comparisons, figures, reading};

#[pyclass(frozen, module = "tdp")]
pub struct Curve(pub Arc<Recorded>);

#[pymethods]
impl Curve {
    #[new]
    fn new(listener: &Bound<PyAny>, strain: &[u8], stress: &[u8]) -> PyResult<Self> {
        let [strain, stress] = [strain, stress].map(values);
        call(listener, move |_| {
            Ok(Self(Arc::new(tdp_curves::Curve::new(&strain, &stress)?.into())))
        })
    }

    /// With each row's time, if it is a run's.
    #[staticmethod]
    fn read(
        listener: &Bound<PyAny>,
        path: PathBuf,
        given: &Bound<PyDict>,
    ) -> PyResult<(Self, Option<Array>)> {
        let columns = Keywords::read(given, options::columns)?;
        call(listener, move |observer| {
            let (recorded, file) = (Recorded::read(&path, &columns)?, curve_file(&path));
            observer.warn_of(&recorded.curve.taken.warnings);
            let rows = recorded.about.as_ref().and(file.parent()).map(read_rows).transpose()?;
            let rows = rows.filter(|rows| rows.len() == recorded.curve.strain.len());
            Ok((Self(Arc::new(recorded)), rows.map(|rows| array(rows.iter().map(|row| row.time)))))
        })
    }

    fn arrays(&self) -> [Array; 2] {
        [&self.0.curve.strain, &self.0.curve.stress].map(|all| array(all.iter().copied()))
    }

    fn stats(&self, listener: &Bound<PyAny>, given: &Bound<PyDict>) -> PyResult<Stats> {
        let (options, recorded) = (Keywords::read(given, options::stats)?, self.0.clone());
        call(listener, move |observer| {
            let (curve, stats) = Recorded::clone(&recorded).into_stats(&options)?;
            // Those of the columns were given when they were read.
            observer.warn_of(&stats.warnings[curve.taken.warnings.len()..]);
            Ok(Stats { curve, stats })
        })
    }
}

#[pyclass(frozen, module = "tdp")]
pub struct Stats {
    /// Trimmed to the test.
    curve: tdp_curves::Curve,
    stats: tdp_curves::Stats,
}

#[pymethods]
impl Stats {
    fn json(&self) -> PyResult<String> {
        serde_json::to_string(&self.stats).map_err(|error| raised(error.into()))
    }

    fn summary(&self) -> String {
        aligned(&self.stats.facts())
    }

    /// The large ones, and all that count.
    fn drops(&self) -> [Table; 2] {
        let all = Vec::from_iter(self.stats.listed(&self.curve));
        [&self.stats.large_drops, &all].map(|drops| {
            table::<Listed>(
                drops,
                &[
                    ("row", |drop| drop.row as f64),
                    ("strain", |drop| drop.strain),
                    ("stress", |drop| drop.stress),
                    ("size", |drop| drop.size),
                    ("rows", |drop| drop.rows as f64),
                ],
            )
        })
    }

    fn figures(&self) -> PyResult<Vec<Drawing>> {
        let both = [reading::figures(&self.curve, &self.stats), figures::drops(&self.stats)];
        Ok(drawings(Result::<Vec<_>>::from_iter(both).map_err(raised)?.concat()))
    }
}

#[pyfunction]
pub fn plot_curves(curves: Vec<(String, PyRef<Curve>)>) -> PyResult<Drawing> {
    let curves = Vec::from_iter(curves.iter().map(|(label, own)| (label.clone(), &own.0.curve)));
    figures::tensile_curves(&curves).map(drawing).map_err(raised)
}

#[pyfunction]
pub fn plot_drops(all: Vec<(String, PyRef<Stats>)>) -> PyResult<Drawing> {
    let all = Vec::from_iter(all.iter().map(|(label, own)| (label.clone(), &own.stats)));
    comparisons::drops(&all).map(drawing).map_err(raised)
}
