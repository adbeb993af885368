use crate::support::*;

/// Runs two elastic increments, and returns the gauge's last strain and stress.
fn elastic(desk: &Desk, flags: &str) -> (f64, f64) {
    desk.ok(&format!("deck {flags} --increment 1e-4 --out deck --overwrite"));
    let file = format!("deck/{}.inp", flags.split(' ').next().unwrap());
    for line in (desk.read("deck/mesh.inp") + &desk.read(&file)).lines() {
        assert!(
            line.len() <= 132
                && (line.starts_with('*')
                    || line.split(',').count() <= 16
                        && line.split(',').all(|cell| cell.trim().len() <= 20)),
            "{line}"
        );
    }
    desk.ok(&format!("run {file} --out run --overwrite"));
    desk.last("run").into()
}

#[test]
fn every_specimen_and_element_measures_youngs_modulus() {
    let desk = Desk::new();
    let specimens = [
        "bar",
        "bar --elements tet",
        "bar --angle 60 --size 0.04",
        "dogbone",
        "dogbone --elements hex",
        "dogbone --angle 54.74",
        "dogbone --gauge-length 28 --fillet 1 --head-width 5",
        "dogbone --fillet 4 --length 24 --gauge-length 14",
        "plate",
        "plate --elements hex",
    ];
    for specimen in specimens {
        let (strain, stress) =
            elastic(&desk, &format!("{specimen} --threshold 1e-2 --final-strain 2e-4"));
        assert_near(stress / strain / 200e3, 1.0, 3e-3);
        if specimen.starts_with("bar") {
            assert_near(strain, 2e-4, 1e-9);
        }
    }
}

#[test]
fn force_control_reaches_the_stress_asked_for() {
    let desk = Desk::new();
    // The deck and the run share the section, so a wrong one shows only in the strain and the force.
    let holed = 0.25 * (200.0 - std::f64::consts::PI) / 20.0;
    for (specimen, section) in [
        ("bar", 1.0),
        ("bar --elements tet", 1.0),
        ("dogbone --elements hex", 0.5),
        ("plate", holed),
    ] {
        let (strain, stress) =
            elastic(&desk, &format!("{specimen} --control force --final-stress 40"));
        assert_near(stress, 40.0, 1e-4);
        assert_near(strain, 2e-4, 6e-7);
        assert_near(desk.about("run")["section"].clone(), section, 1e-3 * section);
    }
}

#[test]
fn eight_constants_reach_calculix_whole() {
    let desk = Desk::new();
    let (_, stress) = elastic(&desk, "bar --threshold 0 --hardening 0 --extension 1,80,1e6");
    assert_near(stress, 180.0, 1e-3);
}

#[test]
fn only_calculix_2_20_is_held_to_21_constants() {
    let desk = Desk::new();
    // 40 rows on a parabola. The test ends between the last two.
    let rows: String =
        (1..=40).map(|i| format!(",{},{:e}", 100 + i * i, f64::from(i) * 1e-4)).collect();
    let (stress, p) = ((1621.0 + 1700.0) / 2.0, 39.5e-4);
    let flags = format!("--threshold 0 --hardening 0 --extension 4,40{rows}");
    let strain = p + stress / 200e3;
    desk.ok(&format!(
        "deck bar --size 0.5 {flags} --final-strain {strain} --increment {}",
        strain / 20.0
    ));
    desk.ok(&format!("run bar --out new --ccx {}", calculix("2.23")));
    assert_near(*desk.column("new/curve.csv", "stress").last().unwrap(), stress, 2e-3);
    let on_old = format!("run bar --out old --ccx {}", calculix("2.20"));
    desk.refuses(&on_old, "line 15: this deck runs on CalculiX 2.20, which takes at most 21");
    assert!(!desk.path("old").exists());
}

