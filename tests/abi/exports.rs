//! The header, the Fortran module and the library offer the same things.

use crate::support::*;
use std::fs::read_to_string;
use std::process::Command;

#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/tdp.h"));
    assert!(
        read_to_string(root().join("include/tdp.h")).unwrap() == generated,
        "run `make header`"
    );
}

#[test]
fn the_fortran_module_has_the_headers_constants() {
    let [header, module] =
        ["include/tdp.h", "include/tdp.f90"].map(|file| read_to_string(root().join(file)).unwrap());
    let defines: Vec<_> =
        header.lines().filter_map(|line| line.strip_prefix("#define ")?.split_once(' ')).collect();
    assert_eq!(defines.len(), module.matches("parameter, public").count());
    for (name, value) in defines {
        assert!(module.contains(&format!(":: {name} = {value}\n")), "{name}");
    }
}

#[test]
fn only_the_public_symbols_are_exported() {
    let table =
        succeed(Command::new("nm").args(["-D", "--defined-only", "-j"]).arg(built("libtdp.so")));
    let header = read_to_string(root().join("include/tdp.h")).unwrap();
    let symbols = String::from_utf8(table.stdout).unwrap();
    let mut others: Vec<&str> = symbols.lines().filter(|name| !name.starts_with("tdp_")).collect();
    others.sort();
    assert_eq!(others, ["CRYSTAL", "MISES", "UMAT", "umat", "umat_", "vumat", "vumat_"]);
    assert!(symbols.lines().all(|name| header.contains(&format!("{name}("))));
}
