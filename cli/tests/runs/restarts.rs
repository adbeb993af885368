use crate::support::*;
use std::fs;
use std::process::Command;

/// Two decks, each of 125 increments of 8e-6 on one brick.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.take("decks/restart-first.inp");
    desk.take("decks/restart-second.inp");
    desk
}

/// The run's rows are the closed form's from increment `first` to `last`, and so are its bursts.
#[track_caller]
fn assert_saw_tooth(desk: &Desk, run: &str, first: usize, last: usize) {
    let column = |name| desk.column(&format!("{run}/curve.csv"), name);
    let (expected, stress, strain) = (saw_tooth(last, 8e-6), column("stress"), column("strain"));
    assert_eq!(column("time"), (first..=last).map(|n| n as f64).collect::<Vec<_>>());
    for (row, n) in (first..=last).enumerate() {
        assert_near(stress[row], expected[n - 1].0, 1e-4);
        assert_near(strain[row], 8e-6 * n as f64, 1e-9);
    }
    let p = |n: usize| if n == 0 { 0.0 } else { expected[n - 1].1 };
    let bursts: Vec<usize> = (first..=last).filter(|&n| p(n) > p(n - 1)).collect();
    let found = |name| desk.column(&format!("{run}/bursts.csv"), name);
    let numbered: Vec<f64> = bursts.iter().map(|n| (n + 1 - first) as f64).collect();
    assert_eq!(found("increment"), numbered);
    for (dp, n) in found("dp").into_iter().zip(bursts) {
        assert_near(dp, p(n) - p(n - 1), 2e-9);
    }
}

fn by_hand(desk: &Desk, deck: &str) {
    desk.ok("run restart-first.inp --out library");
    let mut ccx = Command::new(calculix("2.23"));
    ccx.arg(deck).current_dir(desk.path("")).env("LD_LIBRARY_PATH", "library");
    assert!(text(&ccx.output().unwrap()).contains("Job finished"));
}

#[test]
fn a_plain_restart_carries_the_curve_on() {
    let desk = desk();
    desk.ok("run restart-first.inp");
    fs::copy(desk.path("results/restart-first/job.rout"), desk.path("restart-second.rin")).unwrap();
    let said = desk.ok("run restart-second.inp --report");
    assert!(
        said.contains("the curve of results/restart-first") && !said.contains("warning"),
        "{said}"
    );
    assert_saw_tooth(&desk, "results/restart-second", 1, 250);
    assert_near(desk.json("stats results/restart-second")["yield_stress"].clone(), 147.2, 1e-3);
    assert_eq!(desk.read("results/restart-second/job.dat").matches("total force").count(), 125);

    // The second goes on writing, as it would by hand.
    desk.write("third.inp", desk.read("restart-second.inp").replace("0.002", "0.003"));
    desk.ok("run third.inp --restart results/restart-second --out third");
    assert_saw_tooth(&desk, "third", 1, 375);
    desk.refuses("run third.inp --restart third --out third --overwrite", "would overwrite");
    assert!(desk.path("third/job.rout").exists());
}

#[test]
fn an_earlier_step_is_joined_where_it_ended() {
    let desk = desk();
    let later = desk.read("restart-second.inp").replace("*RESTART, READ\n", "");
    desk.write("both.inp", desk.read("restart-first.inp") + &later.replace("0.002", "0.0005"));
    desk.ok("run both.inp --out both --gauge 0.25 0.75");
    desk.write("again.inp", format!("*RESTART, READ, STEP=1\n*RESTART, WRITE\n{later}"));
    desk.ok("run again.inp --restart both --out again");
    assert_saw_tooth(&desk, "again", 1, 250);
    assert!(desk.read("again/run.json").contains("0.75"));
    desk.write("again.inp", format!("*RESTART, READ, STEP=3\n{later}"));
    desk.refuses("run again.inp --restart both", "it has no step 3, only 1, 2");
}

#[test]
fn a_file_written_by_hand_gives_the_later_curve_and_no_yield_stress() {
    let desk = desk();
    let request = "*NODE PRINT, NSET=X1, TOTALS=ONLY\nRF\n";
    let first = desk.read("restart-first.inp").replace("*END STEP", &format!("{request}*END STEP"));
    desk.write("first.inp", first);
    desk.write("second.inp", desk.read("restart-second.inp").replace(request, ""));
    by_hand(&desk, "first");
    assert!(
        desk.ok("run second.inp --restart first.rout --out run").contains("starts at the restart")
    );
    assert_saw_tooth(&desk, "run", 126, 250);
    assert!(desk.json("stats run")["yield_stress"].is_null());
    // The request that the deck inherits is still answered.
    assert_eq!(desk.read("run/job.dat").matches("total force (fx,fy,fz) for set X1").count(), 125);
}

