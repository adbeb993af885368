//! The logarithmic strain through the native entry.

use crate::model::*;
use crate::support::*;

fn cube(entry: &str, threshold: f64, steps: &str) -> String {
    let material = material(entry, &[constants(0, threshold), vec![31.0]].concat());
    format!("{}{material}*SOLID SECTION, ELSET=EALL, MATERIAL={entry}\n{steps}", row("C3D8", 1))
}

fn pull(parameter: &str) -> String {
    format!(
        "*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\n*STEP{parameter}\n*STATIC, DIRECT\n0.02, 1\n{CONTROLS}*BOUNDARY\nX1, 1, 1, 0.5\n{PRINT}"
    )
}

#[test]
fn a_pull_of_one_half_follows_the_closed_form() {
    for threshold in [0.0, 2e-4] {
        let job = Job::run(&cube(NATIVE, threshold, &pull(", NLGEOM")));
        let stresses = job.history("stresses", 0);
        assert_eq!(stresses.len(), 50);
        for (i, cauchy) in (1..).zip(stresses) {
            let kirchhoff = (100.0 + 10e3 * (0.01 * f64::from(i)).ln_1p()) / 1.05;
            assert_near(cauchy * (0.4 * kirchhoff / 200e3).exp() / kirchhoff, 1.0, 2e-6);
        }
    }
}

#[test]
fn a_whole_turn_in_steps_only_turns_the_stress() {
    // The nodes of `row`, sheared and stretched, and then turned by a third each step.
    let corners =
        [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
    let step = |turns: i32| {
        let (sine, cosine) = (f64::from(turns) * std::f64::consts::TAU / 3.0).sin_cos();
        let lines =
            (1..).zip(corners.map(|corner| corner.map(f64::from))).map(|(node, [x, y, _])| {
                let (a, b) = (1.25 * x + 0.2 * y, 0.8 * y);
                let [u, v] = [cosine * a - sine * b - x, sine * a + cosine * b - y];
                format!("{node}, 1, 1, {u:.12e}\n{node}, 2, 2, {v:.12e}\n{node}, 3, 3\n")
            });
        format!(
            "*STEP, NLGEOM\n*STATIC, DIRECT\n1, 1\n{CONTROLS}*BOUNDARY\n{}{PRINT}",
            lines.collect::<String>()
        )
    };
    let job = Job::run(&cube(NATIVE, 2e-4, &(0..4).map(step).collect::<String>()));
    let (stresses, p) = (job.frames("stresses"), job.history("equivalent", 0));
    assert!(p[0] > 0.2 && p.iter().all(|&later| later == p[0]), "{p:?}");
    assert_all_near(&stresses[3][0], &stresses[0][0], 1e-2);
    let [xx, yy, _, xy, ..] = stresses[0][0][..] else { panic!() };
    assert_near(stresses[1][0][0], 0.25 * xx + 0.75 * yy + 0.75f64.sqrt() * xy, 1e-2);
}

#[test]
fn a_step_without_nlgeom_and_the_abaqus_entries_are_refused() {
    for (entry, parameter, reason) in
        [(NATIVE, "", "needs NLGEOM"), (ABAQUS, ", NLGEOM", "use @TDP_MISES")]
    {
        let job = Job::attempt(&cube(entry, 0.0, &pull(parameter)), None);
        assert!(job.log.contains(reason) && !job.file("dat").contains("stresses"), "{}", job.log);
    }
}

#[test]
fn a_step_may_begin_by_moving_a_face_through_its_element() {
    let steps = format!("*STEP, NLGEOM\n*STATIC\n1, 1\n*BOUNDARY\nX0, 1, 1, 2\nX0, 2, 3\n{PRINT}");
    assert_all_near(
        &Job::run(&cube(NATIVE, 0.0, &steps)).frames("stresses")[0][0],
        &[0.0; 6],
        1e-6,
    );
}

#[test]
fn a_preset_plastic_strain_does_not_hide_a_missing_nlgeom() {
    let points: String =
        (1..=8).map(|point| format!("1, {point}, 1e-4, -1e-4, 0, 0, 0, 0\n")).collect();
    let steps = format!("*INITIAL CONDITIONS, TYPE=PLASTIC STRAIN\n{points}{}", pull(""));
    assert!(Job::attempt(&cube(NATIVE, 0.0, &steps), None).log.contains("needs NLGEOM"));
}

#[test]
fn modes_have_their_elastic_stresses() {
    for density in [7800.0, 7.8e-9] {
        let steps = format!("*BOUNDARY\nX0, 1, 3\nY0, 3, 3\n*STEP\n*FREQUENCY\n2\n{PRINT}");
        let deck =
            cube(NATIVE, 0.0, &steps).replace("*SOLID", &format!("*DENSITY\n{density:e}\n*SOLID"));
        let small = deck.replace("3.1e1", "0");
        let [found, expected] = [deck, small].map(|deck| Job::run(&deck).all("stresses"));
        assert!(found == expected && found.iter().any(|stress| stress.abs() > 1.0));
    }
}
