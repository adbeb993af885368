//! The plain C interface. It reports through status codes, and prints nothing.

mod deform;
mod material;
mod secant;
mod status;
mod update;
