//! Crystals in both solvers, and their report.

use crate::fenicsx::{assert_both_agree, oblique_mesh};
use crate::support::*;
use std::process::Command;

fn assert_the_same_crystals(desk: &Desk) {
    assert_eq!(desk.read("calculix/grains.csv"), desk.read("fenicsx/grains.csv"));
    let mut largest: f64 = 0.0;
    for name in (1..=12).map(|s| format!("gamma{s}")) {
        let [theirs, ours] =
            ["calculix", "fenicsx"].map(|run| desk.column(&format!("{run}/slips.csv"), &name));
        largest = ours.iter().fold(largest, |most, slip| slip.abs().max(most));
        theirs.into_iter().zip(ours).for_each(|(a, b)| assert_near(b, a, 1e-7));
    }
    assert!(largest > 1e-4);
}

#[test]
fn a_bar_along_123_falls_as_the_closed_form_from_event_to_event() {
    let desk = Desk::new();
    desk.ok("deck bar --crystal --final-strain 1.3e-3 --out deck");
    desk.ok("run deck --solver fenicsx --events --out run");
    let [stress, event] = ["stress", "event"].map(|name| desk.column("run/curve.csv", name));
    let first = event.iter().position(|&event| event == 1.0).unwrap();
    assert_near(desk.about("run")["slope"].clone(), 130_337.57, 1.0);
    assert_near(stress[first - 1], 122.425, 1e-3);
    assert_near(stress[first - 1] - stress[first], 34.277, 1e-3);
}

#[test]
fn both_solvers_agree_on_a_polycrystal_a_pillar_and_an_oblique_crystal() {
    let desk = Desk::new();
    oblique_mesh(&desk, true);
    for (specimen, flags) in [
        ("polycrystal --size 0.06 --grains 12 --final-strain 1.2e-3", "--ranks 2"),
        (
            "pillar --size 0.2 --lattice bcc112 --latent 1.4 --extension 1,30,40 --final-strain 1.2e-3",
            "",
        ),
        ("bar --mesh own.msh --crystal --machine-stiffness 1e5 --final-strain 1.6e-3", ""),
    ] {
        desk.ok(&format!("deck {specimen} --increment 2e-5 --out deck --overwrite"));
        assert_both_agree(&desk, flags);
        assert_the_same_crystals(&desk);
        assert_eq!(desk.last("fenicsx")[1] < 0.0, specimen.starts_with("pillar"));
    }
    // The direction is the specimen's, wherever that points.
    assert_near(desk.about("fenicsx")["slope"].clone(), 130_337.57, 3000.0);
}

/// The bar's deck, with its section in this orientation.
fn oriented(desk: &Desk, cards: &str) {
    desk.ok(
        "deck bar --angles 10,20,30 --increment 2e-5 --final-strain 3e-3 --out deck --overwrite",
    );
    let section = "*SOLID SECTION, ELSET=EALL, MATERIAL=@TDP_CRYSTAL";
    let deck =
        desk.read("deck/bar.inp").replace(section, &format!("{cards}{section}, ORIENTATION=Own"));
    desk.write(
        "deck/bar.inp",
        deck.replacen("*END STEP", "*EL PRINT, ELSET=EALL\nE\n*END STEP", 1),
    );
}

#[test]
fn a_decks_own_orientations_are_taken_as_calculix_takes_them() {
    let desk = Desk::new();
    desk.ok("deck bar --out deck");
    let mesh = desk.read("deck/mesh.inp");
    let ids = mesh
        .split("*ELEMENT")
        .nth(1)
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split(',').next().unwrap());
    let [a, b, c] = Vec::from_iter(ids.take(3)).try_into().unwrap();
    oriented(
        &desk,
        &format!(
            "*ELSET, ELSET=TWO\n{a}, {b}\n*DISTRIBUTION, NAME=each\n, 1, 2, 0, 0, 1, 1\ntwo, 1, 0, 3, 1, 1, 0\n{c}, -1, 1, 1, 0, 0, 2\n*ORIENTATION, NAME=OWN\nEACH\n"
        ),
    );
    assert_both_agree(&desk, "");
    assert_the_same_crystals(&desk);
    assert!(desk.column("calculix/grains.csv", "grain").contains(&3.0));
    // The request for the slips in the last step does not cancel the user's own.
    let printed = desk.read("calculix/job.dat").matches(" strains (").count();
    assert_eq!(printed, desk.column("calculix/curve.csv", "time").len());

    desk.write("deck/bar.inp", desk.read("deck/bar.inp").replace("EACH\n", "EACH\n2, 25.\n"));
    desk.refuses("run deck", "only to the first line");

    oriented(&desk, "*ORIENTATION, NAME=OWN\n1, 2, 0, 0, 1, 1\n2, 25.\n");
    assert_both_agree(&desk, "");
    oriented(&desk, "*ORIENTATION, NAME=OWN, SYSTEM=CYLINDRICAL\n0, 3, 0, 1, 3, 0\n");
    desk.refuses("run deck --solver fenicsx", "no cylindrical orientation");
    oriented(&desk, "*ORIENTATION, NAME=OWN\n1, 0, 0, 2, 0, 0\n");
    desk.refuses("run deck", "does not give three axes");
    oriented(&desk, "");
    desk.refuses("run deck", "no *ORIENTATION named OWN");
}

