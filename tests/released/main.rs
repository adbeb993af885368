//! Rust programs that were written against each release, and are never edited. See README.md.

#[rustfmt::skip]
#[path = "cf27cac/program.rs"]
mod cf27cac;

#[rustfmt::skip]
#[path = "d1fec47/program.rs"]
mod d1fec47;