#[test]
fn a_file_of_the_first_release_runs_on_the_mended_2_20() {
    let desk = desk();
    desk.take("cf27cac/restart-first");
    for (run, flag) in [("own", "--ccx=".into()), ("other", format!("--ccx {}", calculix("2.23")))]
    {
        let said =
            desk.ok(&format!("run restart-second.inp --restart restart-first --out {run} {flag}"));
        assert_eq!(said.contains("own 2.20 runs instead"), run == "other", "{said}");
        assert!(desk.read(&format!("{run}/job.log")).contains("CalculiX Version 2.20,"));
        assert_saw_tooth(&desk, run, 1, 250);
    }
    let named =
        format!("run restart-second.inp --restart restart-first --ccx {}", calculix("2.20"));
    assert!(!desk.ok(&named).contains("warning"));
}

#[test]
fn a_plane_model_is_carried_on_too() {
    let desk = Desk::new();
    let step = |to| {
        format!(
            "*step,inc=999\n*static,direct\n1,125\n*boundary\n2,1,1,{to}\n3,1,1,{to}\n*restart,write\n*end step\n"
        )
    };
    let model = "*node\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*element,type=cps4,elset=e\n1,1,2,3,4\n*material,name=@tdp_mises\n\
        *user material,constants=5\n2e5,.3,100,1e4,2e-4\n*depvar\n16\n*solid section,elset=e,material=@tdp_mises\n1\n*boundary\n1,1,2\n4,1,1\n";
    desk.write("first.inp", model.to_owned() + &step(0.001));
    desk.write("second.inp", "*restart,read\n".to_owned() + &step(0.002));
    desk.ok("run first.inp --out first");
    desk.ok("run second.inp --restart first --out second");
    let stress = desk.column("second/curve.csv", "stress");
    assert_eq!(stress.len(), 250);
    assert_near(stress[249], saw_tooth(250, 8e-6)[249].0, 0.05);
}

#[test]
fn a_restart_that_cannot_be_right_is_refused() {
    let desk = desk();
    desk.take("cf27cac/restart-first");
    let good = fs::read(desk.path("restart-first/job.rout")).unwrap();
    desk.refuses("run restart-second.inp", "line 1: there is no restart file restart-second.rin");
    desk.refuses("run restart-first.inp --restart restart-first", "needs a deck that starts with");

    // 2.20 as released leaves out the state: 16 variables at 8 points, before the last five records.
    let end = good.len() - (52 * 8 + 16 + 4 + 8 + 8 + 5 * 8);
    let stock = [&good[..end - (16 * 8 * 8 + 8)], &good[end..]].concat();
    let mut other = good.clone();
    other[4..16].copy_from_slice(b"Version 2.22");
    for (bytes, reason) in [
        (&stock[..], "holds no state variables"),
        (&good[..good.len() - 30], "its step 1 is cut short"),
        (&other[..], "only CalculiX 2.22"),
        (b"*NODE\n", "no CalculiX restart file"),
    ] {
        desk.write("restart-second.rin", bytes);
        desk.refuses("run restart-second.inp", reason);
    }

    desk.write("restart-second.rin", &good);
    desk.write("buckle.inp", "*RESTART, READ\n*STEP\n*BUCKLE\n1\n*END STEP\n");
    desk.refuses("run buckle.inp --restart restart-first", "line 3: CalculiX cannot run *BUCKLE");
    assert!(!desk.path("results").exists());
}

#[test]
fn a_gauge_that_cannot_be_found_again_is_asked_for() {
    let desk = desk();
    desk.ok("deck bar --final-strain 1e-5");
    desk.write(
        "bar/bar.inp",
        desk.read("bar/bar.inp").replacen("*END STEP", "*RESTART, WRITE\n*END STEP", 1),
    );
    desk.ok("run bar --gauge -2 2 --out first");
    fs::rename(desk.path("first/job.rout"), desk.path("second.rin")).unwrap();
    desk.write(
        "second.inp",
        "*RESTART, READ\n*STEP\n*STATIC\n*BOUNDARY\nPULLED, 1, 1, 2e-3\n*END STEP\n",
    );
    desk.refuses("run second.inp", "pass the same --gauge");
    desk.ok("run second.inp --gauge -2 2 --out second");
    assert_near(desk.column("second/curve.csv", "stress")[0], 40.0, 1e-4);
}

#[test]
fn no_damage_to_a_restart_file_makes_the_command_panic() {
    let desk = desk();
    desk.take("cf27cac/restart-first");
    let (good, mut random) = (fs::read(desk.path("restart-first/job.rout")).unwrap(), uniform(7));
    for _ in 0..300 {
        let mut bytes = good.clone();
        // Mostly in the head and the mesh, where the sizes are.
        let at = 4 * (random().powi(3) * (good.len() / 4) as f64) as usize;
        let value = [-1, 0, 1, 7, i32::MAX, i32::MIN][(6.0 * random()) as usize];
        bytes[at..at + 4].copy_from_slice(&i32::to_ne_bytes(value));
        desk.write("restart-second.rin", bytes);
        desk.refuses("run restart-second.inp --ccx ./missing", "tdp: error: ");
    }
}

