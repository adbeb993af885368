//! Cycles with back stresses, and large strain.

use crate::support::*;

const BRICK: &str = "bar --mesh @/decks/bar/mesh.inp --out deck --overwrite";

#[test]
fn a_cyclic_bar_has_the_loops_of_pragers_rule() {
    let desk = Desk::new();
    let flags = "--hardening 0 --back-stress 6000,0 --back-stress 4000,0 --increment 1e-5";
    desk.ok(&format!("deck {BRICK} {flags} --final-strain 1.2e-3 --cycles 1 --run-up 0"));
    desk.ok("run deck --out run");
    let (mut plastic, mut bursts) = (0.0, 0);
    let strains = (1..=120).chain((-120..120).rev()).chain(-119..=120).map(|n| 1e-5 * f64::from(n));
    let found = desk.column("run/curve.csv", "stress");
    assert_eq!(found.len(), 600);
    for (strain, stress) in strains.zip(found) {
        let relative = 200e3 * (strain - plastic) - 10e3 * plastic;
        if relative.abs() >= 100.0 + (3.0 * 200e3 / 2.6 + 10e3) * 2e-4 {
            (plastic, bursts) =
                (plastic + (relative - 100f64.copysign(relative)) / 210e3, bursts + 1);
        }
        assert_near(stress, 200e3 * (strain - plastic), 1e-3);
    }
    assert_eq!(desk.json("stats run")["large"]["count"], bursts);

    desk.ok(&format!(
        "deck {BRICK} --control force --final-stress 40 --increment 1e-4 --cycles 1 --run-up 0"
    ));
    desk.ok("run deck --out run --overwrite");
    let stresses = desk.column("run/curve.csv", "stress");
    assert_eq!(
        stresses.iter().map(|stress| stress.round()).collect::<Vec<_>>(),
        [20., 40., 20., 0., -20., -40., -20., 0., 20., 40.]
    );
}

#[test]
fn a_bar_at_large_strain_carries_the_force_of_the_closed_form() {
    let desk = Desk::new();
    let test = format!("deck {BRICK} --threshold 0 --increment 5e-3 --final-strain 0.2");
    desk.ok(&format!("{test} --large-strain"));
    assert!(!desk.ok("run deck --out run").contains("5%"));
    let kirchhoff = (100.0 + 10e3 * 1.2f64.ln()) / 1.05;
    assert_near(desk.last("run")[1], kirchhoff / 1.2, 2e-3);

    let deck = desk.read("deck/bar.inp");
    for (from, to, reason) in [
        (", NLGEOM", "", "needs NLGEOM on this *STEP"),
        ("@TDP_MISES", "@ABAQUSNL_TDP", "use @TDP_MISES"),
        (
            "CONSTANTS=6\n200000, 0.3, 100, 10000, 0, 31",
            "CONSTANTS=9\n200000, 0.3, 100, 10000, 0, 5, 1, 1\n1",
            "make it 22",
        ),
    ] {
        desk.write("deck/bad.inp", deck.replace(from, to));
        desk.refuses("run deck/bad.inp", reason);
    }
    desk.refuses(&format!("{test} --large-strain --control force"), "is no prescribed force");

    desk.ok(&test);
    assert!(desk.ok("run deck --out run --overwrite").contains("warning: the strain passes 5%"));
    assert!(desk.read("run/summary.txt").contains("the strain passes 5%"));
    desk.ok(&test.replace("0.2", "0.045"));
    assert!(!desk.ok("run deck --out run --overwrite").contains("passes"));
}

#[test]
fn simos_bar_necks_as_with_mfront() {
    let desk = Desk::new();
    assert!(!desk.ok("run necking --out run").contains("Large drops"));
    let reference = |name| desk.column(&in_checkout("tests/data/necking_mfront.csv"), name);
    let section = desk.about("run")["section"].as_f64().unwrap();
    let (stresses, forces) = (desk.column("run/curve.csv", "stress"), reference("force"));
    assert_eq!(stresses.len(), forces.len());
    for (stress, force) in stresses.into_iter().zip(forces) {
        assert_near(stress * section / force, 1.0, 1e-4);
    }
    let printed = desk.read("run/job.dat");
    let neck: f64 = printed.split_whitespace().nth_back(2).unwrap().parse().unwrap();
    assert_near(neck, *reference("neck").last().unwrap(), 1e-4);
}
