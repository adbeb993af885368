//! Every figure and table of the paper's sections 3 to 5, from runs of our own.

mod assessment;
mod discussion;
mod dogbone;
mod homogeneous;
mod page;
mod plate;
mod run;
mod runs;
mod studies;

pub use run::{Options, run};
