//! The testing machine as a spring in series with the specimen, and the fit that may use it.

use crate::fenicsx::{GAP, assert_both_agree, oblique_mesh};
use crate::support::*;

#[test]
fn a_bars_fall_is_the_closed_form_for_its_machine() {
    let desk = Desk::new();
    // The bar's own stiffness is 20000.
    for stiffness in [5e3, 2e4, 1.9e9, 1e14] {
        let modulus = 200e3 / (1.0 + 2e4 / stiffness);
        let (share, step) = (modulus / (modulus + 10e3), 1e-5 * modulus);
        desk.ok(&format!("deck bar --machine-stiffness {stiffness} --increment 1e-5 --final-strain {} --out deck --overwrite", 300.0 / modulus));
        desk.ok("run deck --solver fenicsx --events --out events --overwrite");
        let drops = desk.json("stats events --kind measured");
        assert!(drops["serrations"].as_u64() >= Some(2), "{drops}");
        assert_near(drops["large_drops"][0]["size"].clone(), share * GAP, 1e-5);

        desk.ok("run deck --out calculix --overwrite");
        let mut p = 0.0;
        let [time, stress] = ["time", "stress"].map(|name| desk.column("calculix/curve.csv", name));
        for (time, stress) in time.into_iter().zip(stress) {
            let excess = step * time - modulus * p - 100.0 - 10e3 * p;
            p += if excess >= GAP { excess / (modulus + 10e3) } else { 0.0 };
            assert_near(stress, step * time - modulus * p, 2e-4);
        }
        assert!(p > 0.0);
    }
}

#[test]
fn both_solvers_give_the_same_bands_in_a_soft_machine() {
    let desk = Desk::new();
    desk.ok("deck dogbone --size 0.05 --machine-stiffness 6000 --increment 1e-5 --final-strain 2.5e-3 --out deck");
    assert_both_agree(&desk, "");
    oblique_mesh(&desk, true);
    desk.ok("deck bar --mesh own.msh --machine-stiffness 3e4 --increment 4e-5 --final-strain 2.5e-3 --cycles 1 --out deck --overwrite");
    assert_both_agree(&desk, "--ranks 2 --iterative");
}

#[test]
fn a_run_in_a_soft_machine_resumes_as_if_never_stopped() {
    let desk = Desk::new();
    desk.ok("deck dogbone --size 0.04 --machine-stiffness 6000 --increment 4e-6 --final-strain 4e-3 --out deck");
    desk.ok("run deck --solver fenicsx --out whole");
    let stopped = desk.interrupt("run deck --solver fenicsx --out parts", "parts/curve.csv", 300);
    assert!(!stopped.status.success());
    desk.ok("run deck --solver fenicsx --out parts");
    desk.ok("compare parts whole --tolerance 1e-6");
}

#[test]
fn other_springs_and_equations_are_refused_in_fenicsx() {
    let desk = Desk::new();
    desk.refuses(
        "deck bar --machine-stiffness 1e4 --control force",
        "no effect on a prescribed force",
    );
    desk.ok("deck bar --machine-stiffness 1e4 --out deck");
    let [deck, mesh] = ["deck/bar.inp", "deck/mesh.inp"].map(|name| desk.read(name));
    for (old, new, reason) in [
        ("1, -1.\n", "1, -2.\n", "only as `tdp deck --machine-stiffness` writes"),
        ("1.000000000000e4", "1e4, 0.\n2e4, 1.", "only as `tdp deck --machine-stiffness` writes"),
        ("GRIP, 2, 2", "GRIP, 1, 2", "needs the grip free"),
        ("HELD, 1, 1", "HELD, 1, 1\nPULLED, 1, 1", "an *EQUATION already moves that"),
    ] {
        desk.write("deck/bar.inp", deck.replace(old, new));
        desk.write("deck/mesh.inp", mesh.replace(old, new));
        desk.refuses("run deck --solver fenicsx", reason);
    }
}

#[test]
fn the_fit_recovers_a_material_and_its_machine_from_force_and_travel() {
    let desk = Desk::new();
    let (material, length) =
        ("--young 110000 --yield-stress 320 --hardening 3000 --threshold 7e-4", 40.0);
    let shape = "--width 4 --thickness 0.5 --length 40 --head-width 12 --fillet 4 --size 0.025";
    desk.ok(&format!("deck {shape} --gauge-length 28 {material} --machine-stiffness 9000 --increment 1.2e-5 --final-strain 0.024 --run-up 0 --out deck"));
    desk.ok("run deck --solver fenicsx --out run");
    let [time, strain, stress] =
        ["time", "strain", "stress"].map(|name| desk.column("run/curve.csv", name));
    let row = |i: usize| {
        format!("{};{};{}\n", 1.2e-5 * length * time[i], 2e-3 * stress[i], 100.0 * strain[i])
    };
    desk.write(
        "test.csv",
        "Weg;Kraft;Dehnung\nmm;kN;%\n".to_owned() + &(0..time.len()).map(row).collect::<String>(),
    );

    let fit = desk.json("fit test.csv --area 2 --width 4 --size 0.025 --out fit");
    for (index, expected, share) in
        [(0, 110e3, 0.02), (2, 320.0, 0.05), (3, 3e3, 0.25), (4, 7e-4, 0.25)]
    {
        assert_near(fit["constants"][index].clone(), expected, share * expected);
    }
    assert_near(fit["machine_stiffness"].clone(), 9000.0, 900.0);
    let threshold = &fit["estimates"]["threshold"];
    assert!(threshold["on_coarser_mesh"].is_number(), "{fit}");
    assert_near(threshold["value"].clone(), 7e-4, 3.0 * threshold["uncertainty"].as_f64().unwrap());
    assert!(desk.read("fit/index.html").contains("Both distributions"));
}
