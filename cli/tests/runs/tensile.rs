use crate::support::*;
use std::os::unix::fs::PermissionsExt;

#[test]
fn calculix_follows_the_authors_program_and_passes_its_newton_cycle() {
    let desk = Desk::new();
    desk.ok("deck --mesh @/decks/dogbone/mesh.inp --run-up 0 --final-strain 1.66e-3");
    assert!(!desk.ok("run dogbone --out run").contains("warning"));
    assert!(
        desk.ok("compare run @/tests/data/coarse_dogbone_curve.csv --from 1 --to 824")
            .contains("824 increments")
    );
    let iterations = desk.column("run/curve.csv", "iterations");
    assert!(iterations.len() == 830 && iterations[824] < 60.0);

    let stats = desk.json("stats run --plateau-end 0.0017");
    assert_near(stats["yield_stress"].clone(), 136.6, 0.05);
    let reference = desk.column(&in_checkout("tests/data/coarse_dogbone_curve.csv"), "stress");
    let first_band = 1 + reference.windows(2).position(|pair| pair[1] < pair[0] - 5.0).unwrap();
    let end =
        desk.column("run/curve.csv", "strain").iter().position(|&strain| strain > 0.0017).unwrap();
    let plateau = reference[first_band..end].iter().sum::<f64>() / (end - first_band) as f64;
    assert_near(stats["plateau"]["stress"].clone(), plateau, 1e-3);
    desk.write(
        "other.csv",
        std::fs::read_to_string(in_checkout("tests/data/coarse_dogbone_curve.csv"))
            .unwrap()
            .replace("823,135.438", "823,135.436"),
    );
    desk.refuses("compare run other.csv", "at increment 823");
}

#[test]
fn earlier_results_are_replaced_only_on_request() {
    let desk = Desk::new();
    desk.ok("deck bar --final-strain 8e-4");
    assert!(desk.ok("run bar").contains("results/bar "));
    assert!(desk.ok("run bar").contains("results/bar-2 "));
    desk.ok("deck bar --final-strain 1e-4 --overwrite");
    let before = desk.files("results/bar");
    desk.refuses("run bar --out results/bar", "pass --overwrite");
    assert!(desk.files("results/bar") == before);
    desk.ok("run bar --out results/bar --overwrite");
    assert_near(desk.last("results/bar")[1], 20.0, 1e-4);
    assert_near(desk.last("results/bar-2")[0], 8e-4, 1e-9);
    desk.refuses("run bar --out bar --overwrite", "would overwrite");
    desk.refuses("run results/bar/job.inp", "run the original");
    assert!(
        desk.read("results/bar/summary.txt").contains("complete")
            && desk.read("results/bar/curve.svg").contains("<polyline")
    );
}

#[test]
fn an_interrupted_run_keeps_what_converged() {
    let desk = Desk::new();
    let output = desk.interrupt("run dogbone --out run", "run/curve.csv", 20);
    assert!(
        output.status.code() == Some(130) && text(&output).contains("interrupted after"),
        "{}",
        text(&output)
    );
    assert!(
        desk.read("run/run.json").contains("interrupted") && desk.path("run/curve.svg").exists()
    );
    desk.ok("compare run @/tests/data/coarse_dogbone_curve.csv --from 250");
}

#[test]
fn a_failed_run_says_why_and_keeps_what_converged() {
    let desk = Desk::new();
    desk.ok("deck --mesh @/decks/dogbone/mesh.inp --run-up 250");
    desk.write(
        "dogbone/dogbone.inp",
        desk.read("dogbone/dogbone.inp").replace("2000, 2000, 2000, 2000,", "4, 8, 9, 16,"),
    );
    desk.refuses("run dogbone --out run", "use the *CONTROLS");
    assert!(desk.read("run/run.json").contains("failed"));
    assert_eq!(
        desk.column("run/curve.csv", "stress").len(),
        desk.read("run/job.sta").lines().skip(2).filter(|line| !line.contains('U')).count()
    );
    desk.ok("compare run @/tests/data/coarse_dogbone_curve.csv --from 250");
}

#[test]
fn a_calculix_that_cannot_load_libraries_is_found_out() {
    let desk = Desk::new();
    // What Debian's does with a material whose name starts with @.
    desk.write("ccx", "#!/bin/sh\necho 'CalculiX Version 2.20'\nexit 255\n");
    std::fs::set_permissions(desk.path("ccx"), std::fs::Permissions::from_mode(0o755)).unwrap();
    desk.refuses("run bar --ccx ./ccx", "-DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT");
    desk.refuses("run bar --ccx ./missing", "cannot start the CalculiX");
    assert!(!desk.path("results").exists());
}

#[test]
fn faults_in_a_deck_are_named_before_the_run() {
    let desk = Desk::new();
    desk.ok("deck bar");
    let deck = desk.read("bar/bar.inp");
    for (from, to, reason) in [
        ("200000, 0.3", "200000, 0.6", "bad.inp, line 15: constant 2"),
        ("2e-4\n", "2.00000000000000000e-4\n", "line 16: CalculiX would cut"),
        ("CONSTANTS=5", "CONSTANTS=8", "eight to a line"),
        ("*DEPVAR\n16", "*DEPVAR\n2", "*DEPVAR is 2"),
        ("INPUT=mesh.inp", "INPUT=gone.inp", "gone.inp is missing"),
    ] {
        desk.write("bar/bad.inp", deck.replace(from, to));
        desk.refuses("run bar/bad.inp", reason);
    }
    desk.refuses("run bar/mesh.inp", "no *STEP");
}

