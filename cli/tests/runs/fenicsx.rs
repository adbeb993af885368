//! Decks in FEniCSx: against CalculiX on the same deck, and against closed forms.

use crate::support::*;
use std::process::Command;
use tdp_runs::fenicsx::frames;

const FENICSX: &str = "--solver fenicsx";

/// Runs `deck/` in both solvers, and requires one curve with bursts in it, and the same bursts.
pub fn assert_both_agree(desk: &Desk, flags: &str) {
    desk.ok("run deck --out calculix --overwrite");
    desk.ok(&format!("run deck --out fenicsx --overwrite {FENICSX} {flags}"));
    let both = |file: &str, name: &str| {
        let [a, b] = ["calculix", "fenicsx"].map(|run| desk.column(&format!("{run}/{file}"), name));
        assert!(a.len() == b.len() && !a.is_empty(), "{name}: {} and {}", a.len(), b.len());
        a.into_iter().zip(b)
    };
    both("curve.csv", "time").for_each(|(a, b)| assert_near(b, a, 1e-9));
    both("curve.csv", "stress").for_each(|(a, b)| assert_near(b, a, 2e-3));
    both("curve.csv", "strain").for_each(|(a, b)| assert_near(b, a, 1e-7));
    both("bursts.csv", "element").for_each(|(a, b)| assert_eq!(a, b));
    both("bursts.csv", "dp").for_each(|(a, b)| assert_near(b, a, 1e-3 * a));
    let [theirs, ours] = ["calculix", "fenicsx"].map(|run| desk.about(run));
    for name in ["/section", "/slope", "/gauge/0", "/gauge/1", "/axis/0", "/axis/1"] {
        let value = theirs.pointer(name).unwrap().as_f64().unwrap();
        assert_near(ours.pointer(name).unwrap().clone(), value, 1e-5 * value.abs());
    }
}

/// A tapered bar of curved quadratic tetrahedra or of distorted bricks, along no axis of the model.
pub fn oblique_mesh(desk: &Desk, bricks: bool) {
    let meshing = match bricks {
        true => {
            "Transfinite Curve{:} = 4; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{:};"
        }
        false => "Mesh.ElementOrder = 2; Mesh.MeshSizeMin = 1.4; Mesh.MeshSizeMax = 1.4;",
    };
    let body = match bricks {
        true => "Wedge(1) = {0, 0, 0, 1.2, 5, 1, 1};",
        false => "Cone(1) = {0, 0, 0, 0, 5, 0, 1, 0.9};",
    };
    let turn = "Rotate {{1, 2, 3}, {0, 0, 0}, 0.7} { Volume{1}; }";
    desk.write("own.geo", format!("SetFactory(\"OpenCASCADE\");\n{body}\n{turn}\n{meshing}\n"));
    let mut gmsh = Command::new("gmsh");
    assert!(
        gmsh.args(["-3", "own.geo"]).current_dir(desk.path("")).output().unwrap().status.success()
    );
}

#[test]
fn hexahedra_with_back_stresses_and_a_threshold_field_follow_calculix_through_a_cycle() {
    let desk = Desk::new();
    desk.ok("deck dogbone --elements hex --size 0.08 --hardening 2000 --back-stress 20000,200 --extension 12,0.2,3,1 --increment 3e-5 --final-strain 9e-4 --cycles 1 --out deck");
    assert_both_agree(&desk, "--ranks 2");
    assert!(desk.column("fenicsx/curve.csv", "stress").iter().any(|&stress| stress < -100.0));
}

#[test]
fn quadratic_tetrahedra_and_distorted_bricks_follow_calculix_in_any_grips() {
    for (bricks, grips, flags) in [
        (false, "dogbone --final-strain 1e-3", ""),
        (false, "bar --control force --final-stress 150", "--ranks 2 --iterative"),
        (true, "bar --control force --final-stress 150", "--ranks 3"),
    ] {
        let desk = Desk::new();
        oblique_mesh(&desk, bricks);
        desk.ok(&format!("deck {grips} --mesh own.msh --increment 2e-5 --out deck"));
        assert!(desk.read("deck/mesh.inp").contains(if bricks { "C3D8" } else { "C3D10" }));
        assert_both_agree(&desk, flags);
    }
}

