//! One thin adapter for each calling convention. None holds physics.

mod aliases;
mod boundary;
mod c_api;
mod calculix;
mod crystal;
mod report;
mod resolution;
mod umat;
mod vumat;
mod vumat_single;
