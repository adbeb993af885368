//! The crystal's UMAT against the floor, and its native entry against CalculiX's `SINGLE_CRYSTAL`.

use crate::support::*;
use crate::umat::{CALLS, floor};
use crate::{race, timed};
use std::ffi::c_void;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use tdp::nalgebra::{Matrix3, Vector3, Vector6};

const MODULI: [f64; 3] = [168_400.0, 121_400.0, 75_400.0];
const BUDGET: Duration = Duration::from_millis(1500);

fn nanoseconds(
    mut first: impl FnMut() -> Duration,
    mut second: impl FnMut() -> Duration,
) -> [f64; 2] {
    let seconds = race(BUDGET, &mut [&mut first, &mut second]);
    [0, 1].map(|i| seconds[i] * 1e9 / CALLS as f64)
}

/// As a host does: copy in the start of the increment, then call. The floor is given only the 16
/// variables of von Mises, so the copy of the crystal's own counts against it.
fn round(entry: Entry, start: &Point, strains: &[[f64; 6]], own: usize) -> Duration {
    let mut point = start.clone();
    timed(|| {
        for strain in strains {
            let start = black_box(start);
            (point.stress, point.state) = (start.stress, start.state);
            if own > 0 {
                point.back = start.back;
                point.more[..16].copy_from_slice(&start.more[..16]);
            }
            if own > 40 {
                point.more = start.more;
            }
            point.call(entry, strain, 0);
        }
    })
}

pub fn table() {
    println!("\n| Crystal | Call | tdp, ns | Floor, ns | tdp/floor |\n|---|---|---|---|---|");
    rows(floor(), false);
    if let Some(source) = std::env::var_os("CCX_SOURCE").filter(|path| !path.is_empty()) {
        against_calculix(&PathBuf::from(source));
    }
}

pub fn against_baseline(library: &Path) {
    println!("\n| Crystal | Call | tdp, ns | Baseline, ns | Ratio |\n|---|---|---|---|---|");
    rows(load_named(library, "tdp_crystal_umat"), true);
}

fn rows(other: Entry, is_a_crystal: bool) {
    for (name, lattice, n, block) in [
        ("fcc", 1.0, 12, &[][..]),
        ("bcc, 24 systems", 3.0, 24, &[]),
        ("fcc, saturating", 1.0, 12, &[1.0, 60.0, 50.0]),
    ] {
        let constants =
            [&MODULI[..], &[40.0, 2000.0, 1.4, 4e-4, lattice, 10.0, 20.0, 30.0], block].concat();
        let (mut start, step) = (Point::crystal(&constants), [4e-6, -1e-6, -1e-6, 2e-6, 1e-6, 0.0]);
        while start.slipped(&step).state[1] == 0.0 {
            start = start.slipped(&step);
        }
        for (call, steps, systems) in
            [("elastic", -1.0, 0..=0), ("one system", 1.5, 1..=1), ("three or more", 3e3, 3..=12)]
        {
            let mut random = Random(1);
            let strain = |_| step.map(|part| steps * part + 1e-7 * random.signed());
            let strains = Vec::from_iter((0..CALLS).map(strain));
            let active =
                |end: Point| end.own()[n..2 * n].iter().filter(|&&slip| slip != 0.0).count();
            assert!(
                strains.iter().all(|strain| systems.contains(&active(start.slipped(strain)))),
                "{name}: {call}"
            );
            let [ours, theirs] = nanoseconds(
                || round(*CRYSTAL_UMAT, &start, &strains, 3 * n + 4),
                || round(other, &start, &strains, if is_a_crystal { 3 * n + 4 } else { 0 }),
            );
            println!("| {name} | {call} | {ours:.1} | {theirs:.1} | {:.2} |", ours / theirs);
        }
    }
}

type P = *const c_void;
#[rustfmt::skip]
type Native = unsafe extern "C" fn(
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
);

