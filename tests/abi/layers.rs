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

/// The circles of a made-up crate, in which `b` uses `a`. Later files replace earlier ones.
fn circles_in(root: &str, files: &[(&str, &str)]) -> String {
    let (folder, root) = (tempfile::tempdir().unwrap(), format!("mod a; mod b; {root}"));
    let usual = [("lib.rs", &root[..]), ("a.rs", ""), ("b.rs", "use crate::a::A; pub struct B;")];
    for (name, text) in usual.iter().chain(files) {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let circles = imports::circles(imports::edges(folder.path()));
    let each = circles.iter().map(|(from, to)| format!("{}>{}", from.join("/"), to.join("/")));
    Vec::from_iter(each).join(" ")
}

#[test]
fn a_circle_through_a_re_export_of_the_root_is_found() {
    for (root, a) in [
        ("pub use b::B;", "use crate::B;"),
        ("pub use self::b::{B as C};", "use crate::{C, a::A};"),
        ("pub(crate) use crate::b::B;", "fn f() { super::B::new::<u8>() }"),
        ("use b::B;", "fn f() -> crate::B {}"),
        ("pub use a::*; pub use b::*;", "use crate::B;"),
        ("pub use b::B;", "use crate::*;"),
    ] {
        assert_eq!(circles_in(root, &[("a.rs", a)]), "a>b b>a", "{root} {a}");
    }
}

#[test]
fn a_circle_after_a_test_or_in_a_macro_is_found() {
    for a in [
        "#[cfg(test)]\nmod tests;\nuse crate::b::B;",
        "#[cfg(test)]\nmod tests { fn f() {} }\nuse crate::b::B;",
        "struct A { #[cfg(test)] pub x: Map<u8, u8>, y: crate::b::B }",
        "const TEXT: &str = \"#[cfg(test)]\"; use crate::b::B;",
        "macro_rules! m { () => { vec![$crate::b::B] } }",
        "mod inner { use super::super::b::B; }",
        "fn f() { Vec::<crate::b::B>::new() }",
    ] {
        assert_eq!(circles_in("", &[("a.rs", a)]), "a>b b>a", "{a}");
    }
}

#[test]
fn a_circle_through_a_parent_or_within_a_folder_is_found() {
    let files = [("a.rs", "use crate::Options;")];
    assert_eq!(circles_in("pub struct Options; fn f() { a::f() }", &files), ">a a>");
    let files = [("a.rs", "mod x; pub struct A;"), ("a/x.rs", "use super::A;")];
    assert_eq!(circles_in("", &files), "a>a/x a/x>a");
    let files = [("c/mod.rs", "mod x; mod y;"), ("c/x.rs", "use crate::Y;")];
    let files = [&files[..], &[("c/y.rs", "use super::x::X;")]].concat();
    assert_eq!(circles_in("mod c; pub use c::y::Y;", &files), "c/x>c/y c/y>c/x");
}

#[test]
fn tests_comments_strings_and_other_crates_make_no_circle() {
    for a in [
        "#[cfg(test)]\nmod tests { use crate::B; }",
        "#[cfg(test)]\nfn f<T, U>(_: crate::B) -> crate::B {}",
        "/// [`crate::B`]\nfn f() { \"crate::b::B\" /* crate::B */ } // crate::B",
        "use crate::{A, nalgebra::B};",
        "mod b { struct B; } mod inner { use super::b::B; }",
    ] {
        let root = "pub use a::A; pub use b::B; pub use nalgebra; fn f() { b::f() }";
        assert_eq!(circles_in(root, &[("a.rs", a)]), "", "{a}");
    }
}
