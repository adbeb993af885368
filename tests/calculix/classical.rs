//! With Δp_min = 0, the library against CalculiX's own `*PLASTIC`.

use crate::model::*;
use crate::support::*;

const SOLID: &str = "*SOLID SECTION, ELSET=EALL, MATERIAL=$";

/// `deck` has `#` where the material goes, and `$` for its name.
fn compare_with(deck: &str, entries: &[&str], constants: &[f64], table: &str) {
    compare_with_cards(deck, entries, constants, &format!("*PLASTIC\n100, 0\n{table}"));
}

fn compare_with_cards(deck: &str, entries: &[&str], constants: &[f64], cards: &str) {
    let young = constants[0];
    let fill =
        |name: &str, material: &str| Job::run(&deck.replace('#', material).replace('$', name));
    let built_in =
        fill("STEEL", &format!("*MATERIAL, NAME=STEEL\n*ELASTIC\n{young}, 0.3\n{cards}\n"));
    assert!(built_in.all("equivalent").iter().any(|&p| p > 40.0 / young), "nothing yields");
    for entry in entries {
        let ours = fill(entry, &material(entry, constants));
        for (title, tolerance) in [("stresses", 1e-3), ("equivalent", 2e-3 / young)] {
            let (found, expected) = (ours.all(title), built_in.all(title));
            assert_eq!(found.len(), expected.len());
            let worst = found.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            assert!(worst <= tolerance, "{entry}: {title} differ by {worst}\n{deck}");
        }
    }
}

fn compare(deck: &str, entries: &[&str]) {
    compare_with(deck, entries, &constants(0, 0.0), "10100, 1");
}

/// Pulls and bends a clamped row, then takes it back through zero.
fn there_and_back(held: &str) -> String {
    let step = |x: f64, y: f64| {
        format!(
            "*STEP\n*STATIC, DIRECT\n0.1, 1\n{CONTROLS}*BOUNDARY\nX1, 1, 1, {x}\nX1, 2, 2, {y}\n{PRINT}"
        )
    };
    format!("*BOUNDARY\nX0, {held}\n{}{}", step(4e-3, 3e-3), step(-1e-3, 0.0))
}

#[test]
fn solid_elements() {
    for kind in ["C3D8", "C3D20", "C3D20R", "C3D4", "C3D10"] {
        compare(
            &format!("{}#{SOLID}\n{}", row(kind, 2), there_and_back("1, 3")),
            &[NATIVE, ABAQUS],
        );
    }
}

#[test]
fn plane_and_axisymmetric_elements() {
    for kind in ["CPS4", "CPS8", "CPE4", "CPE8R", "CAX4", "CAX8"] {
        compare(
            &format!("{}#{SOLID}\n0.1\n{}", row(kind, 2), there_and_back("1, 2")),
            &[NATIVE, ABAQUS],
        );
    }
}

#[test]
fn shell_elements() {
    for kind in ["S4", "S8R"] {
        let section = "*SHELL SECTION, ELSET=EALL, MATERIAL=$\n0.1\n*BOUNDARY\nX1, 3, 3";
        compare(
            &format!("{}#{section}\n{}", row(kind, 2), there_and_back("1, 3")),
            &[NATIVE, ABAQUS],
        );
    }
}

#[test]
fn a_hardening_table() {
    let deck = format!("{}#{SOLID}\n{}", row("C3D8", 2), there_and_back("1, 3"));
    compare_with(
        &deck,
        &[NATIVE, ABAQUS],
        &constants(5, 0.0),
        "130, 5e-4\n130, 1e-3\n190, 4e-3\n190, 1",
    );
}

#[test]
fn thermal_expansion() {
    let step = |temperature| {
        format!(
            "*STEP\n*STATIC, DIRECT\n0.1, 1\n{CONTROLS}*TEMPERATURE\nNALL, {temperature}\n{PRINT}"
        )
    };
    let model = "*EXPANSION, ZERO=20\n1.2e-5\n*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 20\n*BOUNDARY\nX0, 1, 3\nX1, 1, 1\n";
    compare(
        &format!("{}#{model}{SOLID}\n{}{}", row("C3D8", 2), step(170), step(20)),
        &[NATIVE, ABAQUS],
    );
}

