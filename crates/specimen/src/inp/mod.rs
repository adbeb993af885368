//! The keyword format that Abaqus and CalculiX share.

pub mod input;
pub mod syntax;