#[test]
fn linear_tetrahedra_under_force_follow_calculix() {
    let desk = Desk::new();
    desk.ok(
        "deck plate --size 0.15 --control force --increment 1e-5 --final-stress 125 --out deck",
    );
    assert_both_agree(&desk, "");
}

#[test]
fn every_mesh_of_hexahedra_that_is_written_has_no_wedge() {
    let desk = Desk::new();
    for flags in [
        "dogbone",
        "dogbone --size 0.03",
        "dogbone --angle 45",
        "plate",
        "dogbone --angle 45 --size 0.1",
        "bar --angle 60 --size 0.03",
        "bar --angle 85",
    ] {
        desk.ok(&format!("deck {flags} --elements hex --out deck --overwrite"));
        assert!(!desk.read("deck/mesh.inp").contains("C3D6"), "{flags}");
    }
}

/// The gap between the surfaces, (3μ + H) Δp_min.
pub const GAP: f64 = (3.0 * 200e3 / 2.6 + 10e3) * 2e-4;

#[test]
fn from_event_to_event_a_bar_gives_the_closed_form_whatever_its_increment() {
    let desk = Desk::new();
    // Each drop is E / (E + H) of the gap; under force control the strain jumps by the gap over H.
    for (flags, drop) in [
        ("--increment 5e-4", GAP * 20.0 / 21.0),
        ("--increment 1e-6 --cycles 1", GAP * 20.0 / 21.0),
        ("--control force --final-stress 300", GAP * 20.0),
    ] {
        desk.ok(&format!("deck bar {flags} --out deck --overwrite"));
        desk.ok(&format!("run deck {FENICSX} --events --out run --overwrite"));
        let [stress, event] = ["stress", "event"].map(|name| desk.column("run/curve.csv", name));
        let after: Vec<usize> = (0..event.len()).filter(|&row| event[row] == 1.0).collect();
        assert!(after.len() >= 4 && event.len() < 2 * after.len() + 8);
        let rise = GAP - if flags.contains("force") { 0.0 } else { drop };
        for (count, &row) in after.iter().enumerate() {
            assert_near(stress[row - 1].abs(), 100.0 + GAP + rise * count as f64, 1e-4);
        }
        // The curve alone tells that it has events.
        desk.write("alone.csv", desk.read("run/curve.csv"));
        for stats in ["stats run", "stats alone.csv"].map(|line| desk.json(line)) {
            assert_eq!(stats["large"]["count"], after.len());
            assert_near(stats["large"]["mean"].clone(), drop, 1e-6 * drop);
            assert_near(stats["yield_stress"].clone(), 100.0 + GAP, 1e-5);
            assert!(stats["small"]["count"] == 0 && stats["noise"].as_f64().unwrap() < 1e-6);
        }
    }
}

#[test]
fn a_frame_gives_back_a_bars_stress_unless_it_is_cut_short() {
    let desk = Desk::new();
    desk.ok(&format!("run bar {FENICSX} --events --out run"));
    let curve = desk.column("run/curve.csv", "stress");
    let (increment, stress) = frames::von_mises(&desk.path("run"), curve.len()).unwrap();
    assert_eq!((increment, stress.len()), (curve.len(), 10));
    stress.iter().for_each(|&stress| assert_near(stress, curve[increment - 1], 1e-4));

    let name = format!("run/fields/{increment:07}.vtu");
    let whole = std::fs::read(desk.path(&name)).unwrap();
    desk.write(&name, &whole[..whole.len() - 40]);
    let error = frames::von_mises(&desk.path("run"), increment).unwrap_err();
    assert!(error.to_string().ends_with("is damaged"));
}

