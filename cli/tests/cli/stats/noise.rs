//! What is told from a drop: printed digits, a solver's tolerance, a sensor, and a slope beside E.

use super::table;
use crate::support::*;

#[test]
fn noise_is_never_a_drop() {
    let (desk, mut random) = (Desk::new(), uniform(5));
    let mut table = |row: &mut dyn FnMut(f64, f64) -> String| {
        "strain,stress\n".to_owned()
            + &(1..3000)
                .map(|i| row(2.1937e-6 * f64::from(i), random() + random() - 1.0))
                .collect::<String>()
    };
    desk.write("rounded.csv", table(&mut |e, _| format!("{e:.7},{:.7}\n", 200e3 * e)));
    desk.write("four-digits.csv", table(&mut |e, _| format!("{e:.3e},{:.3e}\n", 200e3 * e)));
    desk.write(
        "tolerance.csv",
        table(&mut |e, noise| format!("{e:.15},{:.12}\n", 200e3 * e * (1.0 + 1e-6 * noise))),
    );
    desk.write(
        "sensor.csv",
        table(&mut |e, noise| format!("{e:.15},{:.12}\n", 200e3 * e + 0.3 * noise)),
    );
    for file in ["rounded.csv", "four-digits.csv", "tolerance.csv", "sensor.csv"] {
        for flags in ["", "--young 200000", "--young 200000 --xmin 1e-5 --cut 0.01"] {
            let stats = desk.json(&format!("stats {file} {flags}"));
            assert!(
                stats["small"]["count"] == 0
                    && stats["large"]["count"] == 0
                    && stats["large"]["mean"].is_null(),
                "{file} {flags}: {stats}"
            );
        }
    }
}

#[test]
fn the_noise_of_printing_is_one_last_digit_and_a_drop_above_it_is_found() {
    let desk = Desk::new();
    // Strains on an even grid are exact. Others add E times their last digit.
    for (step, noise) in [(5e-7, 0.01), (5.37e-7, 0.01 + 200e3 * 1e-7)] {
        let row = |i: i32| {
            let strain = step * f64::from(i);
            format!("{strain:.7},{:.2}\n", 200e3 * strain - if i > 400 { 0.13 } else { 0.0 })
        };
        desk.write("curve.csv", (0..600).map(row).collect::<String>());
        let stats = desk.json("stats curve.csv --young 200000");
        assert_near(stats["noise"].clone(), 1.02 * noise, 0.02 * noise);
        assert_near(stats["small"]["xmin"].clone(), 1.12 * noise, 0.03 * noise);
        assert!(stats["large"]["count"] == 1 && stats["small"]["count"] == 0, "{stats}");
    }
}

#[test]
fn a_solvers_noise_is_four_times_what_it_shows_within_bounds() {
    // The stress reaches 200, so the bounds are 2e-8 and 2e-3.
    let desk = Desk::new();
    for (rise, noise) in [(0.0, 2e-8), (1e-5, 4e-5), (0.1, 2e-3)] {
        for sign in [1.0, -1.0] {
            let row = |i: i32| {
                let stress = f64::from(i) + if i > 150 { rise } else { 0.0 };
                (0.01 + sign * 5e-6 * f64::from(i), sign * stress)
            };
            desk.write("curve.csv", table((0..=200).map(row)));
            assert_near(desk.json("stats curve.csv")["noise"].clone(), noise, 0.01 * noise);
        }
    }
}

#[test]
fn a_sensors_noise_is_the_range_of_its_readings() {
    let (desk, mut random) = (Desk::new(), uniform(11));
    let mut normal = || (-2.0 * random().ln()).sqrt() * (std::f64::consts::TAU * random()).cos();
    let rows = (0..4000).map(|i| (5e-7 * f64::from(i), 0.1 * f64::from(i) + 0.2 * normal()));
    desk.write("curve.csv", table(rows));
    // The greatest of n normal readings is near √(2 ln n) deviations.
    let range = 2.0 * 0.2 * (2.0 * 4000f64.ln()).sqrt();
    assert_near(desk.json("stats curve.csv")["noise"].clone(), range, 0.2);
    // Row by row, a drop is the difference of two readings, and five deviations of that are noise.
    let in_rows = desk.json("stats curve.csv --kind simulated");
    assert_near(in_rows["noise"].clone(), 5.0 * 0.2 * 2f64.sqrt(), 0.1);
}

#[test]
fn a_slope_beside_e_is_noise_even_over_a_run_up() {
    let desk = Desk::new();
    // A run-up of 100 steps, 100 steps of 5e-6, and a last one as long as the run-up.
    let stats = |lost_in_run_up: f64, last: i32| {
        let row = |i: i32| (5e-6 * f64::from(i), 0.995 * f64::from(i) - lost_in_run_up);
        desk.write(
            "curve.csv",
            table([(0.0, 0.0)].into_iter().chain((100..200).chain([last]).map(row))),
        );
        desk.json("stats curve.csv --young 200000")
    };
    let elastic = stats(0.0, 200);
    assert_near(elastic["noise"].clone(), 2.0 * 1000.0 * 5e-6, 1e-6);
    assert!(elastic["large"]["count"] == 0 && elastic["small"]["count"] == 0, "{elastic}");
    assert_eq!(stats(2.0, 200)["large"]["count"], 1);
    assert_eq!(stats(0.0, 300)["large"]["count"], 1);
}

#[test]
fn a_bound_below_the_noise_is_obeyed_with_a_warning() {
    let desk = Desk::new();
    // Two decimals give a noise of 0.01, and each tenth row loses that much.
    let row = |i: i32| {
        let lost = 0.01 * f64::from((i - 100).max(0) / 10) + if i > 195 { 5.0 } else { 0.0 };
        format!("{:.6},{:.2}\n", 5e-6 * f64::from(i), f64::from(i) - lost)
    };
    desk.write("curve.csv", (0..200).map(row).collect::<String>());
    for (xmin, count) in [(0.005, 9), (0.02, 0)] {
        let stats = desk.json(&format!("stats curve.csv --xmin {xmin} --cut 1"));
        assert_eq!(stats["small"]["count"], count);
        assert_eq!(stats["warnings"].to_string().contains("below the curve's noise"), count > 0);
    }
}