#[test]
fn what_a_crystal_cannot_be_is_refused_by_name() {
    let desk = Desk::new();
    desk.ok("deck bar --crystal --out deck");
    let deck = desk.read("deck/bar.inp");
    let flat = "*NODE\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*ELEMENT, TYPE=CPE4, ELSET=EALL\n1,1,2,3,4\n\
        *NSET, NSET=HELD\n1,4\n*NSET, NSET=PULLED\n2,3\n*NSET, NSET=PIN\n1\n*NSET, NSET=GUIDE\n4";
    for (old, new, reason) in [
        ("*DEPVAR\n56", "*DEPVAR\n55", "make it 56"),
        ("4e-4, 1\n", "4e-4, 4\n", "the lattice"),
        ("@TDP_CRYSTAL", "@ABAQUS_TDP_CRYSTAL", "name it @TDP_CRYSTAL"),
        ("*INCLUDE, INPUT=mesh.inp", flat, "no plane stress, plane strain or axisymmetry"),
    ] {
        desk.write("deck/bar.inp", deck.replace(old, new));
        desk.refuses("run deck", reason);
    }
}

#[test]
fn the_report_shows_the_system_and_the_traces_of_schmids_law() {
    let desk = Desk::new();
    desk.ok("deck crystal --size 0.04 --increment 1e-5 --final-strain 1.5e-3 --out deck");
    desk.ok("run deck --solver fenicsx --out run --report");
    let page = desk.read("run/report/index.html").replace('\u{a0}', " ");
    // With [123] along x and [101] in the face, the trace of (-111) is that direction.
    let slip = (4.0 / 28f64.sqrt()).acos().to_degrees();
    let cells = "<td>0.467</td><td>5</td><td>5: (-1 1 1)[1 0 1]</td>";
    let traces = format!("<td>{slip:.0}°</td><td>{:.0}°</td>", slip + 90.0);
    assert!(
        page.contains(cells) && page.contains(&traces),
        "{}",
        &page[page.find("Schmid's law").unwrap()..][..900]
    );
    for figure in ["grains", "systems", "traces", "traces-event", "large-drops"] {
        assert!(page.contains(&format!("<figure id=\"{figure}\">")), "{figure}");
    }

    let frame = desk.files("run/report/fields").into_keys().next_back().unwrap();
    let script = "import sys\nfrom vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader as R\n\
        r = R(); r.SetFileName(sys.argv[1]); r.Update(); a = r.GetOutput().GetCellData().GetArray\n\
        print(max(map(abs, a('slip').GetRange(4))), a('grain').GetRange()[1], *a('ipf').GetTuple(0))";
    let mut python = Command::new(std::env::var("VTK_PYTHON").unwrap_or("python3".into()));
    let output = python.args(["-c", script]).arg(desk.path(&frame)).output().unwrap();
    let values =
        Vec::from_iter(text(&output).split_whitespace().map(|word| word.parse::<f64>().unwrap()));
    let largest =
        desk.column("run/slips.csv", "gamma5").into_iter().map(f64::abs).fold(0.0, f64::max);
    assert_near(values[0], largest, 1e-8);
    // [123] is 1 : √2 : √3 of [001], [011] and [111].
    assert_eq!(values[1..], [1.0, 194.0, 230.0, 255.0]);
}

const FIVE_GRAINS: &str = "deck polycrystal --size 0.08 --grains 5 --increment 2e-5 --out deck";

