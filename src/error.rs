//! Why a call was refused. Making and printing an error allocates nothing.

use std::fmt;

/// A refused input. The message names the value and what is allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    /// The list of constants ends before `what` is complete.
    MissingConstants { what: &'static str, given: i64, needed: usize },
    /// A constant is out of its range.
    Constant { name: &'static str, value: f64, allowed: &'static str },
    /// The host has too few state variables.
    StateSize { given: i64, needed: usize },
    /// The numbers of stress components fit no stress state.
    StressState { direct: i32, shear: i32, total: i32 },
    /// A crystal was given fewer than six stress components.
    NotSolid { components: usize },
    /// A required pointer is null.
    NullPointer(&'static str),
    /// A component (counted from 1) of the strain is not finite.
    Strain { component: usize, value: f64 },
    /// A component (counted from 1) of the incoming stress is not finite.
    Stress { component: usize, value: f64 },
    /// A state variable (counted from 1) is not finite, or is negative where it cannot be.
    State { variable: usize, value: f64 },
    /// The material has a threshold field, and the point has not drawn from it.
    ThresholdNotDrawn,
    /// Finite input gave a result too large to represent.
    Overflow,
    /// An array has the wrong length.
    ArraySize { name: &'static str, given: usize, needed: usize },
    /// Another argument is out of its range.
    Argument { name: &'static str, value: f64, allowed: &'static str },
    /// The deformation gradient is not finite, or turns the material inside out.
    Gradient { determinant: f64 },
    /// This entry or stress state cannot do what the constants ask for.
    Unsupported(&'static str),
    /// A local iteration found no solution.
    NotConverged,
    /// A bug in this library.
    Internal,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::MissingConstants { what, given, needed } => {
                write!(f, "{given} constants given (NPROPS); {needed} are needed for {what}")
            }
            Self::Constant { name, value, allowed } | Self::Argument { name, value, allowed } => {
                write!(f, "{name} is {value:?}; it must be {allowed}")
            }
            Self::StateSize { given, needed } => write!(
                f,
                "{given} state variables given (NSTATV, *DEPVAR); at least {needed} are needed: \
                 declare 16, and 6 more for each back stress; for a crystal 56, or 92 with lattice 3"
            ),
            Self::StressState { direct, shear, total } => write!(
                f,
                "NDI = {direct}, NSHR = {shear}, NTENS = {total} is no known stress state; \
                 NDI/NSHR must be 3/3, 3/1, 2/1, 2/0, 1/2, 1/1 or 1/0, and NTENS their sum"
            ),
            Self::NotSolid { components } => write!(
                f,
                "the stress state has {components} components (NTENS); a crystal needs all 6, so \
                 it has no plane strain, plane stress, axisymmetry, shell, beam or truss"
            ),
            Self::NullPointer(name) => {
                write!(f, "{name} is a null pointer; it must point to the host's data")
            }
            Self::Strain { component, value } => write!(
                f,
                "component {component} of the strain increment (DSTRAN) is {value:?}; \
                 it must be finite"
            ),
            Self::Stress { component, value } => write!(
                f,
                "component {component} of the incoming stress is {value:?}; it must be finite"
            ),
            Self::State { variable, value } => write!(
                f,
                "state variable {variable} is {value:?}; all must be finite, and 1 (p) and \
                 3 (the threshold) not negative"
            ),
            Self::ThresholdNotDrawn => f.write_str(
                "state variable 3 (the threshold) is 0; with a threshold field, the state must \
                 first be initialised at the point's position",
            ),
            Self::Overflow => f.write_str(
                "the result overflows; the strain increment, stress and state must be of \
                 physical size",
            ),
            Self::ArraySize { name, given, needed } => {
                write!(f, "{name} has {given} values; it must have {needed}")
            }
            Self::Gradient { determinant } => write!(
                f,
                "the deformation gradient (DFGRD) has the determinant {determinant:?}; it must be \
                 finite and positive"
            ),
            Self::Unsupported(reason) => f.write_str(reason),
            Self::NotConverged => f.write_str(
                "the iteration within a point did not converge; take a smaller increment",
            ),
            Self::Internal => f.write_str("internal error; please report it with the input"),
        }
    }
}

impl std::error::Error for Error {}
