//! A run loses no file, and its folder is true however it ends.

use crate::support::*;
use std::process::Command;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.take("decks/control-bar.inp");
    desk
}

fn last_stress() -> f64 {
    saw_tooth(200, 7.5e-6)[199].0
}

#[test]
fn a_folder_that_never_held_a_run_keeps_its_files() {
    let desk = desk();
    std::fs::create_dir_all(desk.path("mine/report")).unwrap();
    for folder in ["mine", "."] {
        let run = format!("run control-bar.inp --out {folder} --overwrite");
        for name in
            ["job.inp", "job.dat", "job.eig", "run.json", "curve.csv", "summary.txt", "mesh.inp"]
        {
            desk.write(&format!("{folder}/{name}"), "{}");
            let before = desk.files(folder);
            desk.refuses(&run, &format!("{name}, which tdp did not write"));
            assert!(desk.files(folder) == before, "{name}");
            if name != "mesh.inp" {
                std::fs::remove_file(desk.path(&format!("{folder}/{name}"))).unwrap();
            }
        }
        for _ in 0..2 {
            desk.ok(&format!("{run} --no-fields"));
            assert_eq!(desk.read(&format!("{folder}/mesh.inp")), "{}");
        }
        desk.refuses(&run, "mesh.inp, which tdp did not write");
        assert_near(desk.last(folder)[1], last_stress(), 1e-4);
    }
}

#[test]
fn overwriting_removes_the_report_but_not_what_was_put_in_it() {
    let desk = desk();
    desk.ok("run control-bar.inp --out run --report");
    let mine =
        ["run/report/notes.txt", "run/report/fields/mine.vtu", "run/job.rout.kept", "run/job.cel"];
    mine.iter().for_each(|name| desk.write(name, "mine"));
    // CalculiX may write a file of that name, though it had not.
    desk.refuses("run control-bar.inp --out run --overwrite", "job.cel, which tdp did not write");
    std::fs::remove_file(desk.path("run/job.cel")).unwrap();
    desk.ok("run control-bar.inp --out run --overwrite --no-fields");
    assert!(mine[..3].iter().all(|name| desk.read(name) == "mine"));
    assert_eq!(desk.files("run/report").len(), 2);
    assert!(!desk.path("run/bursts.csv").exists() && !desk.path("run/mesh.inp").exists());
}

#[test]
fn a_folder_of_the_first_release_can_be_overwritten() {
    let desk = desk();
    desk.take("cf27cac/restart-first");
    desk.write("restart-first/notes.txt", "mine");
    desk.ok("run control-bar.inp --out restart-first --overwrite");
    assert_near(desk.last("restart-first")[1], last_stress(), 1e-4);
    assert!(
        !desk.path("restart-first/job.rout").exists()
            && desk.read("restart-first/notes.txt") == "mine"
    );
}

#[test]
fn a_run_that_is_refused_leaves_the_earlier_one() {
    let desk = desk();
    desk.ok("run control-bar.inp --out run");
    let before = desk.files("run");
    desk.write("typo.inp", desk.read("control-bar.inp").replace("HELD,1,1", "HOLD,1,1"));
    for (arguments, reason) in [
        ("control-bar.inp --ccx ./missing", "cannot start"),
        ("control-bar.inp --gauge 3 99", "it must rise"),
        ("typo.inp", "node set HOLD"),
    ] {
        desk.refuses(&format!("run {arguments} --out run --overwrite"), reason);
        assert!(desk.files("run") == before);
    }
}

#[test]
fn two_runs_cannot_share_a_folder_and_a_killed_one_is_not_running() {
    let desk = desk();
    let mut first =
        desk.start("run dogbone --out results/control-bar", "results/control-bar/curve.csv", 3);
    desk.refuses("run control-bar.inp --overwrite", "another run is writing to");
    assert!(desk.ok("run control-bar.inp").contains("results/control-bar-2"));
    desk.ok("report results/control-bar");
    assert!(desk.read("results/control-bar/report/index.html").contains("CalculiX, running"));

    let child =
        std::fs::read_to_string(format!("/proc/{0}/task/{0}/children", first.id())).unwrap();
    first.kill().unwrap();
    first.wait().unwrap();
    // CalculiX goes on alone, and still writes there.
    desk.refuses("run control-bar.inp --overwrite", "another run is writing to");
    signal("KILL", child.trim());
    let folder = std::fs::File::open(desk.path("results/control-bar")).unwrap();
    folder.lock_shared().unwrap();
    drop(folder);
    desk.ok("report results/control-bar");
    assert!(desk.read("results/control-bar/report/index.html").contains("CalculiX, interrupted"));
    desk.ok("run control-bar.inp --overwrite");
    assert!(!desk.files("results/control-bar").keys().any(|name| name.contains("partial")));
}

