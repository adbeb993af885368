//! The tensile test is found in the model, however that is turned, held and meshed.

use crate::support::strip::*;
use crate::support::*;

const HELD: &str = "LEFT, 1, 1\n";

#[test]
fn strangers_decks_give_their_known_results() {
    let desk = Desk::new();
    // A homogeneous bar after 250 increments of 8e-6.
    let homogeneous = saw_tooth(250, 8e-6)[249].0;
    for (name, flags, found, stress, tolerance) in [
        ("gripped-heads", "", "axis x, gauge x from 2 to 8, section 1,", 103.0, 0.5),
        ("uneven-end", "", "axis x, gauge x from 0 to 10, section 1,", 100.0, 1e-3),
        ("plane", "", "axis x, gauge x from 3 to 7, section 1,", 63.85, 5e-3),
        ("plane", "--gauge 3 7", "axis x, gauge x from 3 to 7, section 1,", 63.85, 5e-3),
        ("pulled-along-y", "", "axis y, gauge y from 0 to 4, section 1,", homogeneous, 1e-3),
        ("axisymmetric", "", "axis y, gauge y from 0 to 4, section 3.142,", homogeneous, 2e-2),
        ("time-points", "", "axis x, gauge x from 0 to 4, section 1,", homogeneous, 1e-3),
    ] {
        desk.take(&format!("decks/{name}.inp"));
        let said = desk.ok(&format!("run {name}.inp --out run --overwrite {flags}"));
        assert!(said.contains(found), "{name}: {said}");
        assert_near(desk.last("run")[1], stress, tolerance);
        let stats = desk.json("stats run");
        if stress == homogeneous {
            assert_near(desk.last("run")[0], 2e-3, 1e-9);
            assert_near(stats["yield_stress"].clone(), 147.2, 2e-2);
        } else {
            assert_eq!(stats["large"]["count"], 0, "{name}");
        }
    }
}

#[test]
fn a_rigid_grip_gives_the_stress_that_the_gauge_carries() {
    let desk = Desk::new();
    desk.take("decks/rigid-grip.inp");
    let deck = desk
        .read("rigid-grip.inp")
        .replace("*END STEP", "*NODE PRINT, NSET=X0, TOTALS=ONLY\nRF\n*END STEP");
    for flags in ["", "--gauge 0 4"] {
        desk.run(&deck, flags);
        let printed = desk.read("run/job.dat");
        // The force on the held end, whose section is 1.
        let carried = -printed.split_whitespace().nth_back(2).unwrap().parse::<f64>().unwrap();
        assert!(carried > 100.0);
        assert_near(desk.last("run")[1], carried, 1e-3);
    }
    desk.refuses("run deck.inp --gauge 1 5", "the gauge reaches into a grip");
}

#[test]
fn turning_moving_renumbering_and_rescaling_leave_the_curve() {
    let (desk, mut random) = (Desk::new(), uniform(10));
    let curve = |placing: &Placing, newton: f64| {
        let pull = placing.axis() * 0.011 * placing.scale;
        let loads: String =
            (1..=3).map(|i| format!("RIGHT, {i}, {i}, {:.12e}\n", pull[i - 1])).collect();
        // CalculiX needs forces that are not small, whatever their unit.
        let megapascal = newton / placing.scale.powi(2);
        let [young, yield_stress, hardening] =
            [200e3, 100.0, 10e3].map(|stress| stress * megapascal);
        let material = MATERIAL.replace(
            "200000, 0.3, 100, 10000",
            &format!("{young:.12e}, 0.3, {yield_stress:.12e}, {hardening:.12e}"),
        );
        let section = "*SOLID SECTION, ELSET=EALL, MATERIAL=@TDP_MISES\n*BOUNDARY\nLEFT, 1, 3\n";
        let steps = step(60, &format!("*BOUNDARY\n{loads}"));
        desk.run(&format!("{}{material}{section}{steps}", placing.bricks(&DOGBONE)), "");
        let about = desk.about("run");
        let [from, to] = [0, 1].map(|end| about["gauge"][end].as_f64().unwrap());
        assert_near((to - from) / placing.scale, 6.0, 1e-6);
        assert_near(about["section"].as_f64().unwrap() / placing.scale.powi(2), 0.5, 1e-7);
        let stress =
            desk.column("run/curve.csv", "stress").into_iter().map(|stress| stress / megapascal);
        let bands = desk.json("bands run --least-strain 1")["bands"].as_array().unwrap().len();
        (desk.column("run/curve.csv", "strain"), stress.collect::<Vec<_>>(), bands)
    };
    let (strain, stress, bands) = curve(&Placing::plain(), 1.0);
    assert!(bands > 0 && stress.windows(2).any(|pair| pair[1] < pair[0] - 5.0));
    for newton in [1.0, 1e6, 1e3, 1.0] {
        let placed = curve(&Placing::random(&mut random), newton);
        assert_eq!((placed.0.len(), placed.2), (60, bands));
        for row in 0..60 {
            assert_near(placed.0[row], strain[row], 2e-9);
            assert_near(placed.1[row], stress[row], 1e-3);
        }
    }
}

