//! A point's test, reports, sweeps and fits.

use crate::call::call;
use crate::curves::Curve;
use crate::keywords::{Keywords, choice};
use crate::options::{self, given};
use crate::plain::{Drawing, Table, array, drawings};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use tdp_base::Choice;

/// Its folder and its summary.
#[pyfunction]
pub fn point(listener: &Bound<PyAny>, given: &Bound<PyDict>) -> PyResult<(PathBuf, String)> {
    use tdp_runs::point::Options;
    let (options, destination) = Keywords::read(given, |k| {
        k.rename("strain", "final_strain")?;
        let (loading, material) = (k.take_as("loading", choice)?, options::material(k)?);
        let options =
            given!(k: triaxiality, path in Options { loading, material, ..Options::default() });
        let options = given!(k: final_strain, final_stress, cycles, increment in options);
        Ok((options, options::destination(k)?))
    })?;
    call(listener, move |observer| {
        let point = tdp_studies::point::run(&options, &destination, observer)?;
        Ok((point.folder, point.summary))
    })
}

/// Its page.
#[pyfunction]
pub fn report(listener: &Bound<PyAny>, run: PathBuf, given: &Bound<PyDict>) -> PyResult<PathBuf> {
    use tdp_studies::report::{Options, write};
    let (options, destination) = Keywords::read(given, |k| {
        let (columns, stats, bands) =
            (options::columns(k)?, options::stats(k)?, options::bands(k)?);
        let options = Options { columns, stats, bands, ..Options::default() };
        Ok((given!(k: compare, frames in options), options::destination(k)?))
    })?;
    call(listener, move |observer| write(&run, &options, &destination, observer))
}

/// Its folder, its summary, each case's folder, its trends and its figures.
type Swept = (PathBuf, String, Vec<PathBuf>, Table, Vec<Drawing>);

#[pyfunction]
pub fn sweep(listener: &Bound<PyAny>, given: &Bound<PyDict>) -> PyResult<Swept> {
    use tdp_studies::sweep::{Options, Sweep, run};
    let options = Keywords::read(given, |k| {
        let missing = || PyTypeError::new_err("a sweep needs the parameter to vary");
        Ok(Options {
            vary: k.take_as("vary", choice)?.ok_or_else(missing)?,
            values: k.take("values")?.unwrap_or_default(),
            destination: options::destination(k)?,
            jobs: k.take("jobs")?,
            xmin: k.take("xmin")?,
            cut: k.take("cut")?,
            test: options::test(k)?,
            bands: options::bands(k)?,
            engine: options::engine(given.py(), k)?,
        })
    })?;
    call(listener, move |observer| {
        let Sweep { folder, cases, trends, summary } = run(&options, observer)?;
        observer.warn_of(&trends.warnings);
        let mut table = vec![(options.vary.name(), array(cases.iter().map(|case| case.value)))];
        table.extend(trends.columns.into_iter().map(|(name, values)| {
            (name, array(values.into_iter().map(|value| value.unwrap_or(f64::NAN))))
        }));
        let folders = cases.into_iter().map(|case| case.folder).collect();
        Ok((folder, summary, folders, table, drawings(trends.figures)))
    })
}

/// Its folder, its summary, its JSON and its figures.
#[pyfunction]
pub fn fit(
    listener: &Bound<PyAny>,
    curve: &Curve,
    given: &Bound<PyDict>,
) -> PyResult<(PathBuf, String, String, Vec<Drawing>)> {
    use tdp_studies::fit::{Dimensions, Options, run};
    let options = Keywords::read(given, |k| {
        let dimensions = given!(k: mesh, width, thickness, size in Dimensions::default());
        let options = Options {
            destination: options::destination(k)?,
            law: k.take_as("law", choice)?,
            kind: k.take_as("kind", choice)?,
            solver: k.take_as("solver", choice)?,
            calculix: options::calculix(k)?,
            fenicsx: options::in_python(given.py(), k)?,
            dimensions: given!(k: parallel_length, length, head_width, fillet in dimensions),
            ..Options::default()
        };
        Ok(given!(k: young, poisson, machine_stiffness, bands in options))
    })?;
    let recorded = curve.0.clone();
    call(listener, move |observer| {
        let fit = run(&recorded, &options, observer)?;
        Ok((fit.folder, fit.summary, serde_json::to_string(&fit.outcome)?, drawings(fit.figures)))
    })
}
