//! With Δγ_min = 0 and no hardening, the crystal against CalculiX's own `SINGLE_CRYSTAL`.
//!
//! That never starts a system which only the slip of others brings to its critical stress, and then ends
//! outside its yield surface. So the loading stops before four systems slip at a point.

use crate::model::*;
use crate::support::*;

fn stresses(name: &str, constants: &[f64], orientation: &str) -> Vec<f64> {
    let step = |[x, y, z]: [f64; 3]| {
        format!(
            "*STEP\n*STATIC, DIRECT\n0.05, 1\n{CONTROLS}*BOUNDARY\nX1, 1, 1, {x}\nX1, 2, 2, {y}\nX1, 3, 3, {z}\n\
             *EL PRINT, ELSET=EALL, GLOBAL=YES\nS\n*END STEP\n"
        )
    };
    let material = material(name, constants).replace("*DEPVAR\n16", "*DEPVAR\n60");
    let local = if orientation.is_empty() { "" } else { ", ORIENTATION=LOCAL" };
    let deck = format!(
        "{}{material}{orientation}*SOLID SECTION, ELSET=EALL, MATERIAL={name}{local}\n*BOUNDARY\nX0, 1, 3\n{}{}",
        row("C3D8", 2),
        step([2e-3, 4e-4, 8e-4]),
        step([-5e-4, 8e-4, 0.0])
    );
    Job::run(&deck).all("stresses")
}

fn ours(crss: f64, angles: [f64; 3], orientation: &str) -> Vec<f64> {
    let first = [168_400.0, 121_400.0, 75_400.0, crss, 0.0, 1.0, 0.0, 1.0];
    stresses("@TDP_CRYSTAL", &[&first[..], &angles].concat(), orientation)
}

fn theirs(orientation: &str) -> Vec<f64> {
    // Viscosity and hardening too small to matter. With zeros, it would stay elastic.
    let octahedral = [1e-3, 1.0, 1e-6, 0.0, 1.0, 0.0, 40.0, 1e-6, 1.0];
    let cubic = [1.0, 1.0, 1.0, 0.0, 1.0, 0.0, 1e9, 1.0, 1.0];
    let constants = [&[168_400.0, 121_400.0, 75_400.0][..], &octahedral, &cubic].concat();
    stresses("SINGLE_CRYSTAL", &constants, orientation)
}

#[test]
fn every_kind_of_orientation_gives_calculixs_own_stresses() {
    for orientation in [
        "*ORIENTATION, NAME=LOCAL\n1, 2, 3, -2, 0.5, 1\n",
        "*ORIENTATION, NAME=LOCAL\n1, 2, 3, -2, 0.5, 1\n2, 25.\n",
        "*ORIENTATION, NAME=LOCAL, SYSTEM=CYLINDRICAL\n-1, -2, 0.5, 3, -1, 2\n",
        "*DISTRIBUTION, NAME=EACH\n1, 1, 2, 3, -2, 0.5, 1\n2, 3, -1, 0.4, 0, 1, 2\n*ORIENTATION, NAME=LOCAL\nEACH\n",
    ] {
        assert_all_near(&ours(40.0, [0.0; 3], orientation), &theirs(orientation), 2e-3);
    }
}

#[test]
fn the_constants_angles_turn_the_crystal_within_its_orientation() {
    // A quarter turn about z, and then 30° about the new x.
    let axes = "*ORIENTATION, NAME=LOCAL\n0, 1, 0, -0.8660254037844, 0, 0.5\n";
    let (expected, quarter) = (theirs(axes), "*ORIENTATION, NAME=LOCAL\n0, 1, 0, -1, 0, 0\n");
    assert_all_near(&ours(40.0, [90.0, 30.0, 0.0], ""), &expected, 2e-3);
    assert_all_near(&ours(40.0, [0.0, 30.0, 0.0], quarter), &expected, 2e-3);
    let elastic = ours(1e6, [90.0, 30.0, 0.0], "");
    assert!(elastic.iter().zip(expected).any(|(a, b)| a - b > 20.0), "nothing slips");
}