#[test]
fn a_later_step_that_ends_at_the_same_time_is_left_out() {
    let desk = desk();
    let second = desk.read("restart-second.inp");
    desk.write("again.inp", second.replace("READ", "READ, STEP=1"));
    for procedure in ["*STATIC, DIRECT, TIME RESET\n1., 125.", "*STATIC, DIRECT\n1e-6, 2e-6"] {
        let later = format!("*STEP, INC=999\n{procedure}\n*BOUNDARY\nX1, 1, 1, 9e-4\n*END STEP\n");
        desk.write("both.inp", desk.read("restart-first.inp") + &later);
        desk.ok("run both.inp --out both --overwrite");
        desk.ok("run again.inp --restart both --out again --overwrite");
        assert_saw_tooth(&desk, "again", 1, 250);
    }
}

/// A second brick beside the first, held and pulled with it.
const BESIDE: &str = "*NODE\n9,0,2,0\n10,0,2,1\n11,1,2,0\n12,1,2,1\n\
    *ELEMENT, TYPE=C3D8, ELSET=EALL\n2,3,7,11,9,4,8,12,10\n*NSET, NSET=X0\n9,10\n*NSET, NSET=X1\n11,12\n*MATERIAL";

#[test]
fn removed_elements_are_no_part_of_the_section() {
    let desk = desk();
    let first = desk.read("restart-first.inp").replacen("*MATERIAL", BESIDE, 1);
    let remove = "*MODEL CHANGE, TYPE=ELEMENT, REMOVE\n2\n*RESTART";
    desk.write("first.inp", first.replace("*RESTART", remove));
    desk.ok("run first.inp --out first");
    desk.ok("run restart-second.inp --restart first --out second");
    assert_near(desk.about("second")["section"].clone(), 1.0, 1e-12);
    let stress = desk.column("second/curve.csv", "stress");
    assert_eq!(stress.len(), 250);
    assert_near(stress[249], saw_tooth(250, 8e-6)[249].0, 1e-4);
}

#[test]
fn node_contact_with_energies_restarts_on_the_version_that_can() {
    let desk = desk();
    let idle = "*SURFACE, NAME=A\n108, S3\n*SURFACE, NAME=B\n99, S3\n*SURFACE INTERACTION, NAME=I\n\
        *SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=EXPONENTIAL\n1e-12, 1e-12\n\
        *CONTACT PAIR, INTERACTION=I, TYPE=NODE TO SURFACE\nA, B\n*STEP";
    let output = "*RESTART, WRITE\n*EL PRINT, ELSET=EALL\nener\n*END";
    desk.ok("deck bar --mesh @/decks/bar/mesh.inp --increment 8e-6 --final-strain 1e-3 --out . --overwrite");
    desk.write(
        "first.inp",
        desk.read("bar.inp").replacen("*STEP", idle, 1).replacen("*END", output, 1),
    );
    let second = desk.read("restart-second.inp").replace("0.002", "0.02").replace("X1", "PULLED");
    desk.write("restart-second.inp", second);
    desk.ok("run first.inp --out first --ccx=");
    desk.ok("run restart-second.inp --restart first --out second --ccx=");
    let last = *desk.column("second/curve.csv", "stress").last().unwrap();
    assert_near(last, saw_tooth(250, 8e-6)[249].0, 1e-4);

    let said = desk.ok(&format!("run first.inp --out new --ccx {}", calculix("2.23")));
    assert!(said.contains("cannot read back"), "{said}");
    desk.refuses("run restart-second.inp --restart new", "node contact and energies");
}

#[test]
fn a_static_step_after_stored_modes_is_refused() {
    let desk = desk();
    let first = desk.read("restart-first.inp").replace("*SOLID", "*DENSITY\n7.8e-9\n*SOLID");
    desk.write("first.inp", first + "*STEP\n*FREQUENCY\n1\n*END STEP\n");
    desk.ok("run first.inp --out first");
    desk.refuses("run restart-second.inp --restart first", "line 3: CalculiX cannot run a static");
}

#[test]
fn a_restart_says_if_the_earlier_results_were_edited() {
    let desk = desk();
    desk.ok("run restart-first.inp --out first");
    let again = "run restart-second.inp --restart first --out second --overwrite";
    assert!(!desk.ok(again).contains("edited"));
    desk.write("first/curve.csv", desk.read("first/curve.csv").replace('\n', "\r\n"));
    assert!(desk.ok(again).contains("curve.csv, which has been edited"));
}
