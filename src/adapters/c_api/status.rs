//! Status codes and the version.

use crate::{Error, VectorPath};
use libc::c_char;

/// Success.
pub const TDP_OK: i32 = 0;
/// A constant is missing or out of its range.
pub const TDP_BAD_CONSTANT: i32 = 1;
/// There are too few state variables.
pub const TDP_BAD_STATE_SIZE: i32 = 2;
/// The stress state is unknown, or a crystal's is not `TDP_SOLID`.
pub const TDP_BAD_STRESS_STATE: i32 = 3;
/// A required pointer is null.
pub const TDP_NULL_POINTER: i32 = 4;
/// The strain increment is not finite, or the deformation gradient has no positive determinant.
pub const TDP_BAD_STRAIN: i32 = 5;
/// The old stress is not finite.
pub const TDP_BAD_STRESS: i32 = 6;
/// The old state is not finite, or has a negative p or threshold.
pub const TDP_BAD_STATE: i32 = 7;
/// The material has a threshold field, and the state did not come from `tdp_state_init`.
pub const TDP_THRESHOLD_NOT_DRAWN: i32 = 8;
/// The result overflows.
pub const TDP_OVERFLOW: i32 = 9;
/// Another argument is out of its range.
pub const TDP_BAD_ARGUMENT: i32 = 10;
/// A bug in this library.
pub const TDP_INTERNAL_ERROR: i32 = 11;
/// The constant 31 needs `tdp_deform`, which needs that constant, and neither a beam nor a truss.
pub const TDP_UNSUPPORTED: i32 = 12;
/// The iteration within a point found no solution.
pub const TDP_NOT_CONVERGED: i32 = 13;

impl Error {
    /// This error's status code in the C interface; never 0.
    pub fn status(&self) -> i32 {
        match self {
            Self::MissingConstants { .. } | Self::Constant { .. } => TDP_BAD_CONSTANT,
            Self::StateSize { .. } => TDP_BAD_STATE_SIZE,
            Self::StressState { .. } | Self::NotSolid { .. } => TDP_BAD_STRESS_STATE,
            Self::NullPointer(_) => TDP_NULL_POINTER,
            Self::Strain { .. } | Self::Gradient { .. } => TDP_BAD_STRAIN,
            Self::Stress { .. } => TDP_BAD_STRESS,
            Self::State { .. } => TDP_BAD_STATE,
            Self::ThresholdNotDrawn => TDP_THRESHOLD_NOT_DRAWN,
            Self::Overflow => TDP_OVERFLOW,
            Self::ArraySize { .. } | Self::Argument { .. } => TDP_BAD_ARGUMENT,
            Self::Unsupported(_) => TDP_UNSUPPORTED,
            Self::NotConverged => TDP_NOT_CONVERGED,
            Self::Internal => TDP_INTERNAL_ERROR,
        }
    }
}

/// Runs an entry's body behind the panic boundary.
#[inline(always)]
pub fn status_of(body: impl FnOnce() -> Result<(), Error>) -> i32 {
    crate::adapters::boundary::guard(body).map_or_else(|error| error.status(), |()| TDP_OK)
}

/// What a status code means. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn tdp_status_message(status: i32) -> *const c_char {
    let text = match status {
        TDP_OK => c"success",
        TDP_BAD_CONSTANT => c"a material constant is missing or out of its range",
        TDP_BAD_STATE_SIZE => c"too few state variables; declare 16, and 6 more for each back stress; for a crystal 56, or 92 with lattice 3",
        TDP_BAD_STRESS_STATE => c"unknown stress state; it must be 33, 31, 21, 20, 12, 11 or 10, and 33 for a crystal",
        TDP_NULL_POINTER => c"a required pointer is null",
        TDP_BAD_STRAIN => c"the strain increment is not finite, or the deformation gradient has no positive determinant",
        TDP_BAD_STRESS => c"the old stress is not finite",
        TDP_BAD_STATE => c"the old state is not finite, or has a negative p or threshold",
        TDP_THRESHOLD_NOT_DRAWN => c"the material has a threshold field, so the state must be initialised at the point's position",
        TDP_OVERFLOW => c"the result overflows; the input is not of physical size",
        TDP_BAD_ARGUMENT => c"a layout, count or position is out of its range",
        TDP_INTERNAL_ERROR => c"internal error; please report it with the input",
        TDP_UNSUPPORTED => c"the logarithmic strain (constant 31) goes with deformation gradients, and only with them; beams and trusses have none",
        TDP_NOT_CONVERGED => c"the iteration within a point did not converge; take a smaller increment",
        _ => c"unknown status code",
    };
    text.as_ptr()
}

/// The library's version, such as "0.1.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn tdp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The instructions that batches use on this processor: "avx512", "avx2", "neon" or "scalar".
#[unsafe(no_mangle)]
pub extern "C" fn tdp_vector_path() -> *const c_char {
    VectorPath::best().c_name().as_ptr()
}
