use crate::support::*;

#[test]
fn a_sweep_resumes_and_finds_drops_proportional_to_the_threshold() {
    let desk = Desk::new();
    let sweep = "sweep bar --size 0.5 --vary threshold --values 1e-4,2e-4 --jobs 1 --out s";
    let output = desk.interrupt(sweep, "s/threshold-2e-4/curve.csv", 1);
    assert!(
        output.status.code() == Some(130) && text(&output).contains("1 of 2 cases complete"),
        "{}",
        text(&output)
    );
    let first = desk.read("s/threshold-1e-4/run.json");

    assert!(desk.ok(sweep).contains("1 cases to run, 1 already complete"));
    assert_eq!(desk.read("s/threshold-1e-4/run.json"), first);
    // A burst starts up to one increment, 0.4 MPa, above the upper surface.
    for (found, expected) in
        desk.column("s/sweep.csv", "mean_drop").into_iter().zip([45.861 / 2.0, 45.861])
    {
        assert_near(found, expected + 0.2, 0.2);
    }
    assert!(desk.path("s/mean_drop.svg").exists() && desk.path("s/index.html").exists());
    desk.refuses(&format!("{sweep} --hardening 5000"), "a sweep with other flags");
}

#[test]
fn a_bad_value_stops_the_sweep_before_anything_runs() {
    let desk = Desk::new();
    desk.refuses("sweep bar --vary poisson --values 0.3,0.5 --out s", "poisson 0.5: constant 2");
    assert!(!desk.path("s").exists());
}

#[test]
fn a_sweep_of_the_first_release_is_extended() {
    let desk = Desk::new();
    desk.take("cf27cac/sweep");
    let flags = "--size 0.5 --final-strain 9e-4 --increment 5e-6 --out sweep";
    let said = desk.ok(&format!("sweep bar --vary threshold --values 1e-4,2e-4,3e-4 {flags}"));
    assert!(said.contains("1 cases to run, 2 already complete"), "{said}");
    // The last whole MPa under each upper surface, 100 + 240769 dp_min.
    assert_eq!(desk.column("sweep/sweep.csv", "yield_stress"), [124.0, 148.0, 172.0]);
}

#[test]
fn a_sweep_is_of_one_mesh() {
    let desk = Desk::new();
    desk.take("meshes/along-y.inp");
    let sweep = "sweep bar --mesh along-y.inp --vary threshold --increment 5e-6 --final-strain 8e-4 --out s --values";
    desk.ok(&format!("{sweep} 1e-4"));
    desk.ok(&format!("{sweep} 1e-4,2e-4"));
    assert_eq!(desk.column("s/sweep.csv", "yield_stress"), [124.0, 148.0]);
    desk.write("along-y.inp", desk.read("along-y.inp").replace(", 10,", ", 11,"));
    let before = desk.files("s");
    desk.refuses(
        &format!("{sweep} 1e-4,2e-4,3e-4"),
        "the mesh has changed since s/threshold-1e-4 was run",
    );
    assert!(desk.files("s") == before);

    // Another sweep takes the place of these cases, and of nothing else.
    desk.write("s/threshold-2e-4/notes.txt", "mine");
    desk.ok(&format!("{sweep} 1e-4 --hardening 5000 --overwrite"));
    assert_eq!(
        desk.files("s/threshold-2e-4").into_keys().collect::<Vec<_>>(),
        ["s/threshold-2e-4/notes.txt"]
    );
}

#[test]
fn a_sweep_started_twice_runs_once() {
    let desk = Desk::new();
    let sweep =
        "sweep dogbone --mesh @/decks/dogbone/mesh.inp --vary threshold --values 2e-4 --out s";
    let first = desk.start(sweep, "s/threshold-2e-4/curve.csv", 2);
    desk.refuses(sweep, "another run is writing to s");
    let said = text(&interrupt(first));
    assert!(said.contains("interrupted, with 0 of 1"), "{said}");
    assert_eq!(desk.about("s/threshold-2e-4")["status"], "interrupted");
}

/// One brick, with a turn of its lattice.
fn brick(half_width: f64, turn: f64) -> String {
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    let node = |i: usize| {
        let (x, y) = corners[i % 4];
        format!("{} {} {} {}\n", i + 1, half_width * x, half_width * y, 5 * (i / 4))
    };
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n{}$EndNodes\n\
         $Elements\n1\n1 5 3 1 1 0 1 2 3 4 5 6 7 8\n$EndElements\n\
         $ElsetOrientations\n1 rodrigues:active\n1 0.1 0.2 {turn}\n$EndElsetOrientations\n",
        String::from_iter((0..8).map(node))
    )
}

#[test]
fn a_sweep_sees_a_wider_mesh_other_grains_and_edited_results() {
    let desk = Desk::new();
    let sweep = "sweep bar --mesh m.msh --lattice fcc --vary threshold --values 1e-4 --increment 1e-4 --final-strain 3e-3 --out s";
    desk.write("m.msh", brick(0.5, 0.3));
    desk.ok(sweep);
    for other in [brick(0.6, 0.3), brick(0.5, 0.31)] {
        desk.write("m.msh", other);
        desk.refuses(sweep, "the mesh has changed since");
    }
    desk.write("m.msh", brick(0.5, 0.3));
    assert!(desk.ok(sweep).contains("0 cases to run, 1 already complete"));

    let (name, trends) = ("s/threshold-1e-4/curve.csv", desk.read("s/sweep.csv"));
    let shortened = String::from_iter(desk.read(name).split_inclusive('\n').take(5));
    desk.write(name, &shortened);
    assert!(desk.ok(sweep).contains("1 cases to run"));
    assert!(
        desk.read(&format!("{name}.kept-1")) == shortened && desk.read("s/sweep.csv") == trends
    );

    desk.take("decks/control-bar.inp");
    desk.ok("run control-bar.inp --out s/threshold-1e-4 --overwrite");
    desk.refuses(sweep, "holds a run of another material");
}

#[test]
fn a_sweep_may_have_more_cases_than_files_can_be_open() {
    let desk = Desk::new();
    desk.write("m.msh", brick(0.5, 0.3));
    let values = Vec::from_iter((1..=24).map(|i| format!("{i}000"))).join(",");
    let script = format!(
        "ulimit -n 24; exec \"$0\" sweep bar --mesh m.msh --vary hardening --values {values} --increment 1e-4 --final-strain 1e-3 --jobs 1 --out s"
    );
    let mut shell = std::process::Command::new("bash");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_tdp")]).current_dir(desk.path(""));
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{}", text(&output));
    assert_eq!(desk.read("s/sweep.csv").lines().count(), 25);
}
