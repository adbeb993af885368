//! Results against what the material can do, and the warnings that a run keeps.

use crate::support::strip::*;
use crate::support::*;

const TOO_STRONG: &str = "the gauge carries more than its material can";
const COARSE: &str = "the increments are too coarse to resolve bursts";
const SATURATING: &str = "--threshold 0 --hardening 0 --extension 1,60,300";
const SOLVERS: [&str; 2] = ["", "--solver fenicsx"];

/// It is told once, and is in the summary, `run.json` and the report.
fn assert_warns(desk: &Desk, said: &str, text: &str) {
    let told = said.lines().filter(|line| line.starts_with("tdp: warning") && line.contains(text));
    assert_eq!(told.count(), 1, "{text}: {said}");
    for file in ["summary.txt", "run.json", "report/index.html"] {
        assert_eq!(desk.read(&format!("run/{file}")).matches(text).count(), 1, "{text} in {file}");
    }
}

fn run(desk: &Desk, flags: &str) -> String {
    desk.ok(&format!("run deck --out run --overwrite --report {flags}"))
}

fn write_deck(desk: &Desk, stations: &[(f64, f64)], flags: &str) {
    // Within one cell of a threshold field.
    let placing = Placing { origin: [0.0, 2.0, 0.0].into(), ..Placing::plain() };
    desk.write("mesh.inp", placing.bricks(stations));
    desk.ok(&format!("deck bar --mesh mesh.inp --out deck --overwrite {flags}"));
}

#[test]
fn bricks_that_lock_carry_more_than_the_material_can() {
    let desk = Desk::new();
    let test = format!("{SATURATING} --increment 1e-3 --final-strain 0.04");
    write_deck(&desk, &Vec::from_iter(DOGBONE.into_iter().step_by(2)), &test);
    for flags in SOLVERS.into_iter().chain(["--no-fields"]) {
        assert_warns(&desk, &run(&desk, &format!("{flags} --gauge 3 9")), TOO_STRONG);
        assert!(desk.last("run")[1] > 1.02 * 160.0);
    }
}

#[test]
fn a_bar_on_its_upper_surface_gets_no_warning() {
    let desk = Desk::new();
    let classical = "--threshold 0 --increment 4e-4 --final-strain 8e-3";
    let bursts = "--increment 8e-6 --final-strain 1.8e-3";
    for (deck, flags) in [
        (classical.to_string(), "--section 0.1"),
        (classical.to_string(), "--no-fields"),
        (format!("{classical} --back-stress 20000,100 --cycles 1"), ""),
        (
            "--threshold 0 --increment 0.01 --final-strain 0.1 --compression --large-strain".into(),
            "",
        ),
        (format!("{bursts} --extension 12,0.5,100,6"), ""),
        (format!("{bursts} --control force --final-stress 170"), ""),
        (format!("{bursts} --machine-stiffness 1e4"), "--no-fields"),
        ("--increment 2e-4 --final-strain 2e-3".into(), "--solver fenicsx --events"),
    ] {
        write_deck(&desk, &BAR, &deck);
        let said = desk.ok(&format!("run deck --out run --overwrite {flags}"));
        assert!(!said.contains("warning"), "{deck}: {said}");
    }

    // Plane strain carries 2/√3 times as much.
    let held = "*NSET, NSET=ALL, GENERATE\n1, 24\n*BOUNDARY\nLEFT, 1, 1\nALL, 3, 3\n";
    let deck = bar_with(held, &step(20, "*BOUNDARY\nRIGHT, 1, 1, 0.08\n"));
    assert!(!desk.run(&deck.replace("10000, 2e-4", "0, 0"), "").contains("warning"));
    assert_near(desk.last("run")[1], 200.0 / 3f64.sqrt(), 0.05);
}

#[test]
fn coarse_increments_get_a_warning_and_far_coarser_ones_no_statistics() {
    let desk = Desk::new();
    for (increment, has_statistics) in [("4e-5", true), ("2e-4", false)] {
        write_deck(&desk, &BAR, &format!("--increment {increment} --run-up 0"));
        for flags in SOLVERS {
            let said = run(&desk, flags);
            assert_warns(&desk, &said, COARSE);
            assert_eq!(said.contains("Effective yield stress"), has_statistics, "{said}");
        }
    }
    desk.refuses("stats run", "the increments are over half of dp_min");
    // It is complete, and only goes through its rows again.
    let before = desk.about("run");
    desk.ok("run deck --out run --solver fenicsx");
    assert!(["notes", "too_coarse"].iter().all(|&key| desk.about("run")[key] == before[key]));

    let said = desk.ok("sweep bar --size 0.5 --vary increment --values 1e-4,2e-4 --out sweep");
    assert!(desk.read("sweep/index.html").contains("over half of dp_min"), "{said}");
}

