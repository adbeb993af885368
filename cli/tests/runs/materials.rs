//! The material's cards, as users leave them in their decks.

use crate::support::*;

fn brick() -> (Desk, String) {
    let desk = Desk::new();
    desk.take("decks/restart-first.inp");
    let deck = desk.read("restart-first.inp");
    (desk, deck)
}

#[test]
fn a_card_that_would_replace_the_material_is_refused_at_its_line() {
    let (desk, deck) = brick();
    for card in
        ["*ELASTIC\n70000, 0.3", "*Plastic\n300, 0", "*DEFORMATION PLASTICITY\n7e4, .3, 300, 5, 1"]
    {
        desk.write("old.inp", deck.replace("*SOLID", &format!("{card}\n*SOLID")));
        desk.refuses("run old.inp", "old.inp, line 29: this card would replace");
    }
    // Before it, it is itself replaced.
    desk.write("old.inp", deck.replace("*USER", "*ELASTIC\n70000, 0.3\n*USER"));
    desk.ok("run old.inp --out run");
    assert_near(
        *desk.column("run/curve.csv", "stress").last().unwrap(),
        saw_tooth(125, 8e-6)[124].0,
        1e-4,
    );
}

#[test]
fn drops_are_measured_with_the_modulus_at_the_decks_temperature() {
    let (desk, deck) = brick();
    let rows = "300000, 0.3, 150, 10000, 2e-4, 0\n100000, 0.3, 50, 10000, 2e-4, 100";
    let write = |start: u32, end: u32| {
        let initial = format!("*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, {start}\n*STEP");
        let deck =
            deck.replace("200000, 0.3, 100, 10000, 2e-4", rows).replacen("*STEP", &initial, 1);
        desk.write("warm.inp", deck.replace("*END", &format!("*TEMPERATURE\nNALL, {end}\n*END")));
        desk.ok("run warm.inp --out run --overwrite")
    };
    // The last multiple of E × 8e-6 under the upper surface: 148.15 half-way, and 75.08 from 100 on.
    for (start, end, young, first_burst) in [(50, 50, 200e3, 147.2), (100, 300, 100e3, 74.4)] {
        assert!(!write(start, end).contains("warning"));
        let stats = desk.json("stats run");
        assert_near(stats["young"].clone(), young, 1e-6);
        assert_near(stats["yield_stress"].clone(), first_burst, 1e-3);
    }
    assert!(write(0, 100).contains("change with the temperature"));
    assert!(desk.read("run/run.json").contains("\"constants\": []"));

    desk.write("bad.inp", desk.read("warm.inp").replace("100000, 0.3", "100000, 0.6"));
    desk.refuses("run bad.inp", "Poisson's ratio nu, is 0.6");
}

#[test]
fn the_folder_of_a_deck_is_run_whatever_its_name() {
    let desk = Desk::new();
    desk.ok("deck bar --final-strain 1e-5 --out mine");
    desk.ok("run mine --out run");
    assert_near(*desk.column("run/curve.csv", "stress").last().unwrap(), 2.0, 1e-5);
    desk.write("mine/plate.inp", "");
    desk.refuses("run mine", "holds 2 decks");
}
