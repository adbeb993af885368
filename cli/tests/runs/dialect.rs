//! Decks as Abaqus/CAE writes them, and decks with mistakes, in both solvers.

use crate::support::*;

/// A strip of four bricks, 10 long, pulled by 0.01 in 200 increments.
const CAE: &str = include_str!("../../../tests/data/decks/cae.inp");
const SOLVERS: [&str; 2] = ["--solver calculix", "--solver fenicsx"];
const PULL: &str = "*Boundary\nPulled, 1, 1, 0.01\n";

fn changed(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(CAE.into(), |deck, (old, new)| {
        assert!(deck.contains(old), "{old}");
        deck.replace(old, new)
    })
}

/// The uniform bar's stress after each increment of strain, by the paper's rule.
fn saw_tooth_of(strains: &[f64]) -> Vec<f64> {
    let (young, hardening, mut p) = (200e3, 10e3, 0.0);
    let gap = (1.5 * young / 1.3 + hardening) * 2e-4;
    let stress = |strain: &f64| {
        if young * (strain - p) >= 100.0 + hardening * p + gap {
            p = (young * strain - 100.0) / (young + hardening);
        }
        young * (strain - p)
    };
    strains.iter().map(stress).collect()
}

#[track_caller]
fn assert_is_the_bar(deck: &str, solver: &str) {
    let desk = Desk::new();
    desk.run(deck, solver);
    let strains = Vec::from_iter((1..=200).map(|increment| 5e-6 * f64::from(increment)));
    let stresses = desk.column("run/curve.csv", "stress");
    assert_eq!(stresses.len(), 200);
    for (found, expected) in stresses.into_iter().zip(saw_tooth_of(&strains)) {
        assert_near(found, expected, 1e-4);
    }
}

#[test]
fn every_way_to_write_the_strip_gives_the_bars_curve() {
    let equally_spaced = "*Amplitude, name=A, definition=EQUALLY SPACED, fixed interval=50.\n0., 0.25, 0.5, 0.75, 1., 1.\n*STEP";
    let requests = "*Restart, write, frequency=0\n*Output, field, variable=PRESELECT\n*Output, history\n*Node Output, nset=Pulled\nRF1, U1\n*Energy Output\nALLSE\n*END STEP";
    let in_both = changed(&[
        ("*Heading\n", "*Heading\n*Preprint, echo=NO\n"),
        ("set=Body", "set=Set-1"),
        (
            "nset=Back, instance=Strip-1\n1, 2, 3, 4, 5, 6, 7, 8, 9, 10",
            "nset=\"The back\", internal, instance=Strip-1, generate\n1, 10, 1",
        ),
        ("Back, 3, 3", "\"The back\", ZSYMM"),
        ("*End Part", "*Nset, nset=Left\n1, 6, 11\n*End Part"),
        ("Held, 1, 1", "Strip-1.Left, XSYMM\nStrip-1.16, 1, 1"),
        ("*End Assembly", "*Node\n1, -5., 0., 0.\n*Nset, nset=RP\n1,\n*End Assembly"),
        ("*STEP,", "*Step, name=Pull, nlgeom=NO,"),
        (PULL, "*Boundary, type=VELOCITY\nPulled, 1, 1, 5e-5\n"),
        ("*END STEP", requests),
    ]);
    let in_two_steps = changed(&[
        ("1., 200.", "1., 80."),
        (PULL, "*Boundary, type=VELOCITY\nPulled, 1, 1, 5e-5\n"),
        ("*END STEP", "*END STEP\n*STEP, INC=1000\n*STATIC, DIRECT\n1., 120.\n*END STEP"),
    ]);
    let turned = changed(&[
        ("*End Instance", "3., 0., 0.\n0., 0., 0., 0., 0., 1., 90.\n*End Instance"),
        ("Held, 1, 1\nSet-1, 2, 2", "Held, 2, 2\nSet-1, 1, 1"),
        ("Pulled, 1, 1", "Pulled, 2, 2"),
    ]);
    for solver in SOLVERS {
        [&in_both, &in_two_steps, &turned].iter().for_each(|deck| assert_is_the_bar(deck, solver));
    }
    let by_amplitude = changed(&[
        ("*STEP", equally_spaced),
        ("*Boundary\nPulled", "*Boundary, amplitude=A\nPulled"),
    ]);
    assert_is_the_bar(&by_amplitude, SOLVERS[0]);
}