#[test]
fn small_strain_warns_as_soon_as_it_can_be_wrong_by_one_per_cent() {
    let desk = Desk::new();
    let stress = |strain: f64, nlgeom: bool| {
        let increment = strain / 5.0;
        let test = format!("--threshold 0 --increment {increment} --final-strain {strain}");
        write_deck(&desk, &BAR, &test);
        let step = if nlgeom { "*STEP, NLGEOM," } else { "*STEP," };
        desk.write("deck/bar.inp", desk.read("deck/bar.inp").replace("*STEP,", step));
        let said = run(&desk, "");
        assert!(!said.contains(TOO_STRONG), "{said}");
        let exact = (100.0 + 10e3 * strain.ln_1p()) / 1.05 / (1.0 + strain);
        (desk.last("run")[1] / exact - 1.0, said)
    };
    for (quiet, wrong, nlgeom) in [(3e-3, 5e-3, true), (7e-3, 0.011, false)] {
        let (error, said) = stress(quiet, nlgeom);
        assert!(error < 0.01 && !said.contains("warning"), "{error}: {said}");
        let (error, said) = stress(wrong, nlgeom);
        assert!(error > 0.01);
        assert_warns(&desk, &said, "can put the stress wrong by over 1%");
    }
}

#[test]
fn a_force_past_the_limit_load_is_named() {
    let desk = Desk::new();
    let force = "--control force --final-stress 220 --increment 7e-5";
    write_deck(&desk, &BAR, &format!("{SATURATING} {force}"));
    let output = desk.command("run deck --solver fenicsx").output().unwrap();
    let said = text(&output);
    assert!(!output.status.success() && !said.contains("physical size"), "{said}");
    assert!(
        said.contains("past the limit load: the material hardens to no more than 160"),
        "{said}"
    );
}

#[test]
fn automatic_increments_are_all_printed_and_every_warning_is_kept() {
    let desk = Desk::new();
    let step = "*TIME POINTS, NAME=T, GENERATE\n0, 1, 0.25\n*STEP\n*STATIC\n0.005, 1\n\
        *BOUNDARY\nRIGHT, 1, 1, 0.01\n*NODE FILE, TIME POINTS=T\nU\n*END STEP\n";
    let said = desk.run(&bar_with("*BOUNDARY\nLEFT, 1, 1\n", step), "--report");
    assert_eq!(desk.column("run/curve.csv", "increment"), Vec::from_iter((1..=13).map(f64::from)));
    for text in ["the minimum increment is changed", "has no *CONTROLS", "no longer end at", COARSE]
    {
        assert_warns(&desk, &said, text);
    }
    assert!(said.contains("No statistics"), "{said}");
}

#[test]
fn shells_are_measured_beside_solids() {
    let desk = Desk::new();
    desk.take("decks/shell-in-a-solid-grip.inp");
    desk.ok("run shell-in-a-solid-grip.inp --out run --report");
    let about = desk.about("run");
    assert_near(about["section"].clone(), 1.0, 1e-5);
    assert_near(about["slope"].clone(), 200e3, 200.0);
    assert_near(desk.last("run")[1], 145.4, 0.1);
    assert!(desk.column("run/bursts.csv", "element").contains(&4.0));
}

#[test]
fn an_idle_block_beside_a_beam_is_no_part_of_its_section() {
    let desk = Desk::new();
    let block = Placing::plain().bricks(&[(0.0, 1.0), (1.0, 1.0)]);
    let model = "*NODE\n11, 0, 3, 0\n12, 5, 3, 0\n13, 10, 3, 0\n\
        *ELEMENT, TYPE=B31, ELSET=BEAM\n11, 11, 12\n12, 12, 13\n\
        *MATERIAL, NAME=STEEL\n*ELASTIC\n200000, 0.3\n*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL\n\
        *BEAM SECTION, ELSET=BEAM, MATERIAL=@TDP_MISES, SECTION=RECT\n1, 1\n0, 0, 1\n\
        *BOUNDARY\nLEFT, 1, 3\n11, 1, 6\n";
    let step = step(100, "*BOUNDARY\n13, 1, 1, 8e-3\n");
    desk.run(&format!("{block}{MATERIAL}{model}{step}"), "--report");
    assert_near(desk.about("run")["section"].clone(), 1.0, 1e-5);
    assert_near(desk.last("run")[1], saw_tooth(100, 8e-6)[99].0, 0.01);
}
