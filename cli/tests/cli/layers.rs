//! The command's source has no import circle, between its modules or between the files of one.

use crate::support::in_checkout;

#[path = "../../../tests/support/imports.rs"]
mod imports;

#[test]
fn there_is_no_import_circle() {
    let edges = imports::edges(in_checkout("cli/src").as_ref());
    assert!(edges.contains(&(vec!["calculix".into()], vec!["mesh".into()])));
    let circles = imports::circles(edges);
    assert!(circles.is_empty(), "{circles:?}");
}
