//! The error of every library: a kind for programs, and a message for people.

use std::any::Any;
use std::fmt::{self, Display};
use std::io;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option, a constant or the contents of a file cannot be used.
    Input,
    /// A file cannot be read or written.
    File(io::ErrorKind),
    /// The folder holds something that would be lost, or another run is writing to it.
    FolderInUse,
    /// Gmsh, CalculiX or FEniCSx is missing, or cannot serve.
    Program,
    /// A solver did not reach the end. What converged has been saved.
    Solver,
    /// The [`Observer`](crate::Observer) asked to stop.
    Interrupted,
}

#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Puts what was being done before the cause.
    pub fn context(self, context: impl Display) -> Self {
        Self::new(self.kind, format_args!("{context}: {self}"))
    }

    /// Another library's error, with all of its causes.
    pub fn of(cause: impl std::error::Error + 'static) -> Self {
        let any: &dyn Any = &cause;
        if let Some(own) = any.downcast_ref::<Self>() {
            return own.clone();
        }
        let of_file = match any.downcast_ref::<csv::Error>().map(csv::Error::kind) {
            Some(csv::ErrorKind::Io(error)) => Some(error),
            _ => any.downcast_ref::<io::Error>(),
        };
        let first: &dyn std::error::Error = &cause;
        let chain = std::iter::successors(Some(first), |error| error.source());
        Self::new(
            of_file.map_or(ErrorKind::Input, |error| ErrorKind::File(error.kind())),
            Vec::from_iter(chain.map(ToString::to_string)).join(": "),
        )
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

macro_rules! convert {
    ($($other:ty),*) => {$(
        impl From<$other> for Error {
            fn from(cause: $other) -> Self {
                Self::of(cause)
            }
        }
    )*};
}
convert!(io::Error, csv::Error, serde_json::Error, std::string::FromUtf8Error);

/// Says what was being done when something failed, or was missing.
pub trait Context<T>: Sized {
    fn with_context<C: Display>(self, context: impl FnOnce() -> C) -> Result<T>;

    fn context(self, context: impl Display) -> Result<T> {
        self.with_context(|| context)
    }
}

impl<T, E: std::error::Error + 'static> Context<T> for Result<T, E> {
    fn with_context<C: Display>(self, context: impl FnOnce() -> C) -> Result<T> {
        self.map_err(|cause| Error::of(cause).context(context()))
    }
}

impl<T> Context<T> for Option<T> {
    fn with_context<C: Display>(self, context: impl FnOnce() -> C) -> Result<T> {
        self.ok_or_else(|| Error::new(ErrorKind::Input, context()))
    }
}

/// An [`Error`] with a formatted message. It is of the kind `Input`, unless it starts with another,
/// as in `error!(Solver: "…")`.
#[macro_export]
macro_rules! error {
    ($kind:ident: $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
    ($($message:tt)+) => { $crate::error!(Input: $($message)+) };
}

/// Returns an [`error!`].
#[macro_export]
macro_rules! bail {
    ($($error:tt)+) => { return Err($crate::error!($($error)+)) };
}

/// Returns an [`error!`] unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        match $condition {
            true => {}
            false => $crate::bail!($($error)+),
        }
    };
}
