//! Every command replaces only what tdp wrote, and never what it reads.

use crate::support::*;
use std::fs;

const POINT: &str = "point --final-strain 1e-3 --increment 1e-5";
const DECK: &str = "deck bar --mesh @/decks/bar/mesh.inp";
const REPORT: &str = "report @/tests/data/cf27cac/restart-first";

#[test]
fn a_file_of_the_users_is_never_replaced() {
    for (command, name) in [
        (POINT, "curve.svg"),
        (DECK, "mesh.inp"),
        (DECK, "bar.inp"),
        (REPORT, "index.html"),
        (REPORT, "p.svg"),
    ] {
        let desk = Desk::new();
        fs::create_dir(desk.path("out")).unwrap();
        let (line, file) = (format!("{command} --out out --overwrite"), format!("out/{name}"));
        desk.write(&file, "mine");
        desk.refuses(&line, &format!("{file}, which tdp did not write"));
        assert_eq!(
            desk.files("out").into_iter().collect::<Vec<_>>(),
            [(file.clone(), b"mine".to_vec())]
        );

        // Nor one that a link leads to, or will.
        fs::remove_file(desk.path(&file)).unwrap();
        std::os::unix::fs::symlink("../elsewhere", desk.path(&file)).unwrap();
        desk.refuses(&line, "which tdp did not write");
        fs::remove_file(desk.path(&file)).unwrap();
        desk.ok(&line);
        fs::remove_file(desk.path(&file)).unwrap();
        desk.write("elsewhere", "mine");
        std::os::unix::fs::symlink("../elsewhere", desk.path(&file)).unwrap();
        desk.ok(&line);
        assert_eq!(desk.read("elsewhere"), "mine");
    }
}

#[test]
fn files_that_are_not_listed_are_known_by_their_contents() {
    for command in [POINT, DECK, REPORT] {
        let desk = Desk::new();
        desk.ok(&format!("{command} --out out"));
        let written = desk.files("out");
        fs::remove_file(desk.path("out/.tdp-files.json")).unwrap();
        desk.ok(&format!("{command} --out out --overwrite"));
        assert!(desk.files("out") == written, "{command}");
    }
}

#[test]
fn a_report_of_the_first_release_is_made_again() {
    let desk = Desk::new();
    desk.take("cf27cac/restart-first");
    desk.take("cf27cac/report");
    fs::rename(desk.path("report"), desk.path("restart-first/report")).unwrap();
    desk.write("restart-first/report/mine.svg", "mine");
    desk.ok("report restart-first --frames 0");
    assert!(desk.read("restart-first/report/index.html").contains("<th>Axis</th>"));
    assert_eq!(desk.read("restart-first/report/mine.svg"), "mine");
    assert_eq!(desk.files("restart-first/report/fields").len(), 1);
}

#[test]
fn other_work_in_the_folder_stays_unless_it_is_in_the_way() {
    let desk = Desk::new();
    desk.take("cf27cac/restart-first");
    let run = desk.files("restart-first");
    desk.ok("report restart-first --out restart-first --overwrite");
    assert!(run.iter().all(|(name, contents)| desk.files("restart-first")[name] == *contents));
    // No run.json may be left to describe the point's curve.
    desk.ok(&format!("{POINT} --out restart-first --overwrite"));
    assert!(!desk.path("restart-first/run.json").exists());
}

#[test]
fn an_input_is_never_replaced_by_any_name() {
    let desk = Desk::new();
    desk.ok(&format!("{DECK} --out deck"));
    desk.write("outer.inp", "*INCLUDE, INPUT=deck/mesh.inp\n");
    fs::hard_link(desk.path("deck/mesh.inp"), desk.path("linked.inp")).unwrap();
    let before = desk.files("deck");
    for mesh in ["outer.inp", "linked.inp", "deck/../deck/mesh.inp"] {
        desk.refuses(
            &format!("deck --mesh {mesh} --out deck --overwrite"),
            "would overwrite its own input",
        );
    }
    assert!(desk.files("deck") == before);
}

#[test]
fn a_list_that_leads_out_of_the_folder_is_not_followed() {
    let desk = Desk::new();
    desk.ok(&format!("{POINT} --out out"));
    desk.write("mine", "mine");
    desk.write(
        "out/.tdp-files.json",
        desk.read("out/.tdp-files.json").replace("curve.svg", "../mine"),
    );
    desk.refuses(&format!("{POINT} --out out --overwrite"), "names a file outside the folder");
    assert_eq!(desk.read("mine"), "mine");
}

#[test]
fn a_failed_write_is_a_failure_and_leaves_no_part_of_a_file() {
    let desk = Desk::new();
    for command in ["point", "deck --mesh \"$1/decks/dogbone/mesh.inp\""] {
        let mut shell = std::process::Command::new("bash");
        shell.args(["-c", &format!("ulimit -f 20; exec \"$0\" {command} --out out")]);
        let output = shell
            .args([env!("CARGO_BIN_EXE_tdp"), &in_checkout("")])
            .current_dir(desk.path(""))
            .output()
            .unwrap();
        assert!(
            output.status.code() == Some(1) && text(&output).contains("cannot write"),
            "{}",
            text(&output)
        );
        assert!(!desk.path("out").exists());
    }
}

#[test]
fn a_file_that_was_edited_is_kept_under_another_name() {
    let desk = Desk::new();
    let deck = "deck bar --mesh @/decks/bar/mesh.inp --out d --overwrite";
    desk.ok(deck);
    let written = desk.read("d/bar.inp");
    for count in 1..=2 {
        let edited = written.replace("0.3,", &format!("0.{count},"));
        desk.write("d/bar.inp", &edited);
        assert!(desk.ok(deck).contains("bar.inp has changed since tdp wrote it"));
        assert_eq!(desk.read(&format!("d/bar.inp.kept-{count}")), edited);
    }
    assert!(!desk.ok(deck).contains("has changed"));
    assert!(desk.read("d/bar.inp") == written && desk.files("d").len() == 5);
}

#[test]
fn a_scratch_folder_is_private_whatever_the_umask() {
    use std::os::unix::fs::PermissionsExt;
    let desk = Desk::new();
    // It stands for Gmsh, and tells of the folder in which it is run.
    desk.write("gmsh", "#!/bin/sh\necho Error $(ls -ld .)\n");
    fs::set_permissions(desk.path("gmsh"), fs::Permissions::from_mode(0o700)).unwrap();
    let mut shell = std::process::Command::new("bash");
    shell.args(["-c", "umask 000; exec \"$0\" deck bar", env!("CARGO_BIN_EXE_tdp")]);
    let said =
        text(&shell.env("GMSH", desk.path("gmsh")).current_dir(desk.path("")).output().unwrap());
    assert!(said.contains("Error drwx------"), "{said}");
}