#[test]
fn forces_that_calculix_takes_for_zero_are_named() {
    let desk = Desk::new();
    let at_scale = |scale: f64| {
        let loads = format!("*BOUNDARY\nRIGHT, 1, 1, {:.3e}\n", 1e-3 * scale);
        let scaled = Placing { scale, ..Placing::plain() }.bricks(&BAR);
        bar_with(HELD, &step(1, &loads)).replace(&Placing::plain().bricks(&BAR), &scaled)
    };
    // Each element has the volume of a cube of this side, and yields at 100.
    assert!(!desk.run(&at_scale(0.1), "").contains("residual"));
    assert!(desk.run(&at_scale(1e-3), "").contains("under 1e-6 for zero, which is 1% of"));
    desk.write("deck.inp", at_scale(1e-4));
    desk.refuses("run deck.inp", "which is 100% of");
}

#[test]
fn every_kind_of_grip_loads_the_bar_to_forty() {
    let desk = Desk::new();
    let beyond = "*NODE\n100, 11, 0, 0.25\n101, 11, 0, 0.25\n";
    let tie = |node| format!("*EQUATION\n2\n{node}, 1, 1, 100, 1, -1\n");
    let coupled = |kind| {
        format!(
            "{HELD}{beyond}*SURFACE, NAME=END\n5, S2\n*COUPLING, REF NODE=100, SURFACE=END, CONSTRAINT NAME=C\n*{kind}\n1, 1\n"
        )
    };
    // Four springs of 2500 at an end are as stiff as the bar.
    let springs = |first: usize, x: f64, set: &str| {
        let spring = |(k, [y, z]): (usize, [f64; 2])| {
            let (node, far) = (first + k, 200 + first + k);
            format!(
                "*NODE, NSET={set}\n{far}, {x}, {y}, {z}\n*ELEMENT, TYPE=SPRINGA, ELSET={set}\n{far}, {node}, {far}\n"
            )
        };
        let all: String = [[-0.5, 0.0], [0.5, 0.0], [0.5, 0.5], [-0.5, 0.5]]
            .into_iter()
            .enumerate()
            .map(spring)
            .collect();
        format!("{all}*SPRING, ELSET={set}\n\n2500.\n*BOUNDARY\n{set}, 1, 3\n")
    };
    for (name, model, loads, stress) in [
        ("forces", HELD.into(), "*CLOAD\nRIGHT, 1, 5\n", 40.0),
        ("forces at the left", "RIGHT, 1, 1\n".into(), "*CLOAD\nLEFT, 1, -5\n", 40.0),
        ("pressure", HELD.into(), "*DLOAD\n5, P2, 40\n", -40.0),
        ("both ends", String::new(), "*BOUNDARY\nLEFT, 1, 1, -1e-3\nRIGHT, 1, 1, 1e-3\n", 40.0),
        (
            "equations",
            format!("{HELD}{beyond}{}", (21..=24).map(tie).collect::<String>()),
            "*CLOAD\n100, 1, 20\n",
            40.0,
        ),
        ("kinematic", coupled("KINEMATIC"), "*BOUNDARY\n100, 1, 1, 2e-3\n100, 2, 6\n", 40.0),
        ("distributing", coupled("DISTRIBUTING"), "*CLOAD\n100, 1, 20\n", 40.0),
        (
            "a soft machine",
            HELD.to_owned() + &springs(21, 20.0, "FAR"),
            "*BOUNDARY\nFAR, 1, 1, 4e-3\n",
            40.0,
        ),
        (
            "springs at both ends",
            springs(1, -10.0, "NEAR") + &springs(21, 20.0, "FAR"),
            "*BOUNDARY\nFAR, 1, 1, 6e-3\n",
            40.0,
        ),
        (
            "a cycle",
            format!("{HELD}*AMPLITUDE, NAME=A\n0, 0, 1, 1, 3, -1, 4, 0\n"),
            "*CLOAD, AMPLITUDE=A\nRIGHT, 1, 5\n",
            0.0,
        ),
    ] {
        let said = desk.run(&bar_with(&model, &step(4, loads)), "");
        assert!(
            said.contains("axis x, gauge x from 0 to 10, section 0.5, elastic slope 200000"),
            "{name}: {said}"
        );
        let [strain, found] = desk.last("run");
        assert_near(found, stress, 1e-2);
        assert_near(strain, stress / 200e3, 1e-7);
    }
    assert_eq!(desk.column("run/curve.csv", "stress")[2], -40.0);
}