#[test]
fn two_instances_and_a_reference_point_keep_their_own_numbers() {
    let second = "*End Instance\n*Instance, name=Strip-2, part=Strip\n10., 0., 0.\n*End Instance";
    let joints = [(5, 1), (10, 6), (15, 11), (20, 16)]
        .map(|(first, second)| format!("2\nStrip-2.{second}, 1, 1., Strip-1.{first}, 1, -1.\n"));
    let assembly = format!(
        "*Nset, nset=Set-1, instance=Strip-2\n1, 2, 3, 4, 5, 11, 12, 13, 14, 15\n*Nset, nset=Back, instance=Strip-2, generate\n1, 10\n\
         *Node\n1, 25., 0.5, 0.5\n*Nset, nset=RP\n1,\n*Equation\n{}2\nPulled, 1, 1., RP, 1, -1.\n*End Assembly",
        joints.concat()
    );
    let deck = changed(&[
        ("*End Instance", second),
        ("Pulled, instance=Strip-1", "Pulled, instance=Strip-2"),
        ("*End Assembly", &assembly),
        (PULL, "*Boundary\nRP, 1, 1, 0.02\n*Node Print, nset=Held, totals=only\nRF\n"),
        ("0.0002\n", "0\n"),
    ]);
    let desk = Desk::new();
    assert!(desk.run(&deck, "").contains("from STRIP-2 on"));
    let force =
        desk.read("run/job.dat").split_whitespace().rev().nth(2).unwrap().parse::<f64>().unwrap();
    // Classical, at a strain of 0.02 / 20.
    assert_near(-force, (100.0 + 10e3 * 1e-3) / (1.0 + 10e3 / 200e3), 1e-5);
}

#[test]
fn a_node_that_a_set_lists_twice_is_loaded_once() {
    let deck = changed(&[
        ("5, 10, 15, 20\n", "5, 10, 15, 20, 5, 10, 15, 20\n"),
        (PULL, "*Cload\nPulled, 1, 20.\n"),
        ("1., 200.", "1., 4."),
    ]);
    for solver in SOLVERS {
        let desk = Desk::new();
        assert!(desk.run(&deck, solver).contains("PULLED lists some nodes more than once"));
        assert_near(desk.last("run")[1], 80.0, 1e-6);
    }
}

#[test]
fn a_mistake_is_refused_at_its_line_before_anything_is_replaced() {
    let desk = Desk::new();
    desk.run(&changed(&[("1., 200.", "1., 2."), ("0.01\n", "0.001\n")]), "");
    let before = desk.files("run");
    let later = |cards: &str| format!("*END STEP\n*STEP\n*STATIC, DIRECT\n{cards}\n*END STEP");
    let mistakes = [
        ("*Boundary\nPulled", "*BOUNDRY\nPulled".into(), "*BOUNDRY", "did you mean *BOUNDARY?"),
        (
            "*STEP",
            "*INITIAL CONDITION, TYPE=STRESS\n*STEP".into(),
            "*INITIAL",
            "*INITIAL CONDITIONS?",
        ),
        (
            "*STEP",
            "*Contact Inclusions\n*STEP".into(),
            "*Contact",
            "CalculiX has no *Contact Inclusions",
        ),
        (
            "DIRECT",
            "DIRECT, stabilize=2e-4".into(),
            "stabilize",
            "would pass over \"stabilize=2e-4\"",
        ),
        ("C3D8", "C3D8H".into(), "C3D8H", "no element C3D8H"),
        ("5, 10, 15, 20", "5, 10, Upper".into(), "Upper", "no set named UPPER"),
        ("*END STEP", later("*Boundary\nPuled, 1, 1, 0.02"), "Puled", "no node set PULED"),
        ("*END STEP", later("*Cload\n99, 1, 1."), "99, 1", "no node 99"),
        ("*END STEP", later("*Boundary, amplitude=Ramp"), "Ramp", "no *AMPLITUDE named RAMP"),
        (
            "*END STEP",
            later("*Boundary, type=VELOCITY\nBody, 2, 2, 1."),
            "Body, 2",
            "where this node is",
        ),
        (
            "Held, 1, 1",
            "Strip-1.Held, 1, 1".into(),
            "Strip-1.Held",
            "STRIP-1 has no node set named HELD",
        ),
        ("material=@TDP_MISES", "material=Steel".into(), "Steel", "no *MATERIAL named STEEL"),
    ];
    for (old, new, at, said) in mistakes {
        let deck = CAE.replacen(old, &new, 1);
        desk.write("deck.inp", &deck);
        let line = 1 + deck.lines().position(|line| line.contains(at)).unwrap();
        for solver in SOLVERS {
            let command = format!("run deck.inp --out run --overwrite {solver}");
            desk.refuses(&command, &format!("deck.inp, line {line}: "));
            desk.refuses(&command, said);
        }
    }
    assert_eq!(desk.files("run"), before);
}
