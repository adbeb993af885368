//! The versions of CalculiX that matter to us.

use std::fmt;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Version(u32, u32);

impl Version {
    /// The one that we build.
    pub const DEFAULT: Self = Self(2, 23);
    /// The one that the first release built. We still do, for its restart files and for `@ABAQUSNL_`.
    pub const EARLIER: Self = Self(2, 20);
    /// The first to hold more than 21 constants.
    pub const ANY_CONSTANTS: Self = Self(2, 21);
    /// The first that we have seen pass a UMAT its true stress in explicit dynamics.
    pub const EXPLICIT_UMAT: Self = Self(2, 23);

    /// From a log or a restart file, which say "Version 2.23".
    pub fn named_in(text: &str) -> Option<Self> {
        let (major, rest) = text.split_once("Version ")?.1.split_once('.')?;
        let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
        Some(Self(major.parse().ok()?, minor.parse().ok()?))
    }

    pub fn can_be_built(self) -> bool {
        self == Self::DEFAULT || self == Self::EARLIER
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}