#[test]
fn a_specimen_is_told_from_its_platen() {
    let desk = Desk::new();
    let corners = [10.0, 12.0].map(|x| {
        [[-1., -1.], [1., -1.], [1., 1.5], [-1., 1.5]].map(|[y, z]| format!("{x}, {y}, {z}"))
    });
    let nodes: String =
        (101..).zip(corners.concat()).map(|(id, at)| format!("{id}, {at}\n")).collect();
    let platen = format!(
        "{HELD}*NODE, NSET=PLATEN\n{nodes}*ELEMENT, TYPE=C3D8, ELSET=PLATEN\n100, 101, 102, 103, 104, 105, 106, 107, 108\n\
         *MATERIAL, NAME=CARBIDE\n*ELASTIC\n600000, 0.2\n*SOLID SECTION, ELSET=PLATEN, MATERIAL=CARBIDE\n\
         *SURFACE, NAME=END\n5, S2\n*SURFACE, NAME=FACE\n100, S1\n*SURFACE INTERACTION, NAME=I\n\
         *SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n20000\n*CONTACT PAIR, INTERACTION=I, TYPE=SURFACE TO SURFACE\nEND, FACE\n\
         *BOUNDARY\nPLATEN, 2, 3\n"
    );
    // The contact is as stiff as the bar.
    let said = desk.run(&bar_with(&platen, &step(2, "*BOUNDARY\nPLATEN, 1, 1, -4e-3\n")), "");
    assert!(said.contains("gauge x from 0 to 10, section 0.5,"), "{said}");
    assert_near(desk.last("run")[1], -40.0, 0.05);
}

#[test]
fn every_family_of_elements_is_measured() {
    let desk = Desk::new();
    // From x = 1 to 3 and y = 0 to 4, pulled along y to a strain of 2e-4.
    let nodes = "*NODE\n1,1,0\n2,3,0\n3,3,4\n4,1,4\n5,2,0\n6,3,2\n7,2,4\n8,1,2\n";
    let (solid, shell) = (
        "*SOLID SECTION, ELSET=E, MATERIAL=@TDP_MISES\n",
        "*SHELL SECTION, ELSET=E, MATERIAL=@TDP_MISES\n0.25\n",
    );
    let (thin, ring) = (format!("{solid}0.25\n*BOUNDARY\n1,1,1\n"), 8.0 * std::f64::consts::PI);
    let flat = format!("{shell}*BOUNDARY\n1,1,1\n1,3,3\n2,3,3\n4,3,3\n");
    let beam = "*BEAM SECTION, ELSET=E, MATERIAL=@TDP_MISES, SECTION=RECT\n0.5, 0.2\n1,0,0\n*BOUNDARY\n1,1,1\n1,3,6\n";
    let (linear, quadratic) = ([&[1, 2][..], &[3, 4]], [&[1, 2, 5][..], &[3, 4, 7]]);
    for (kind, elements, cards, [held, pulled], section, stress) in [
        ("CPS3", "1,1,2,3\n2,1,3,4", &*thin, linear, 0.5, 40.0),
        ("CPS8R", "1,1,2,3,4,5,6,7,8", &thin, quadratic, 0.5, 40.0),
        ("CPE4", "1,1,2,3,4", &thin, linear, 0.5, 40.0 / 0.91),
        ("CAX8", "1,1,2,3,4,5,6,7,8", solid, quadratic, ring, 40.0),
        ("S4", "1,1,2,3,4", &flat, linear, 0.5, 40.0),
        ("S8", "1,1,2,3,4,5,6,7,8", &flat, quadratic, 0.5, 40.0),
        ("B31", "1,1,4", beam, [&[1], &[4]], 0.1, 40.0),
    ] {
        let ends = |nodes: &[i32], by| {
            nodes.iter().map(|node| format!("{node},2,2,{by}\n")).collect::<String>()
        };
        let loads =
            format!("*BOUNDARY\n{}{}*RESTART, WRITE\n", ends(held, 0.0), ends(pulled, 4e-4));
        let model = format!("{nodes}*ELEMENT, TYPE={kind}, ELSET=E\n{elements}\n{MATERIAL}{cards}");
        let said = desk.run(&(model + &step(1, &loads)), "");
        assert!(said.contains("axis y, gauge y from 0 to 4"), "{kind}: {said}");
        assert_eq!(said.contains("as in plane strain"), kind == "CPE4", "{kind}: {said}");
        assert_near(desk.about("run")["section"].clone(), section, 1e-5);

        // A restart file holds these elements as solids.
        desk.write(
            "more.inp",
            format!("*RESTART, READ\n{}", step(2, &format!("*BOUNDARY\n{}", ends(pulled, 8e-4)))),
        );
        let restart = "run more.inp --restart run --out more --overwrite --report";
        if kind == "CAX8" {
            desk.refuses(restart, "cannot restart an axisymmetric model");
            continue;
        }
        let said = desk.ok(restart);
        assert_eq!(desk.column("more/curve.csv", "stress").len(), 3, "{kind}: {said}");
        assert_near(desk.last("more")[0], 2e-4, 1e-8);
        assert_near(desk.last("more")[1], stress, 0.02);
        assert_eq!(desk.json("stats more")["large"]["count"], 0, "{kind}");
    }
}