#[test]
fn a_limit_on_the_size_of_files_is_a_failure_with_true_counts() {
    let desk = desk();
    desk.write("long.inp", desk.read("control-bar.inp").replace("1., 200.", "1., 3000."));
    // Room for the copy of the library, and not for the results.
    desk.ok("run control-bar.inp --out short");
    let blocks = desk.path("short/libTDP.so").metadata().unwrap().len() / 1024 + 100;
    for trap in ["trap '' XFSZ;", ""] {
        let script =
            format!("{trap} ulimit -f {blocks}; exec \"$0\" run long.inp --out run --overwrite");
        let mut shell = Command::new("bash");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_tdp")]).current_dir(desk.path(""));
        let output = shell.output().unwrap();
        assert!(
            output.status.code() == Some(1) && text(&output).contains("size of files"),
            "{}",
            text(&output)
        );
        let (about, stress) = (desk.about("run"), desk.column("run/curve.csv", "stress"));
        assert!(
            about["status"] == "failed"
                && about["increments"] == stress.len()
                && stress.len() < 3000
        );
        assert_near(*stress.last().unwrap(), saw_tooth(3000, 5e-7)[stress.len() - 1].0, 1e-4);
    }
}

/// Kills a run and its CalculiX, once its curve has some rows.
fn kill(desk: &Desk, line: &str, run: &str) {
    let mut tdp = desk.start(line, &format!("{run}/curve.csv"), 3);
    let child = std::fs::read_to_string(format!("/proc/{0}/task/{0}/children", tdp.id())).unwrap();
    tdp.kill().unwrap();
    tdp.wait().unwrap();
    signal("KILL", child.trim());
    std::fs::File::open(desk.path(run)).unwrap().lock_shared().unwrap();
}

#[test]
fn what_is_written_or_edited_after_a_kill_stays() {
    let desk = desk();
    desk.write("long.inp", desk.read("control-bar.inp").replace("1., 200.", "1., 30000."));
    kill(&desk, "run long.inp --out run", "run");
    let again = "run control-bar.inp --out run --overwrite";
    desk.write("run/summary.txt", "mine");
    desk.refuses(again, "summary.txt, which tdp did not write");
    std::fs::rename(desk.path("run/summary.txt"), desk.path("run/mine.txt")).unwrap();

    let edited = ["curve.csv", "job.inp", "mesh.inp", "run.json"].map(|name| {
        let text = desk.read(&format!("run/{name}")) + "mine\n";
        desk.write(&format!("run/{name}"), &text);
        (format!("run/{name}.kept-1"), text.into_bytes())
    });
    desk.ok(again);
    let kept = desk.files("run").into_iter().filter(|(name, _)| name.contains(".kept-"));
    assert!(kept.eq(edited) && desk.read("run/mine.txt") == "mine");
}

#[test]
fn a_last_step_that_only_calculix_refuses_leaves_the_earlier_run() {
    let desk = desk();
    desk.ok("run control-bar.inp --out run --report");
    desk.write("run/summary.txt", "edited");
    let mut before = desk.files("run");
    // One node cannot have two amplitudes in a step.
    let step = "*STEP\n*STATIC\n*CLOAD, AMPLITUDE=A\n1, 2, 0.\n*CLOAD\n1, 2, 0.\n*END STEP\n";
    let amplitude = "*AMPLITUDE, NAME=A\n0., 0., 1., 1.\n*STEP";
    desk.write("late.inp", desk.read("control-bar.inp").replacen("*STEP", amplitude, 1) + step);
    desk.refuses("run late.inp --out run --overwrite", "The earlier run stays");
    before.insert("run/summary.txt.kept-1".into(), b"edited".into());
    before.extend(desk.files("run/failed-1"));
    assert!(desk.files("run") == before);
    assert_eq!(desk.about("run/failed-1")["status"], "failed");
    assert_near(desk.last("run/failed-1")[1], last_stress(), 1e-4);

    desk.ok("run control-bar.inp --out run --overwrite");
    assert!(!desk.path("run/.tdp-earlier").exists() && !desk.path("run/report").exists());
}

#[test]
fn a_run_goes_on_from_its_own_rows_and_keeps_the_edited_files() {
    let desk = Desk::new();
    desk.ok("deck bar --size 0.5 --increment 2e-5 --final-strain 1e-3 --out deck");
    let run = "run deck --solver fenicsx --out run";
    desk.ok(run);
    let names =
        ["curve.csv", "bursts.csv", "mesh.inp", "summary.txt"].map(|own| format!("run/{own}"));
    let [curve, bursts, mesh, summary] = names.each_ref().map(|name| desk.read(name));

    // A changed value cannot be had back, though the length is the same.
    desk.write(&names[0], curve.replacen(",140,", ",141,", 1));
    let before = desk.files("run");
    desk.refuses(run, "curve.csv no longer has the rows that tdp wrote");
    assert!(desk.files("run") == before);

    let respelt = curve.replace(",140,", ",140.0,");
    let widened = String::from_iter(respelt.lines().map(|row| format!("note,{row}\n")));
    let edited =
        [widened, bursts.replace('\n', "\r\n"), mesh.replace(" 5,", " 6,"), summary + "mine"];
    names.iter().zip(&edited).for_each(|(name, text)| desk.write(name, text));
    desk.ok(run);
    for (name, text) in names.iter().zip(&edited) {
        assert_eq!(desk.read(&format!("{name}.kept-1")), *text);
    }
    assert!(names.iter().zip([curve, bursts, mesh]).all(|(name, text)| desk.read(name) == text));
    assert_near(desk.last("run")[1], saw_tooth(50, 2e-5)[49].0, 1e-6);
}