#[test]
fn a_frame_of_the_first_release_has_the_sum_of_its_bursts() {
    let (desk, run) = (Desk::new(), in_checkout("python/tests/data/released-run"));
    let [elements, dp] =
        ["element", "dp"].map(|name| desk.column(&format!("{run}/bursts.csv"), name));
    let (increment, p) = frames::array(run.as_ref(), 0, "p").unwrap();
    assert!((increment, p.len()) == (80, 102) && p.iter().any(|&p| p > 2e-4));
    for (id, p) in (1..).zip(p) {
        let own = elements.iter().zip(&dp).filter(|(element, _)| **element == f64::from(id));
        assert_near(p, own.map(|(_, dp)| dp).sum(), 1e-9);
    }
}

#[test]
fn the_plateau_of_events_is_the_mean_over_the_strain() {
    let desk = Desk::new();
    desk.ok("deck bar --hardening 0 --out deck");
    desk.ok(&format!("run deck {FENICSX} --events --out run"));
    // Two and a half teeth, each from 100 up by 3μ Δp_min.
    let tooth = 3.0 * 200e3 / 2.6 * 2e-4;
    let stats = desk.json(&format!("stats run --plateau-end {}", (100.0 + 3.5 * tooth) / 200e3));
    assert_near(
        stats["plateau"]["stress"].clone(),
        100.0 + tooth * (2.0 * 0.5 + 0.5 * 0.25) / 2.5,
        1e-4,
    );
}

#[test]
fn fixed_increments_tend_to_the_events_of_a_dogbone() {
    let desk = Desk::new();
    let run = |increment: f64, flags: &str| {
        desk.ok(&format!("deck --mesh @/decks/dogbone/mesh.inp --increment {increment} --run-up {} --final-strain 7e-4 --out deck --overwrite", (4e-4 / increment).round()));
        desk.ok(&format!("run deck {FENICSX} {flags} --out run --overwrite"));
        let stats = desk.json("stats run --cut 2.5");
        [&stats["yield_stress"], &stats["noise"]].map(|value| value.as_f64().unwrap())
    };
    let [first_band, noise] = run(2e-6, "--events");
    for increment in [2e-6, 2e-7] {
        // An increment adds 1.5 E times its nominal strain. The row before the band is one short of
        // it, and the band may come one early, where an increment joins two events.
        let [before, coarser] = run(increment, "");
        assert!(
            (0.0..2.0 * 1.5 * 200e3 * increment).contains(&(first_band - before)),
            "{before} {first_band}"
        );
        assert!(noise < 0.01 * coarser);
    }
}

#[test]
fn an_interrupted_run_goes_on_to_the_same_curve_on_other_ranks() {
    for (stepping, end) in [("", 1.2e-3), ("--events", 1e-2)] {
        let desk = Desk::new();
        desk.ok(&format!("deck dogbone --angle 60 --size 0.05 --final-strain {end} --out deck"));
        let line = format!("run deck {FENICSX} {stepping}");
        desk.ok(&format!("{line} --out whole"));
        let stopped = desk.interrupt(&format!("{line} --ranks 2"), "results/dogbone/curve.csv", 80);
        assert!(
            stopped.status.code() == Some(130)
                && text(&stopped).contains("the same command resumes")
        );
        assert_eq!(desk.about("results/dogbone")["status"], "interrupted");
        assert!(desk.ok(&format!("{line} --report")).contains("resuming after increment"));
        let [whole, resumed] = ["whole", "results/dogbone"]
            .map(|run| desk.column(&format!("{run}/curve.csv"), "stress"));
        assert_eq!(whole.len(), resumed.len());
        whole.iter().zip(resumed).for_each(|(&a, b)| assert_near(b, a, 1e-5));

        let before = desk.files("whole");
        let other = if stepping.is_empty() { "--events" } else { "" };
        desk.refuses(
            &format!("run deck {FENICSX} {other} --out whole"),
            "holds a run whose stepping",
        );
        desk.write(
            "deck/dogbone.inp",
            desk.read("deck/dogbone.inp").replace("PULLED, 2, 3", "PULLED, 2, 2"),
        );
        desk.refuses(&format!("{line} --out whole"), "holds a run whose deck_checksum");
        assert!(desk.files("whole").iter().all(|(name, now)| before[name] == *now));
    }
}

