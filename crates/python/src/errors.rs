//! The libraries' errors as Python's exceptions.

use pyo3::PyErr;
use pyo3::exceptions::{PyFileExistsError, PyKeyboardInterrupt};
use std::io;
use tdp_base::{Error, ErrorKind};

pyo3::import_exception!(tdp._laboratory.errors, InputError);
pyo3::import_exception!(tdp._laboratory.errors, ProgramError);
pyo3::import_exception!(tdp._laboratory.errors, SolverError);

pub fn raised(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::File(kind) => io::Error::new(kind, message).into(),
        ErrorKind::FolderInUse => PyFileExistsError::new_err(message),
        ErrorKind::Program => ProgramError::new_err(message),
        ErrorKind::Solver => SolverError::new_err(message),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => InputError::new_err(message),
    }
}