#[test]
fn a_users_own_gmsh_mesh_is_taken() {
    let desk = Desk::new();
    desk.write(
        "box.geo",
        "SetFactory(\"OpenCASCADE\");\nBox(1) = {3, 1, 1, 4, 2, 1};\nPhysical Volume(1) = {1};\n",
    );
    for flags in ["-format msh2", "-bin", "-order 2"] {
        let mut gmsh = std::process::Command::new("gmsh");
        assert!(
            gmsh.args(["-3", "box.geo"])
                .args(flags.split(' '))
                .current_dir(desk.path(""))
                .output()
                .unwrap()
                .status
                .success()
        );
        let (strain, stress) = elastic(&desk, "bar --mesh box.msh --final-strain 2e-4");
        assert_near(strain, 2e-4, 1e-9);
        assert_near(stress, 40.0, 1e-4);
    }
    desk.write("script.msh", "SystemCall \"touch ran\";");
    desk.refuses("deck --mesh script.msh", "starts with $MeshFormat");
}

#[test]
fn nothing_bursts_in_the_run_up() {
    let desk = Desk::new();
    let flags = "--increment 1e-5 --final-strain 8e-4 --out deck --overwrite";
    for specimen in [
        "dogbone --gauge-length 2",
        "dogbone --gauge-length 2 --control force",
        "plate --hole 8 --control force",
        "plate --hole 8",
    ] {
        desk.ok(&format!("deck {specimen} {flags}"));
        let file = format!("deck/{}.inp", specimen.split(' ').next().unwrap());
        let run_up = desk.read(&file).split_inclusive("*END STEP\n").next().unwrap().to_owned();
        assert!(run_up.contains("Nothing bursts yet"));
        desk.write("deck/run-up.inp", run_up);
        desk.ok("run deck/run-up.inp --out run --overwrite");
        assert!(desk.column("run/bursts.csv", "dp").is_empty(), "{specimen}");
    }
    desk.ok(&format!("deck bar --run-up 76 {flags}"));
    assert!(
        desk.ok("run deck/bar.inp")
            .contains("10 elements flowed in the first increment, which is 76 times the next")
    );
}

#[test]
fn a_mesh_is_pulled_along_its_length_wherever_that_lies() {
    let (desk, mut random) = (Desk::new(), uniform(3));
    for mesh in ["control-waist-in-y", "waist-in-z"] {
        desk.ok(&format!("deck bar --mesh @/tests/data/meshes/{mesh}.inp --increment 5e-6 --final-strain 7e-4 --out {mesh}"));
        desk.ok(&format!("run {mesh} --out run --overwrite"));
        assert_near(desk.json("stats run")["yield_stress"].clone(), 150.7, 0.05);
    }
    let swapped = |order: [usize; 3]| strip::Placing {
        rotation: tdp::nalgebra::Matrix3::from_fn(|i, j| f64::from(u8::from(i == order[j]))),
        ..strip::Placing::plain()
    };
    for placing in [swapped([1, 2, 0]), swapped([2, 0, 1]), strip::Placing::random(&mut random)] {
        desk.write("mesh.inp", placing.bricks(&strip::BAR));
        let (strain, stress) = elastic(&desk, "bar --mesh mesh.inp --final-strain 2e-4");
        assert_near(strain, 2e-4, 1e-9);
        assert_near(stress, 40.0, 1e-4);
        assert_near(
            elastic(&desk, "dogbone --mesh mesh.inp --control force --final-stress 40").1,
            40.0,
            1e-4,
        );
    }
}

#[test]
fn a_round_specimen_measures_youngs_modulus() {
    let desk = Desk::new();
    for order in ["1", "2"] {
        let mut gmsh = std::process::Command::new("gmsh");
        gmsh.args([
            "-3",
            "-order",
            order,
            &in_checkout("tests/data/meshes/round.geo"),
            "-o",
            "round.msh",
        ]);
        assert!(gmsh.current_dir(desk.path("")).output().unwrap().status.success());
        let (strain, stress) =
            elastic(&desk, "bar --mesh round.msh --control force --final-stress 40");
        assert_near(stress, 40.0, 0.01);
        assert_eq!(desk.about("run")["gauge"], serde_json::json!([5.0, 15.0]));
        // The shoulders keep the gauge's ends from contracting; a diameter away, they do not.
        assert_near(stress / strain / 200e3, 1.01, 0.01);
        desk.ok("run deck/bar.inp --out run --overwrite --gauge 7 13");
        let [strain, stress] = desk.last("run");
        assert_near(stress / strain / 200e3, 1.0, 3e-3);
    }
}