#[test]
fn what_is_not_supported_is_refused_at_its_line() {
    let desk = Desk::new();
    desk.ok("deck bar --out deck");
    let deck = desk.read("deck/bar.inp");
    // What is replaced, by what, the line at fault, and the reason.
    for (old, new, at, reason) in [
        ("*DEPVAR", "*Expansion\n1e-5\n*DEPVAR", "*Expansion", "does not support *EXPANSION"),
        ("*STEP,", "*STEP, NLGEOM,", "NLGEOM", "does not support NLGEOM on *STEP"),
        ("*STATIC, DIRECT", "*STATIC", "*STATIC", "does not choose increments"),
        ("*STATIC, DIRECT", "*DYNAMIC", "*DYNAMIC", "does not support *DYNAMIC"),
        ("*BOUNDARY\nPULLED", "*BOUNDARY, OP=NEW\nPULLED", "OP=NEW", "does not support OP"),
        ("HELD, 1, 1", "HELD, 1, 6", "HELD, 1, 6", "only the freedoms 1, 2 and 3"),
        ("HELD, 1, 1", "HOLD, 1, 1", "HOLD", "there is no node set HOLD"),
        ("HELD, 1, 1", "HELD, 1, 1, 0.1", "HELD, 1, 1, 0.1", "before the first step"),
        (
            "*NODE FILE",
            "*BOUNDARY\nPULLED, 2, 2\n*NODE FILE",
            "PULLED, 2, 2",
            "every support from the first step",
        ),
        (
            "*NODE FILE",
            "*CLOAD\nPULLED, 2, 1.\n*NODE FILE",
            "*STEP, INC=2\n",
            "no multiple of the earlier",
        ),
        (
            "*NODE FILE",
            "*DLOAD\nEALL, GRAV, 9.8, 1, 0, 0\n*NODE FILE",
            "EALL, GRAV",
            "only the pressures P1 to P6",
        ),
        (
            "*MATERIAL",
            "*ELEMENT, TYPE=SPRINGA\n99, 1, 2\n*MATERIAL",
            "SPRINGA",
            "these are SPRINGA elements",
        ),
        (
            "*MATERIAL",
            "*EQUATION\n2\n1, 1, 1., 2, 1, -1.\n*MATERIAL",
            "*EQUATION",
            "equations only as `tdp deck --machine-stiffness` writes them",
        ),
        (
            "MATERIAL=@TDP_MISES",
            "MATERIAL=STEEL\n*MATERIAL, NAME=STEEL",
            "STEEL",
            "which STEEL is not",
        ),
        ("CONSTANTS=5", "CONSTANTS=6", "CONSTANTS=6", "constants are declared"),
        ("GUIDE, 3, 3\n", "", "", "free to move or to turn"),
    ] {
        let changed = deck.replacen(old, new, 1);
        assert_ne!(changed, deck, "{old}");
        let line = changed[..changed.find(at).unwrap()].matches('\n').count() + 1;
        desk.write("deck/changed.inp", changed);
        let command = format!("run deck/changed.inp {FENICSX}");
        desk.refuses(&command, reason);
        desk.refuses(
            &command,
            &if at.is_empty() {
                "changed.inp".into()
            } else {
                format!("changed.inp, line {line}:")
            },
        );
    }
    desk.refuses("run necking --solver fenicsx", "these are CAX8R elements");
    desk.refuses("run deck --events", "need --solver fenicsx");
    desk.refuses(
        "run deck --solver fenicsx --python nowhere",
        "dolfinx and SciPy are not in nowhere",
    );
    desk.ok("deck bar --threshold 0 --out smooth");
    desk.refuses("run smooth --solver fenicsx --events", "has no events");
    assert!(!desk.path("results").exists());
}

