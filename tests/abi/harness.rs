//! Builds and runs the C and Fortran programs in `fortran_tests/`.

mod system;

use crate::support::*;
use std::process::Command;
use system::{Link, SYSTEM};

struct Program(tempfile::TempDir);

impl Program {
    fn build(mut compiler: Command, sources: &[&str], link: Link) -> Self {
        let folder = tempfile::tempdir().unwrap();
        compiler.args(["-Wall", "-Wextra", "-Werror"]).current_dir(&folder);
        compiler.args(sources.iter().map(|source| root().join(source)));
        SYSTEM.link(&mut compiler, link, folder.path());
        succeed(&mut compiler);
        Self(folder)
    }

    fn c(source: &str, link: Link) -> Self {
        Self::build(SYSTEM.c_compiler(), &[&format!("fortran_tests/{source}")], link)
    }

    /// With traps on, as some hosts run: a stray division by zero would end them.
    fn fortran(sources: &[&str], precision: &str, link: Link) -> Self {
        let mut compiler = SYSTEM.tool("gfortran");
        compiler.args(["-O1", "-ffpe-trap=invalid,zero,overflow", "-I"]);
        compiler.arg(root().join("fortran_tests/abaqus").join(precision));
        Self::build(compiler, sources, link)
    }

    fn stderr(&self, arguments: &[&str]) -> String {
        let output = succeed(SYSTEM.command(self.0.path()).args(arguments));
        String::from_utf8(output.stderr).unwrap()
    }

    fn check(&self) {
        self.stderr(&[]);
        if let Some(mut valgrind) = SYSTEM.under_valgrind(self.0.path()) {
            succeed(&mut valgrind);
        }
    }
}

#[test]
fn c_programs_that_open_the_library() {
    Program::c("harness.c", Link::Dlopen).check();
    Program::c("hosts.c", Link::Dlopen).check();
}

#[test]
fn linked_c_programs() {
    for link in [Link::Dynamic, Link::Static] {
        Program::c("c_api.c", link).check();
        Program::c("cyclic_and_large.c", link).check();
        Program::c("own_umat.c", link).check();
        Program::c("batch.c", link).check();
    }
}

#[test]
fn fortran_calls_the_umat() {
    for link in [Link::Dynamic, Link::Static] {
        Program::fortran(&["fortran_tests/legacy.f"], "double", link).check();
        Program::fortran(&["include/tdp.f90", "fortran_tests/modern.f90"], "double", link).check();
        Program::fortran(&["include/tdp_abaqus_umat.f", "fortran_tests/legacy.f"], "double", link)
            .check();
    }
}

#[test]
fn the_vumat_equals_the_umat() {
    Program::fortran(&["fortran_tests/explicit.f90"], "double", Link::Dynamic).check();
    let through_shim = ["include/tdp_abaqus_vumat.f", "fortran_tests/explicit.f90"];
    Program::fortran(&through_shim, "double", Link::Static).check();
    Program::fortran(&through_shim, "single", Link::Dynamic).check();
}

#[test]
fn fortran_reaches_the_crystal_by_the_module_and_by_its_name() {
    let files = ["tdp.f90", "tdp_abaqus_umat.f", "tdp_abaqus_vumat.f"]
        .map(|name| format!("include/{name}"));
    let sources = [&*files[0], &files[1], &files[2], "fortran_tests/crystal.f90"];
    Program::fortran(&sources, "double", Link::Static).check();
    Program::fortran(&sources, "single", Link::Dynamic).check();
}

#[test]
fn each_fault_gives_one_message_with_the_value_and_the_remedy() {
    let program = Program::c("messages.c", Link::Dlopen);
    let faults = [
        ("young", "E, is -7.0; it must be positive"),
        ("poisson", "nu, is 0.5; it must be above -1 and below 0.5"),
        ("yield", "yield stress, is NaN; it must be positive"),
        ("softening", "H, is -50.0; it must be 0 or positive"),
        ("threshold", "dp_min, is -0.0002; it must be 0 or positive"),
        ("four", "4 constants given (NPROPS); 5 are needed"),
        ("code", "code is 9.0; it must be 1 Voce"),
        ("voce", "7 constants given (NPROPS); 8 are needed"),
        ("nstatv", "2 state variables given (NSTATV, *DEPVAR); at least 13"),
        ("ndi", "NDI = 4, NSHR = 2, NTENS = 6 is no known stress state"),
        ("ntens", "NTENS = 4 is no known stress state"),
        ("strain", "component 3 of the strain increment (DSTRAN) is inf; it must be finite"),
        ("state", "state variable 3 is -1.0"),
        ("null", "DSTRAN is a null pointer"),
    ];
    for (fault, expected) in faults {
        let messages = program.stderr(&[fault]);
        assert!(
            messages.lines().count() == 1 && messages.contains(expected),
            "{fault}: {messages}"
        );
    }
    assert_eq!(program.stderr(&["young", "poisson", "strain"]).lines().count(), 3);
}

#[test]
fn only_coarse_increments_draw_the_warning_and_only_once() {
    let program = Program::c("messages.c", Link::Dlopen);
    for (step, threshold, warnings) in
        [("3e-6", "2e-4", 0), ("1e-4", "2e-4", 1), ("0.02", "2e-4", 1), ("1e-3", "0", 0)]
    {
        let messages = program.stderr(&["shear", step, threshold]);
        assert_eq!(messages.matches("too coarse").count(), warnings, "{step}: {messages}");
    }
}
