//! The same laws in MFront, from `benches/mfront`, through its Abaqus interface.

use crate::support::*;
use crate::umat::{CALLS, floor, strain};
use crate::{race, timed};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use tdp::nalgebra::{Matrix3, Rotation3};

struct Case {
    title: &'static str,
    /// Its file, and the end of its symbol.
    names: [&'static str; 2],
    shape: (usize, usize),
    /// Our block, without its code and count for MFront.
    block: &'static [f64],
    skipped: usize,
    their_variables: i32,
}

const CASES: [Case; 5] = {
    let linear = Case {
        title: "3D, linear",
        names: ["Linear", "3D"],
        shape: (3, 3),
        block: &[],
        skipped: 0,
        their_variables: 7,
    };
    [
        Case { ..linear },
        Case {
            title: "3D, Voce",
            names: ["Voce", "3D"],
            block: &[1.0, 80.0, 300.0],
            skipped: 1,
            ..linear
        },
        Case {
            title: "Plane stress",
            names: ["Sheet", "PSTRESS"],
            shape: (2, 1),
            their_variables: 6,
            ..linear
        },
        Case {
            title: "3D, two back stresses",
            names: ["Kinematic", "3D"],
            block: &[5.0, 2.0, 5e4, 500.0, 5e3, 25.0],
            skipped: 2,
            their_variables: 19,
            ..linear
        },
        Case {
            title: "3D, logarithmic strain",
            names: ["Logarithmic", "3D"],
            block: &[31.0],
            skipped: 1,
            ..linear
        },
    ]
};

/// Returns the library, which has MFront's default optimisation, for this processor.
fn build(mfront: &Path, folder: &Path) -> PathBuf {
    let (sources, programs) = (root().join("benches/mfront"), mfront.parent().unwrap());
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path =
        std::env::join_paths([programs.into()].into_iter().chain(std::env::split_paths(&others)));
    let mut command = Command::new(mfront);
    command
        .args(["--obuild", "--interface=abaqus"])
        .arg(format!("--search-path={}", sources.display()));
    command.args(CASES.map(|case| sources.join(case.names[0]).with_extension("mfront")));
    succeed(command.current_dir(folder).env("PATH", path.unwrap()));
    folder.join("src/libABAQUSBEHAVIOUR.so")
}

/// A strain increment, and the deformation gradient that it leads to.
type Step = ([f64; 6], [f64; 9]);

fn step_from(point: &Point, strain: [f64; 6]) -> Step {
    let [a, b, c, d, e, f] = strain;
    let change = Matrix3::new(a, d, e, 0.0, b, f, 0.0, 0.0, c);
    let gradient = (change + Matrix3::identity()) * Matrix3::from_column_slice(&point.gradients[1]);
    (strain, gradient.as_slice().try_into().unwrap())
}

fn after(entry: Entry, point: &Point, (strain, gradient): &Step) -> Point {
    let mut next = Point { gradients: [point.gradients[1], *gradient], ..point.clone() };
    next.call(entry, strain, 0);
    assert!(next.pnewdt >= 1.0, "refused: {point:?}");
    next
}

/// As a host does: copy in the start of the increment, then call.
fn round(entry: Entry, start: &Point, steps: &[Step], case: &Case) -> Duration {
    let mut point = Point { gradients: [start.gradients[1]; 2], ..start.clone() };
    let (has_back, is_large) = (case.block.first() == Some(&5.0), case.block == [31.0]);
    timed(|| {
        for (strain, gradient) in steps {
            (point.stress, point.state) = (black_box(start).stress, black_box(start).state);
            if has_back {
                point.back[..12].copy_from_slice(&black_box(start).back[..12]);
            }
            if is_large {
                point.gradients[1] = *gradient;
            }
            point.call(entry, strain, 0);
        }
    })
}

/// Ours and theirs, after the same flow and a little unloading; at large strain, stretched and turned.
fn worked(case: &Case, entries: [Entry; 2]) -> [Point; 2] {
    let ours = Point::new(&[&PAPER, case.block].concat(), case.shape);
    let mut theirs = Point::new(&[&PAPER, &case.block[case.skipped..]].concat(), case.shape);
    theirs.sizes[3] = case.their_variables;
    theirs.step[2] = i32::from(case.block == [31.0]);
    let mut points = [ours, theirs];
    let take = |points: &mut [Point; 2], step: Step| {
        *points = [0, 1].map(|i| after(entries[i], &points[i], &step))
    };
    if case.block == [31.0] {
        let stretch = Matrix3::from_diagonal(&[1.2, 0.95, 1.0 / 1.14].into());
        let gradient = Rotation3::from_euler_angles(0.02, -0.01, 0.03)
            * stretch
            * Rotation3::from_euler_angles(0.1, 0.2, 0.3);
        take(&mut points, ([0.0; 6], gradient.as_slice().try_into().unwrap()));
    }
    let forward = [4e-6, -1e-6, -1e-6, 2e-6, 1e-6, 0.0];
    while points[0].state[3] < 2.0 {
        let step = step_from(&points[0], forward);
        take(&mut points, step);
    }
    let step = step_from(&points[0], forward.map(|strain| -strain));
    take(&mut points, step);
    points
}

pub fn table() {
    let Some(mfront) = std::env::var_os("MFRONT").filter(|path| !path.is_empty()) else {
        return println!(
            "\nTo time MFront too, name its program: make bench MFRONT=/prefix/bin/mfront"
        );
    };
    let (folder, floor) = (tempfile::tempdir().unwrap(), floor());
    let library = build(&std::path::absolute(mfront).unwrap(), folder.path());
    println!(
        "\n| Law | Call | tdp, ns | MFront, ns | Floor, ns | tdp/floor | MFront/tdp |\n|---|---|---|---|---|---|---|"
    );
    for case in &CASES {
        let entries = [*UMAT, load_named(&library, &case.names.join("_").to_uppercase())];
        let points = worked(case, entries);
        for bursting in [false, true] {
            let mut random = Random(1);
            let steps: Vec<Step> =
                (0..CALLS).map(|_| step_from(&points[0], strain(&mut random, bursting))).collect();
            for step in &steps {
                let [ours, theirs] = [0, 1].map(|i| after(entries[i], &points[i], step));
                assert_eq!(ours.state[1] > 0.0, bursting, "{}", case.title);
                assert_all_near(&theirs.stress, &ours.stress, 1e-6);
                assert_all_near(&theirs.tangent, &ours.tangent, 0.1);
            }
            let [mut ours, mut theirs, mut least] = [(entries[0], 0), (entries[1], 1), (floor, 0)]
                .map(|(entry, i)| {
                    let (start, steps) = (&points[i], &steps);
                    move || round(entry, start, steps, case)
                });
            let seconds = race(Duration::from_secs(1), &mut [&mut ours, &mut theirs, &mut least]);
            let [ours, theirs, least] = [0, 1, 2].map(|i| seconds[i] * 1e9 / CALLS as f64);
            let call = if bursting { "burst" } else { "elastic" };
            println!(
                "| {} | {call} | {ours:.1} | {theirs:.1} | {least:.1} | {:.2} | {:.2} |",
                case.title,
                ours / least,
                theirs / ours
            );
        }
    }
}