/// Two rows of `kind` along y, from the axis to each station's x, on a plane of symmetry at y = 0.
fn half(kind: &str, stations: &[(f64, f64)], loads: &str) -> String {
    let mut text = String::from("*NODE\n");
    for (i, (y, width)) in stations.iter().enumerate() {
        text.extend(
            (0..3).map(|k| format!("{}, {}, {y}\n", 3 * i + k + 1, width * k as f64 / 2.0)),
        );
    }
    text += &format!("*ELEMENT, TYPE={kind}, ELSET=E\n");
    for first in (1..3 * stations.len() - 3).filter(|first| first % 3 != 0) {
        text += &format!("{first}, {first}, {}, {}, {}\n", first + 1, first + 4, first + 3);
    }
    let last = 3 * stations.len();
    format!(
        "{text}*NSET, NSET=TOP, GENERATE\n{}, {last}\n*NSET, NSET=AXIS, GENERATE\n1, {}, 3\n\
         {MATERIAL}*SOLID SECTION, ELSET=E, MATERIAL=@TDP_MISES\n1\n\
         *BOUNDARY\nAXIS, 1, 1\n1, 2, 2\n2, 2, 2\n3, 2, 2\n{}",
        last - 2,
        last - 2,
        step(1, loads)
    )
}

#[test]
fn the_shear_at_the_one_shoulder_of_half_a_specimen_does_not_tilt_the_axis() {
    let desk = Desk::new();
    let stations = [(0., 3.), (3., 3.), (6., 3.), (7.5, 3.6), (9., 6.), (12., 6.), (15., 6.)];
    for (kind, section) in [("CAX4", 9.0 * std::f64::consts::PI), ("CPS4", 3.0)] {
        let said = desk.run(&half(kind, &stations, "*DLOAD\n16, P3, -10\n17, P3, -10\n"), "");
        assert!(said.contains("axis y, gauge y from 0 to 6"), "{kind}: {said}");
        assert_near(desk.about("run")["section"].clone(), section, 1e-4);
        assert_near(desk.last("run")[1], if kind == "CAX4" { 40.0 } else { 20.0 }, 0.02);
    }
    // The line of the bands runs through the gauge, not through the middle of the head.
    assert_near(desk.json("bands run")["line"].clone(), 1.5, 1e-9);
    // A tapered pillar has no parallel length.
    let pillar = [0.0, 1.0, 2.0, 3.0, 4.0, 4.5, 5.0].map(|y| (y, 1.0 - 0.035 * y));
    let said = desk.run(&half("CAX4", &pillar, "*BOUNDARY\nTOP, 2, 2, -1e-3\n"), "");
    assert!(said.contains("axis y, gauge y from 0 to 5") && said.contains("varies"), "{said}");
}