#[test]
fn a_polycrystal_goes_on_from_a_restart_as_if_unbroken() {
    let desk = Desk::new();
    desk.ok(&format!("{FIVE_GRAINS} --final-strain 1.6e-3"));
    let first =
        desk.read("deck/polycrystal.inp").replace("*END STEP", "*RESTART, WRITE\n*END STEP");
    let step = "*STEP\n*STATIC, DIRECT\n1., 20.\n*BOUNDARY\nPULLED, 1, 1, 0.04\n*END STEP\n";
    desk.write("deck/first.inp", &first);
    desk.write("deck/both.inp", first + step);
    desk.write("second.inp", format!("*RESTART, READ\n{step}"));
    desk.ok("run deck/first.inp --out first");
    desk.ok("run deck/both.inp --out both");
    desk.ok("run second.inp --restart first --out second");
    assert_ne!(desk.read("first/slips.csv"), desk.read("both/slips.csv"));
    for table in ["curve", "bursts", "grains", "slips"] {
        let [whole, joined] =
            ["both", "second"].map(|run| desk.read(&format!("{run}/{table}.csv")));
        assert!(whole == joined, "{table}");
    }
}

#[test]
fn an_interrupted_polycrystal_goes_on_from_its_checkpoint_on_other_ranks() {
    let desk = Desk::new();
    desk.ok(&format!("{FIVE_GRAINS} --final-strain 8e-3 --lattice bcc112"));
    let line = "run deck --solver fenicsx --out";
    desk.ok(&format!("{line} whole"));
    desk.interrupt(&format!("{line} parts --ranks 2"), "parts/curve.csv", 60);
    assert!(desk.ok(&format!("{line} parts")).contains("resuming after increment"));
    let slips = (1..=24).map(|s| ("slips", format!("gamma{s}"), 1e-8));
    for (table, name, tolerance) in slips.chain([("curve", "stress".into(), 1e-5)]) {
        let [whole, parts] =
            ["whole", "parts"].map(|run| desk.column(&format!("{run}/{table}.csv"), &name));
        assert_eq!(whole.len(), parts.len());
        whole.iter().zip(parts).for_each(|(&a, b)| assert_near(b, a, tolerance));
    }
}

#[test]
fn a_grain_in_a_matrix_of_von_mises_has_its_pictures() {
    let desk = Desk::new();
    desk.ok(&format!("{FIVE_GRAINS} --final-strain 1.6e-3"));
    let matrix = "*MATERIAL, NAME=@TDP_MISES\n*USER MATERIAL, CONSTANTS=5\n120000, 0.3, 100, 10000, 4e-4\n\
        *DEPVAR\n16\n*ELSET, ELSET=REST\nGRAIN1, GRAIN2, GRAIN4, GRAIN5\n\
        *SOLID SECTION, ELSET=REST, MATERIAL=@TDP_MISES\n*SOLID SECTION, ELSET=GRAIN3";
    let deck = desk.read("deck/polycrystal.inp").replace("*SOLID SECTION, ELSET=EALL", matrix);
    desk.write("deck/polycrystal.inp", deck);
    desk.ok("run deck --out run --report");
    assert!(desk.about("run")["law"].is_null());
    let page = desk.read("run/report/index.html");
    assert!(page.contains("<figure id=\"systems\">") && page.contains("1, of which 1 slipped"));
}

/// Latent hardening makes uniform slip on the eight equal systems unstable.
#[test]
fn a_classical_pillar_along_100_gets_through_its_instability_in_both_solvers() {
    let desk = Desk::new();
    let material = "--direction 1,0,0 --threshold 0 --latent 1.4";
    desk.ok(&format!(
        "deck pillar {material} --size 0.15 --increment 2e-5 --final-strain 1.5e-3 --out deck"
    ));
    for solver in ["calculix", "fenicsx"] {
        desk.ok(&format!("run deck --solver {solver} --out {solver} --report"));
        // It has just yielded, at 40 √6.
        assert_near(desk.last(solver)[1], -99.0, 2.0);
        assert!(desk.read(&format!("{solver}/report/index.html")).contains("Compression test"));
    }
}

#[test]
fn a_step_of_another_kind_is_named_as_the_reason_for_no_curve() {
    let desk = Desk::new();
    desk.ok("deck bar --crystal --final-strain 1e-4 --out deck");
    let deck = desk
        .read("deck/bar.inp")
        .replace("*DEPVAR", "*DENSITY\n9e-9\n*DEPVAR")
        .replace("S, SDV", "S");
    desk.write("deck/bar.inp", deck.clone() + "*STEP\n*FREQUENCY\n1\n*END STEP\n");
    let (said, line) = (desk.ok("run deck"), deck.lines().count() + 2);
    assert!(said.contains(&format!("line {line} begins another")), "{said}");
}