#[test]
fn nodal_forces_pull_a_bar_and_a_bent_one_has_no_curve() {
    let desk = Desk::new();
    desk.ok("deck bar --out deck");
    let deck = desk.read("deck/bar.inp");
    let model = &deck[..deck.find("*STEP").unwrap()];
    // The last increment is the shorter one that the period leaves.
    let step = |load: &str| {
        format!("{model}*STEP\n*STATIC, DIRECT\n0.3, 1\n*CLOAD\nPULLED, {load}\n*END STEP\n")
    };
    desk.write("deck/bar.inp", step("1, -40"));
    desk.ok(&format!("run deck {FENICSX} --out pushed"));
    assert_eq!(desk.column("pushed/curve.csv", "time"), [0.3, 0.6, 0.9, 1.0]);
    assert_near(desk.last("pushed")[0], -160.0 / 200e3 - 60.0 / 10e3, 1e-10);
    desk.write("deck/bar.inp", step("2, 2"));
    assert!(
        desk.ok(&format!("run deck {FENICSX} --out bent --report")).contains("no tensile curve")
    );
    assert!(!desk.path("bent/curve.csv").exists() && desk.column("bent/bursts.csv", "dp")[0] > 0.0);
}

#[test]
fn a_sweep_from_event_to_event_gives_drops_in_proportion_to_the_threshold() {
    let desk = Desk::new();
    let line = "sweep bar --vary threshold --values 1e-4,2e-4 --out sweep";
    desk.ok(&format!("{line} {FENICSX} --events"));
    let drops = desk.column("sweep/sweep.csv", "mean_drop");
    [0.5, 1.0]
        .iter()
        .zip(drops)
        .for_each(|(share, drop)| assert_near(drop, share * GAP * 20.0 / 21.0, 1e-4));
    assert!(desk.ok(&format!("{line} {FENICSX} --events")).contains("0 cases to run, 2 already"));
    desk.refuses(line, "a sweep with other flags");
}

#[test]
fn the_papers_page_has_the_runs_that_are_complete_and_keeps_them() {
    let desk = Desk::new();
    let line = "paper --only bar,increment-0.5 --out paper";
    assert!(desk.ok(line).contains("2 runs to make"));
    let page = desk.read("paper/index.html");
    // The closed forms of the paper's section 3.2, each beside ours.
    for row in
        ["<td>46.15</td><td>46.15</td>", "<td>0.02293</td><td>0.02293</td>", "<td>0.0315</td>"]
    {
        assert!(page.contains(row), "{row}");
    }
    assert!(page.contains("left out: reference, plate") && page.contains("id=\"10a\""));
    assert!(desk.ok(line).contains("0 runs to make, 2 already complete"));
    desk.refuses("paper --only plat --out paper", "there is no run plat");
}

#[test]
fn both_solvers_pass_a_first_band_that_cycles_in_few_iterations() {
    let desk = Desk::new();
    desk.ok(
        "deck --mesh @/decks/dogbone/mesh.inp --hardening 300 --run-up 250 --final-strain 6.2e-4",
    );
    let stresses = ["calculix", "fenicsx"].map(|solver| {
        desk.ok(&format!("run dogbone --solver {solver} --out {solver}"));
        let curve = format!("{solver}/curve.csv");
        let most = desk.column(&curve, "iterations").into_iter().fold(0.0, f64::max);
        assert!((20.0..50.0).contains(&most), "{solver}: {most}");
        *desk.column(&curve, "stress").last().unwrap()
    });
    assert!(stresses[0] < 125.0 && (stresses[0] - stresses[1]).abs() < 1e-3, "{stresses:?}");
}
