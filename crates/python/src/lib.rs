//! The laboratory for Python, as `cli/` is for the shell: it turns keywords into the libraries'
//! options, and their results into plain values. `python/tdp/_laboratory` wraps those in the
//! classes that users see, and its first page has an example.
#![forbid(unsafe_code)]

mod call;
mod curves;
mod errors;
mod keywords;
mod options;
mod plain;
mod runs;
mod studies;

#[pyo3::pymodule]
mod tdp_python {
    #[pymodule_export]
    use crate::curves::{Curve, Stats, plot_curves, plot_drops};
    #[pymodule_export]
    use crate::runs::{about, bands, bursts, deck, run};
    #[pymodule_export]
    use crate::studies::{fit, point, report, sweep};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