#[test]
fn a_hand_written_plane_deck_gives_a_curve_and_keeps_its_own_output() {
    let desk = Desk::new();
    let deck = "*node,nset=all\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*element,type=cps4,elset=e\n1,1,2,3,4\n*material,name=@tdp_mises\n\
        *user material,constants=5\n2.d5,.3,100,1e4,2e-4\n*depvar\n16\n*solid section,elset=e,material=@tdp_mises\n1\n*boundary\n1,1,2\n4,1,1\n\
        *step,inc=999\n*static,direct\n0.01,1\n*boundary\n2,1,1,7.5e-4\n3,1,1,7.5e-4\n*node print,nset=all\nu\n*end step\n";
    desk.write("plane.inp", format!("\u{feff}{}", deck.replace('\n', "\r\n")));
    desk.ok("run plane.inp --out run");
    let stress = desk.column("run/curve.csv", "stress");
    assert_near(stress[97], 147.0, 1e-3);
    assert_near(stress[98], 100.0 + 48.5 / 21.0, 1e-2);
    let own = desk.read("run/job.dat");
    assert!(own.matches("displacements").count() == 100 && !own.contains("stresses"));
}

#[test]
fn the_large_strain_umat_runs_where_it_is_right() {
    let desk = Desk::new();
    desk.take("decks/abaqusnl.inp");
    // Uniaxial, at a stretch of 1.01: the Cauchy stress, times the section that is left.
    let stress = (100.0 + 10e3 * 1.01f64.ln()) / 1.05;
    let force = stress * (0.4 * stress / 200e3).exp() / 1.01;
    for (flag, warning) in
        [("--ccx=".into(), ""), (format!("--ccx {}", calculix("2.23")), "own 2.20")]
    {
        let said = desk.ok(&format!("run abaqusnl.inp --out run --overwrite {flag}"));
        assert!(said.contains(warning) && !said.contains("does not use"), "{said}");
        assert_near(*desk.column("run/curve.csv", "stress").last().unwrap(), force, 1e-3);
    }
}

#[test]
fn initial_state_that_calculix_would_ignore_is_refused() {
    let desk = Desk::new();
    desk.take("decks/restart-first.inp");
    let with = |cards: String| desk.read("restart-first.inp").replace("*STEP", &(cards + "*STEP"));
    let card = "*INITIAL CONDITIONS, TYPE=SOLUTION\n";
    let point = |i| format!("1, {i}, 0, 0, 3e-4, 0, 0, 0\n");
    desk.write("one.inp", with(card.to_owned() + &(1..=8).map(point).collect::<String>()));
    let on_ours = format!("run one.inp --ccx {}", calculix("2.23"));
    desk.refuses(&on_ours, "one.inp, line 36: this CalculiX would ignore");
    desk.write("each.inp", with((1..=8).map(|i| card.to_owned() + &point(i)).collect()));
    desk.ok("run each.inp --out run");
    assert_near(desk.json("stats run")["yield_stress"].clone(), 171.2, 1e-3);
}

#[test]
fn a_preset_plastic_strain_hardens_and_is_no_burst() {
    let desk = Desk::new();
    desk.take("decks/restart-first.inp");
    let card = |i| format!("*INITIAL CONDITIONS, TYPE=SOLUTION\n1, {i}, 2e-3, 0, 0, 0, 0, 0\n");
    let cards = String::from_iter((1..=8).map(card)) + "*STEP";
    desk.write("own.inp", desk.read("restart-first.inp").replace("*STEP", &cards));
    desk.ok("run own.inp --out run");
    // The upper surface is at 168.154, and an increment adds 1.6.
    assert_near(desk.json("stats run")["yield_stress"].clone(), 168.0, 1e-3);
    assert_eq!(desk.column("run/bursts.csv", "increment"), [106.0]);
}

#[test]
fn output_that_calculix_could_not_write_is_a_failure() {
    let desk = Desk::new();
    desk.ok("deck bar --size 0.05 --increment 8e-6 --run-up 0");
    // As on a full disk, its writes fail from 400 kB on, which only job.dat reaches.
    let script =
        format!("#!/bin/bash\ntrap '' XFSZ\nulimit -f 400\nexec '{}' \"$@\"\n", calculix("2.23"));
    desk.write("ccx", script);
    std::fs::set_permissions(desk.path("ccx"), std::fs::Permissions::from_mode(0o755)).unwrap();
    desk.refuses("run bar --ccx ./ccx --out run", "job.dat is cut short");
    assert!(desk.read("run/run.json").contains("failed"));
    let [strain, stress] = ["strain", "stress"].map(|name| desk.column("run/curve.csv", name));
    assert!((1..250).contains(&stress.len()));
    for (row, (expected, _)) in saw_tooth(stress.len(), 8e-6).into_iter().enumerate() {
        assert_near(stress[row], expected, 1e-4);
        assert_near(strain[row], 8e-6 * (row + 1) as f64, 1e-9);
    }
}

#[test]
fn a_singular_matrix_is_named_and_not_blamed_on_the_next_run() {
    let desk = Desk::new();
    desk.take("decks/restart-first.inp");
    let deck = desk.read("restart-first.inp");
    // Nothing holds the far end of this spring sideways.
    let loose = "*NODE\n9, -1, 0, 0\n*ELEMENT, TYPE=SPRINGA, ELSET=LOOSE\n2, 1, 9\n*SPRING, ELSET=LOOSE\n\n1.\n*MATERIAL";
    desk.write("loose.inp", deck.replacen("*MATERIAL", loose, 1));
    let on_spooles = format!("--out run --overwrite --ccx {}", calculix("2.23"));
    desk.refuses(&format!("run loose.inp {on_spooles}"), "singular");
    desk.write("short.inp", deck.replace("INC=10000", "INC=3"));
    let output = desk.command(&format!("run short.inp {on_spooles}")).output().unwrap();
    assert!(!output.status.success() && !text(&output).contains("singular"), "{}", text(&output));
}