#[test]
fn neither_heat_nor_a_slight_side_load_is_a_drop() {
    let desk = Desk::new();
    let model = format!(
        "{HELD}*NSET, NSET=ALL, GENERATE\n1, 24\n*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 0\n"
    );
    // To 150 in steps of 3, with a first burst from 147.
    let pull = step(50, "*CLOAD\nRIGHT, 1, 18.75\n");
    let heat = step(4, "*TEMPERATURE\nALL, 100\n");
    let hot = bar_with(&model, &(heat + &pull)).replace("*DEPVAR", "*EXPANSION\n1e-5\n*DEPVAR");
    let said = desk.run(&hot, "");
    assert!(said.contains("slope 200000") && said.contains("includes thermal"), "{said}");
    assert_near(desk.last("run")[0], 1e-3 + 150.0 / 200e3 + 50.0 / 10e3, 1e-8);
    let stats = desk.json("stats run");
    assert_eq!((&stats["large"]["count"], &stats["yield_stress"]), (&1.into(), &147.0.into()));

    let squeeze = step(4, "*DLOAD\nEALL, P3, 10\nEALL, P5, 10\n");
    let said = desk.run(&bar_with(HELD, &(squeeze + &step(2, "*CLOAD\nRIGHT, 1, 10\n"))), "");
    assert!(said.contains("step 1 loads the gauge a little"), "{said}");
    assert_near(desk.last("run")[1], 80.0, 1e-4);
    assert_eq!(desk.json("stats run")["large"]["count"], 0);
}

#[test]
fn flags_overrule_what_is_found() {
    let desk = Desk::new();
    let deck = bar_with(HELD, &step(60, "*BOUNDARY\nRIGHT, 1, 1, 9.6e-3\n"));
    let said = desk.run(&deck, "--axis -1,0,0 --gauge 2.5 7 --section 0.25");
    assert!(
        said.contains("axis x, gauge x from 2.5 to 7, section 0.25, elastic slope 400000"),
        "{said}"
    );
    assert_near(desk.last("run")[1], 2.0 * saw_tooth(60, 1.6e-5)[59].0, 1e-3);
    assert_eq!(desk.json("stats run")["large"]["count"], 1);
    desk.refuses("run deck.inp --axis y", "can give no true curve");
    desk.refuses("run deck.inp --gauge 4 11", "it must rise, within 0 to 10");
    desk.refuses("run deck.inp --axis 0,0,0", "not all 0");
}

#[test]
fn thinned_output_gives_the_whole_curve_or_no_statistics() {
    let desk = Desk::new();
    let deck =
        bar_with(HELD, &step(100, "*BOUNDARY\nRIGHT, 1, 1, 8e-3\n*NODE FILE, FREQUENCY=25\nU\n"));
    assert!(desk.run(&deck, "").contains("--keep-frequency"));
    assert_near(desk.json("stats run")["yield_stress"].clone(), 147.2, 1e-3);
    assert!(desk.run(&deck, "--keep-frequency --report").contains("No statistics"));
    assert_eq!(desk.column("run/curve.csv", "increment"), [25.0, 50.0, 75.0, 100.0]);
    desk.refuses("stats run", "skips 96 of 100 increments");

    // A time point still ends an increment.
    desk.take("decks/time-points.inp");
    desk.run(&desk.read("time-points.inp").replace(",GENERATE\n0,250,25", "\n10.5, 100"), "");
    let times = desk.column("run/curve.csv", "time");
    assert!(times.contains(&10.5) && times.windows(2).all(|pair| pair[1] - pair[0] < 1.001));
}

#[test]
fn bursts_in_compression_count() {
    let desk = Desk::new();
    desk.take("decks/cyclic.inp");
    desk.ok("run cyclic.inp --out run");
    // The closed form of the three legs, as in the tests of `tdp stats`.
    assert_eq!(desk.json("stats run")["large"]["count"], 4 + 7 + 6);
}

#[test]
fn a_coarse_mesh_is_named_beside_the_exponent() {
    let desk = Desk::new();
    let note = "at h/L = 10%, is too coarse for the exponent";
    desk.take("decks/control-bar.inp");
    assert!(desk.ok("run control-bar.inp --out run --report").contains(note));
    assert!(
        desk.read("run/summary.txt").contains(note)
            && desk.read("run/report/index.html").contains(note)
    );
    desk.take("cf27cac/restart-first");
    assert!(desk.ok("stats restart-first").contains("too coarse for the exponent"));

    let stations: Vec<_> = (0..=210).map(|i| (f64::from(i), 1.0)).collect();
    let fine = bar_with(HELD, &step(2, "*BOUNDARY\nRIGHT, 1, 1, 0.01\n"));
    let fine = fine.replace(&Placing::plain().bricks(&BAR), &Placing::plain().bricks(&stations));
    assert!(!desk.run(&fine, "").contains("coarse"));
}