#[test]
fn a_local_orientation() {
    let section =
        format!("*ORIENTATION, NAME=TILTED\n1, 2, 0.5, -1, 1, 2\n{SOLID}, ORIENTATION=TILTED");
    compare(
        &format!("{}#{section}\n{}", row("C3D8", 2), there_and_back("1, 3")),
        &[NATIVE, ABAQUS],
    );
}

#[test]
fn initial_stress() {
    let stresses: String =
        (0..16).map(|i| format!("{}, {}, 60, -10, 5, 20, -8, 3\n", i / 8 + 1, i % 8 + 1)).collect();
    let model = format!("{}#{SOLID}\n*INITIAL CONDITIONS, TYPE=STRESS\n{stresses}", row("C3D8", 2));
    compare(&(model + &there_and_back("1, 3")), &[NATIVE, ABAQUS]);
}

pub fn impact(procedure: &str) -> String {
    let model = "*DENSITY\n7.8e-9\n*BOUNDARY\nX0, 1, 3\n*INITIAL CONDITIONS, TYPE=VELOCITY\nX1, 1, 2e4\nX1, 2, 1e4\n";
    format!("{}#{model}{SOLID}\n*STEP, INC=1000\n{procedure}\n{PRINT}", row("C3D8", 2))
}

#[test]
fn implicit_dynamics() {
    compare(
        &impact(&format!("*DYNAMIC, DIRECT\n5e-8, 2e-6\n{}", CONTROLS.trim_end())),
        &[NATIVE, ABAQUS],
    );
}

/// Here older versions pass a stale stress, on which the incremental Abaqus convention cannot build.
#[test]
fn explicit_dynamics() {
    let deck = impact("*DYNAMIC, EXPLICIT\n2e-8, 2e-6, , 2e-8");
    let log = Job::run(&deck.replace('#', &material(NATIVE, &PAPER)).replace('$', NATIVE)).log;
    let old = ["2.20", "2.21", "2.22"].iter().any(|old| log.contains(&format!("Version {old}")));
    compare(&deck, if old { &[NATIVE] } else { &[NATIVE, ABAQUS] });
}

#[test]
fn unloading_from_the_surface_needs_no_special_controls() {
    let step = |force: f64| format!("*STEP\n*STATIC\n*CLOAD\nX1, 1, {force}\n{PRINT}");
    let deck = format!(
        "{}#{SOLID}\n*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n{}{}",
        row("C3D8", 2),
        step(30.0),
        step(1.0)
    );
    compare(&deck, &[NATIVE, ABAQUS]);
}

/// CalculiX moves its back stress the wrong way unless the step has NLGEOM. So this has NLGEOM, and a
/// material so stiff that the strains stay near a millionth.
#[test]
fn kinematic_and_combined_hardening() {
    let steps = (there_and_back("1, 3").replace("*STEP", "*STEP, NLGEOM"))
        .replace("0.004", "2e-6")
        .replace("0.003", "1.5e-6")
        .replace("-0.001", "-5e-7");
    for (hardening, cards) in [
        (0.0, "*PLASTIC, HARDENING=KINEMATIC\n100, 0\n20100, 5e-4"),
        (
            10e6,
            "*PLASTIC, HARDENING=COMBINED\n100, 0\n20100, 5e-4\n*CYCLIC HARDENING\n100, 0\n5100, 5e-4",
        ),
    ] {
        for kind in ["C3D8", "C3D4"] {
            let constants = [400e6, 0.3, 100.0, hardening, 0.0, 5.0, 2.0, 30e6, 0.0, 10e6, 0.0];
            compare_with_cards(
                &format!("{}#{SOLID}\n{steps}", row(kind, 2)),
                &[NATIVE, ABAQUS],
                &constants,
                cards,
            );
        }
    }
}
