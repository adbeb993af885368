//! The library's source has no import circle, and its physics stands alone.

use crate::support::*;

#[path = "../support/imports.rs"]
mod imports;

#[test]
fn there_is_no_import_circle() {
    let edges = imports::edges(&root().join("src"));
    let module = |path: &str| path.split('/').map(String::from).collect::<Vec<_>>();
    assert!(edges.contains(&(module("tuned"), module("model"))));
    let mut used = edges.iter().filter(|(from, _)| *from == module("model")).map(|(_, to)| &to[0]);
    assert!(used.all(|name| name == "model" || name == "error"), "{edges:?}");
    let circles = imports::circles(edges);
    assert!(circles.is_empty(), "{circles:?}");
}
