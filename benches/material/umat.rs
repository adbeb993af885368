use crate::support::*;
use crate::{race, timed};
use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

pub const CALLS: usize = 2000;

fn compile(compiler: &str, source: &str, flags: &[&str]) -> Entry {
    let folder = tempfile::tempdir().unwrap();
    let (source, library) =
        (root().join("benches/material").join(source), folder.path().join("umat.so"));
    succeed(
        Command::new(compiler)
            .args(["-O3", "-shared", "-fPIC", "-Wall", "-Werror"])
            .args(flags)
            .arg(source)
            .arg("-o")
            .arg(&library),
    );
    load(&library)
}

/// As a host does: copy in the start of the increment, then call.
pub fn round(entry: Entry, start: &Point, strains: &[[f64; 6]]) -> Duration {
    let mut point = start.clone();
    timed(|| {
        for strain in strains {
            (point.stress, point.state) = (black_box(start).stress, black_box(start).state);
            point.call(entry, strain, 0);
        }
    })
}

/// A point that has flowed, and has been unloaded a little since.
pub fn worked(constants: &[f64], shape: (usize, usize)) -> Point {
    let mut point = Point::new(constants, shape);
    while point.state[3] < 2.0 {
        point = point.after(&[4e-6, -1e-6, -1e-6, 2e-6, 1e-6, 0.0]);
    }
    point.after(&[-4e-6, 1e-6, 1e-6, -2e-6, -1e-6, 0.0])
}

pub fn strain(random: &mut Random, bursting: bool) -> [f64; 6] {
    let mut strain = random.strain(if bursting { 1e-4 } else { 2e-7 });
    strain[0] += if bursting { 1e-3 } else { 0.0 };
    strain
}

pub fn floor() -> Entry {
    compile("cc", "floor.c", &[])
}

pub fn table() {
    let floor = floor();
    let textbook = compile("gfortran", "textbook.f90", &["-Wno-unused-dummy-argument"]);
    println!(
        "\n| NDI/NSHR | Law | Call | tdp, ns | Floor, ns | tdp/floor | Fortran, ns | tdp/Fortran |\n|---|---|---|---|---|---|---|---|"
    );
    for shape in SHAPES {
        for law in [0, 2, 3, 4, 5] {
            for bursting in [false, true] {
                let (start, mut random) = (worked(&constants(law, 2e-4), shape), Random(1));
                let strains: Vec<_> = (0..CALLS).map(|_| strain(&mut random, bursting)).collect();
                assert!(
                    strains.iter().all(|strain| (start.after(strain).state[1] > 0.0) == bursting)
                );
                let comparable = law == 0 && shape.0 == 3;
                if comparable {
                    let (ours, mut theirs) = (start.after(&strains[0]), start.clone());
                    theirs.call(textbook, &strains[0], 0);
                    assert_all_near(&theirs.stress, &ours.stress, 1e-9);
                    assert_all_near(
                        &theirs.tangent[..ours.components().pow(2)],
                        &ours.tangent[..ours.components().pow(2)],
                        1e-6,
                    );
                }
                let [mut ours, mut least, mut fortran] = [*UMAT, floor, textbook].map(|entry| {
                    let (start, strains) = (&start, &strains);
                    move || round(entry, start, strains)
                });
                let mut all: [&mut dyn FnMut() -> Duration; 3] =
                    [&mut ours, &mut least, &mut fortran];
                let budget = Duration::from_millis(if comparable { 1500 } else { 100 });
                let ns: Vec<f64> = race(budget, &mut all[..2 + usize::from(comparable)])
                    .iter()
                    .map(|s| s * 1e9 / CALLS as f64)
                    .collect();
                let against = ns.get(2).map_or(" | ".into(), |fortran| {
                    format!("{fortran:.1} | {:.2}", ns[0] / fortran)
                });
                let call = if bursting { "burst" } else { "elastic" };
                println!(
                    "| {}/{} | {} | {call} | {:.1} | {:.1} | {:.2} | {against} |",
                    shape.0,
                    shape.1,
                    LAWS[law].0,
                    ns[0],
                    ns[1],
                    ns[0] / ns[1]
                );
            }
        }
    }
}

/// Against another build of the library, such as the last release's.
pub fn against_baseline() {
    let Some(path) = std::env::var_os("BASELINE").filter(|path| !path.is_empty()) else { return };
    let entries = [*UMAT, load(path.as_ref())];
    println!("\n| NDI/NSHR | Law | Time over the baseline's, elastic | Burst |\n|---|---|---|---|");
    let mut laws = [0, 2, 3, 5].map(|law| (LAWS[law].0, constants(law, 2e-4))).to_vec();
    laws.push(("back stress", [&PAPER[..], &[5.0, 1.0, 5e3, 25.0]].concat()));
    let shapes = [(3, 3), (2, 1), (1, 0)].into_iter();
    for (shape, (name, constants)) in shapes.flat_map(|shape| laws.iter().map(move |l| (shape, l)))
    {
        let [elastic, burst] = [false, true].map(|bursting| {
            let (start, mut random) = (worked(constants, shape), Random(1));
            let strains: Vec<_> = (0..CALLS).map(|_| strain(&mut random, bursting)).collect();
            let (start, strains) = (&start, &strains);
            let [mut ours, mut other] = entries.map(|entry| move || round(entry, start, strains));
            let seconds = race(Duration::from_millis(200), &mut [&mut ours, &mut other]);
            seconds[0] / seconds[1]
        });
        println!("| {}/{} | {name} | {elastic:.2} | {burst:.2} |", shape.0, shape.1);
    }
    crate::crystal::against_baseline(path.as_ref());
}
