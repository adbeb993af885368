//! Each group of options, from the keywords that have the names of the command's flags.

use crate::keywords::{Keywords, area, axis, choice, length};
use pyo3::prelude::*;
use std::path::PathBuf;
use tdp_base::folder::Destination;
use tdp_curves::{Columns, StatsOptions};
use tdp_runs::bands::BandOptions;
use tdp_runs::calculix::job::Choices;
use tdp_runs::calculix::solver::SolverOptions;
use tdp_runs::engine::Engine;
use tdp_runs::fenicsx;
use tdp_specimen::deck::{Geometry, Loading, Test, Texture};
use tdp_specimen::detection::Overrides;
use tdp_specimen::material::{CrystalOptions, MaterialOptions};

/// The options on the right, with each field that is listed set from its keyword, if that is given.
macro_rules! given {
    ($keywords:ident: $($field:ident),+ in $options:expr) => {{
        let mut options = $options;
        $(if let Some(value) = $keywords.take(stringify!($field))? {
            options.$field = value;
        })+
        options
    }};
}
pub(crate) use given;

pub fn destination(k: &Keywords) -> PyResult<Destination> {
    Ok(given!(k: out, overwrite in Destination::default()))
}

pub fn columns(k: &Keywords) -> PyResult<Columns> {
    let (area, gauge_length) = (k.take_as("area", area)?, k.take_as("gauge_length", length)?);
    Ok(
        given!(k: strain, stress, percent, sheet in Columns { area, gauge_length, ..Columns::default() }),
    )
}

pub fn stats(k: &Keywords) -> PyResult<StatsOptions> {
    let options = StatsOptions { kind: k.take_as("kind", choice)?, ..StatsOptions::default() };
    Ok(given!(k: young, xmin, cut, plateau_end in options))
}

pub fn bands(k: &Keywords) -> PyResult<BandOptions> {
    Ok(given!(k: least_strain, line in BandOptions::default()))
}

pub fn material(k: &Keywords) -> PyResult<MaterialOptions> {
    k.rename("crystal", "lattice")?;
    let crystal = CrystalOptions { lattice: k.take_as("lattice", choice)?, ..Default::default() };
    let crystal = given!(k: cubic, critical_stress, latent, direction, angles in crystal);
    let options = MaterialOptions { crystal, ..MaterialOptions::default() };
    let options = given!(k: young, poisson, yield_stress, hardening, threshold in options);
    Ok(given!(k: extension, back_stress, large_strain in options))
}

pub fn test(k: &Keywords) -> PyResult<Test> {
    let (axis, elements) = (k.take_as("axis", axis)?, k.take_as("elements", choice)?);
    let geometry =
        given!(k: mesh, size, angle in Geometry { axis, elements, ..Geometry::default() });
    k.rename("strain", "final_strain")?;
    let loading = Loading { control: k.take_as("control", choice)?, ..Loading::default() };
    let loading = given!(k: increment, final_strain, final_stress, compression in loading);
    Ok(Test {
        shape: k.take_as("kind", choice)?.unwrap_or(Test::default().shape),
        geometry: given!(k: length, width, thickness, gauge_length, head_width, fillet, hole in geometry),
        material: material(k)?,
        texture: given!(k: grains, seed in Texture::default()),
        loading: given!(k: run_up, cycles, machine_stiffness in loading),
    })
}

pub fn choices(k: &Keywords) -> PyResult<Choices> {
    let overrides = Overrides { axis: k.take_as("axis", axis)?, ..Overrides::default() };
    let options =
        Choices { overrides: given!(k: gauge, section in overrides), ..Choices::default() };
    Ok(given!(k: no_fields, keep_frequency, restart in options))
}

pub fn calculix(k: &Keywords) -> PyResult<SolverOptions> {
    let ccx = k.take::<PathBuf>("ccx")?.map(|path| path.to_string_lossy().into_owned());
    Ok(SolverOptions { ccx, threads: k.take("threads")? })
}

/// Without one that is named, the running interpreter comes first.
pub fn in_python(py: Python, k: &Keywords) -> PyResult<fenicsx::Options> {
    let own_python = py.import("sys")?.getattr("executable")?.extract()?;
    // It lacks what MPI has set behind Python's back.
    let environment = py.import("os")?.getattr("environ")?.call_method0("copy")?.extract()?;
    Ok(fenicsx::Options {
        python: k.take("python")?,
        own_python,
        environment,
        ..Default::default()
    })
}

pub fn engine(py: Python, k: &Keywords) -> PyResult<Engine> {
    Ok(Engine {
        solver: k.take_as("solver", choice)?.unwrap_or(Engine::default().solver),
        calculix: calculix(k)?,
        fenicsx: given!(k: ranks, events, iterative, fields_every in in_python(py, k)?),
    })
}
