//! Models that are no tensile test get their maps and bursts, and no curve.

use crate::support::strip::*;
use crate::support::*;

#[test]
fn no_curve_is_invented() {
    let desk = Desk::new();
    let clamped = |steps: &str| bar_with("LEFT, 1, 3\n", steps);
    let ring = format!(
        "*NODE\n1,1,0\n2,2,0\n3,2,1\n4,1,1\n*ELEMENT, TYPE=CAX4, ELSET=E\n1,1,2,3,4\n{MATERIAL}\
         *SOLID SECTION, ELSET=E, MATERIAL=@TDP_MISES\n*BOUNDARY\n1,2,2\n"
    );
    let faces = "*NSET, NSET=ABOVE, GENERATE\n2, 22, 4\n3, 23, 4\n*NSET, NSET=BELOW, GENERATE\n1, 21, 4\n4, 24, 4\n";
    let wide = |loads: &str| {
        bar_with(
            &format!("LEFT, 1, 1\n{faces}"),
            &step(5, &format!("*BOUNDARY\nBELOW, 2, 2\n{loads}")),
        )
    };
    let heated = bar_with(
        "LEFT, 1, 1\nRIGHT, 1, 1\n*NSET, NSET=ALL, GENERATE\n1, 24\n*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 0\n",
        &step(5, "*TEMPERATURE\nALL, 100\n"),
    );
    let (bend, pull) =
        (step(5, "*BOUNDARY\nRIGHT, 2, 2, 0.1\n"), step(5, "*BOUNDARY\nRIGHT, 1, 1, 2e-3\n"));
    for (name, deck, reason) in [
        ("a cantilever", clamped(&bend), "rather than pulled"),
        (
            "a twisted bar",
            clamped(&step(5, "*BOUNDARY\n21,3,3,-0.03\n22,3,3,0.03\n23,3,3,0.03\n24,3,3,-0.03\n")),
            "rather than pulled",
        ),
        ("a press fit", ring + &step(5, "*BOUNDARY\n1,1,1,2e-3\n4,1,1,2e-3\n"), "no tensile curve"),
        (
            "equal pulls",
            wide("ABOVE, 2, 2, 1e-3\nRIGHT, 1, 1, 1e-2\n"),
            "the stress across the axis is 100%",
        ),
        (
            "a heated bar",
            heated.replace("*DEPVAR", "*EXPANSION\n1e-5\n*DEPVAR"),
            "heat aside, no force passes",
        ),
        (
            "a beam between pins",
            bar_with(
                "1, 1, 1\n2, 1, 2\n21, 1, 3\n22, 1, 3\n",
                &step(5, "*BOUNDARY\nS2, 3, 3, -0.05\nS3, 3, 3, -0.05\n"),
            ),
            "no tensile curve",
        ),
        ("a pull, then a bend", clamped(&(pull + &bend)), "no tensile curve"),
    ] {
        let said = desk.run(&deck, "--report");
        assert!(
            said.contains(reason) && !said.contains("drop") && !said.contains("Last point"),
            "{name}: {said}"
        );
        assert!(
            !desk.path("run/curve.csv").exists() && !desk.column("run/bursts.csv", "dp").is_empty(),
            "{name}"
        );
        let page = desk.read("run/report/index.html");
        assert!(
            page.contains("No tensile curve")
                && page.contains("id=\"p\"")
                && !page.contains("Stress drop")
        );
        assert!(desk.path("run/report/fields.pvd").exists());
        desk.refuses("stats run", "has no tensile curve");
        desk.refuses("bands run", "they need a tensile test");
    }
}

#[test]
fn a_curve_that_is_true_but_not_tensile_can_be_asked_for() {
    let desk = Desk::new();
    let confined = bar_with(
        "*NSET, NSET=ALL, GENERATE\n1, 24\n*BOUNDARY\nLEFT, 1, 1\nALL, 2, 3\n",
        &step(2, "*BOUNDARY\nRIGHT, 1, 1, 1e-3\n"),
    );
    let said = desk.run(&confined, "");
    assert!(said.contains("the elastic slope is 269200, where E is 200000; --axis asks"), "{said}");
    assert!(desk.run(&confined, "--axis x").contains("no plain tensile test"));
    assert_near(desk.last("run")[1], 1e-4 * 200e3 * 0.7 / (1.3 * 0.4), 1e-4);
    assert_eq!(desk.json("stats run")["large"]["count"], 0);
}

#[test]
fn loose_pieces_carry_no_force() {
    let desk = Desk::new();
    desk.ok("deck dogbone --mesh @/tests/data/meshes/cohesive.inp --increment 5e-4");
    assert!(desk.ok("run dogbone --out run").contains("no force passes through the model"));
    assert!(!desk.path("run/curve.csv").exists());
}

#[test]
fn clamping_the_heads_first_does_not_hide_the_test() {
    let desk = Desk::new();
    let stations = [&[(-20.0, 3.0), (-18.0, 3.0), (-10.0, 3.0)], &DOGBONE[..]].concat();
    let model = format!(
        "{}{MATERIAL}*SOLID SECTION, ELSET=EALL, MATERIAL=@TDP_MISES\n",
        Placing::plain().bricks(&stations)
    );
    let clamp = step(1, "*BOUNDARY\nLEFT, 1, 1\n1, 2, 3\n2, 3, 3\n*DLOAD\n1, P3, 90\n1, P5, 90\n");
    let said = desk.run(&(model + &clamp + &step(2, "*CLOAD\nRIGHT, 1, 2\n")), "");
    assert!(said.contains("axis x, gauge x from 3 to 9"), "{said}");
    assert_near(desk.last("run")[1], 16.0, 1e-4);
}