/// The stress and the stiffness of a virgin, oriented point after a strain.
#[inline(always)]
fn call(entry: Native, constants: &[f64], strain: &[f64; 6], state: &mut [f64; 60]) -> [f64; 6] {
    static ZEROS: [f64; 60] = [0.0; 60];
    let (mut stress, mut stiffness) = ([0.0; 6], [0.0; 21]);
    // Ours counts an increment's calls here, and would take thousands for a Newton cycle.
    state[12..16].copy_from_slice(&[1.0, 0.0, 0.0, 0.0]);
    let (integers, orientation) =
        ([1, -100 - constants.len() as i32, 0, 60], [1.0, 2.0, 3.0, -2.0, 0.5, 1.0, 1.0]);
    let [one, code, zero, variables] = integers.each_ref().map(|i| &raw const *i as P);
    let [z, c, e, axes] =
        [&ZEROS[..], constants, strain, &orientation].map(|array| array.as_ptr() as P);
    let [new, s, d] =
        [&mut state[..], &mut stress, &mut stiffness].map(|array| array.as_mut_ptr() as P);
    let (time, none) = (axes, std::ptr::null());
    // SAFETY: each array is as large as CalculiX's user materials need.
    unsafe {
        entry(
            z, one, one, code, c, e, z, z, z, z, z, z, zero, z, time, time, z, zero, zero, one,
            variables, z, new, s, d, one, z, axes, none, none,
        );
    }
    stress
}

fn greatest_resolved_stress(stress: [f64; 6]) -> f64 {
    let (a, b) = (Vector3::new(1.0, 2.0, 3.0).normalize(), Vector3::new(-2.0, 0.5, 1.0));
    let c = a.cross(&b).normalize();
    let axes = Matrix3::from_columns(&[a, c.cross(&a), c]).transpose();
    let resolved =
        tdp::Lattice::Fcc.systems().map(|system| system.schmid(&axes).dot(&Vector6::from(stress)));
    resolved.fold(0.0, |most, tau| tau.abs().max(most))
}

fn native(library: &Path, symbol: &str) -> Native {
    // SAFETY: the symbol has the arguments of CalculiX's user materials.
    unsafe { std::mem::transmute::<Entry, Native>(load_named(library, symbol)) }
}

/// `source` is the `src` folder of a CalculiX.
fn against_calculix(source: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("theirs.so");
    let files = ["umat_single_crystal.f", "transformatrix.f"].map(|name| source.join(name));
    let mut compiler = Command::new("gfortran");
    succeed(
        compiler
            .args(["-O2", "-finit-integer=0", "-shared", "-fPIC"])
            .args(files)
            .args(["-llapack", "-o"])
            .arg(&library),
    );
    // Its viscosity and hardening are too small to matter.
    let slight = [
        1e-3, 1.0, 1e-6, 0.0, 1.0, 0.0, 40.0, 1e-6, 1.0, 1.0, 1.0, 1.0, 0.0, 1.0, 0.0, 1e9, 1.0,
        1.0,
    ];
    let contestants = [
        (
            native(&built("libtdp.so"), "CRYSTAL"),
            [&MODULI[..], &[40.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0]].concat(),
        ),
        (native(&library, "umat_single_crystal_"), [&MODULI[..], &slight].concat()),
    ];
    println!("\n| Systems that slip | tdp, ns | SINGLE_CRYSTAL, ns | Ratio |\n|---|---|---|---|");
    let (mut random, mut groups) = (Random(2), [const { Vec::new() }; 6]);
    while groups.iter().any(|group| group.len() < CALLS) {
        let size = 10f64.powf(-3.1 + 0.7 * random.signed());
        let (strain, mut state) = (random.strain(size), [0.0; 60]);
        let theirs = call(contestants[1].0, &contestants[1].1, &strain, &mut state);
        let ours = call(contestants[0].0, &contestants[0].1, &strain, &mut state);
        // It starts no system that only the slip of others brings to its critical stress, and so may end outside.
        if greatest_resolved_stress(theirs) < 40.001 {
            assert_all_near(&ours, &theirs, 0.01);
            groups[state[28..40].iter().filter(|&&slip| slip != 0.0).count()].push(strain);
        }
    }
    for (count, strains) in groups.iter().enumerate() {
        let strains = &strains[..CALLS];
        let [first, second] = contestants.each_ref().map(|(entry, constants)| {
            move || {
                let mut state = [0.0; 60];
                timed(|| {
                    strains
                        .iter()
                        .for_each(|strain| _ = call(*entry, constants, strain, &mut state))
                })
            }
        });
        let [ours, theirs] = nanoseconds(first, second);
        println!("| {count} | {ours:.0} | {theirs:.0} | {:.1} |", theirs / ours);
    }
}
