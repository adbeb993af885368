//! Curves as they are measured: with slack, noise, slow drops, a coarse extensometer and a break.

use super::table;
use crate::support::*;
use serde_json::Value;

type Rows = Vec<(f64, f64)>;

struct Test {
    young: f64,
    yield_stress: f64,
    hardening: f64,
    /// The rows up to the yield stress.
    elastic: u32,
    drops: Vec<f64>,
    /// The rows that a drop takes.
    over: u32,
}

impl Test {
    /// Smooth flow to 0.5% plastic strain, and for 40 rows after each drop has been regained.
    fn rows(&self) -> Rows {
        let (step, mut rows) =
            (self.yield_stress / self.young / f64::from(self.elastic), vec![(0.0, 0.0)]);
        let mut go = |count: u32, strain: f64, stress: f64| {
            let (from, count) = (rows[rows.len() - 1], f64::from(count));
            let at = |i: u32| {
                (from.0 + strain * f64::from(i) / count, from.1 + stress * f64::from(i) / count)
            };
            rows.extend((1..=count as u32).map(at));
        };
        go(self.elastic, self.yield_stress / self.young, self.yield_stress);
        go(
            (0.005 / step) as u32,
            0.005 + 0.005 * self.hardening / self.young,
            0.005 * self.hardening,
        );
        for &drop in &self.drops {
            go(self.over, step * f64::from(self.over), -drop);
            go((drop / self.young / step) as u32 + 1, drop / self.young, drop);
            go(40, 40.0 * step, 40.0 * step * self.hardening);
        }
        rows
    }
}

fn usual(drops: &[f64], over: u32) -> Test {
    Test {
        young: 70e3,
        yield_stress: 210.0,
        hardening: 1e3,
        elastic: 200,
        drops: drops.into(),
        over,
    }
}

fn stats(rows: Rows, flags: &str) -> Value {
    let desk = Desk::new();
    desk.write("curve.csv", table(rows));
    desk.json(&format!("stats curve.csv {flags}"))
}

fn broken(mut rows: Rows) -> Rows {
    let (strain, stress) = rows[rows.len() - 1];
    rows.extend([0.6, 0.1, -0.1, 0.05, 0.0, 0.0].map(|share| (strain + 1e-3, share * stress)));
    rows
}

#[test]
fn any_metal_is_read_through_its_slack_noise_steps_and_break() {
    for seed in 0..60 {
        let mut random = uniform(seed);
        let mut between = |low: f64, high: f64| low * (high / low).powf(random());
        let young = between(45e3, 210e3);
        let yield_stress = young * between(8e-4, 6e-3);
        let count = if seed % 4 == 0 { 0 } else { between(3.0, 40.0) as usize };
        let drops: Vec<f64> = (0..count).map(|_| yield_stress * between(0.03, 0.07)).collect();
        let (elastic, over) = (between(150.0, 2000.0) as u32, between(1.0, 30.0) as u32);
        let test = Test {
            young,
            yield_stress,
            hardening: young * between(2e-3, 2e-2),
            elastic,
            drops,
            over,
        };
        let (noise, step) =
            (yield_stress * between(1e-5, 1e-3), yield_stress / young / between(30.0, 3e3));
        let (slack, offset) = (yield_stress / young * between(0.01, 2.0), between(1e-4, 1e-1));

        // The grips bed in up to a tenth of the yield stress.
        let toe = |stress: f64| slack * (1.0 - 10.0 * stress / yield_stress).max(0.0).powi(4);
        let mut rows: Rows = (0..50).map(|i| (-slack * (2.0 - f64::from(i) / 50.0), 0.0)).collect();
        rows.extend(test.rows().into_iter().map(|(strain, stress)| (strain - toe(stress), stress)));
        let mut normal =
            || (-2.0 * random().ln()).sqrt() * (std::f64::consts::TAU * random()).cos();
        let read = |(strain, stress): (f64, f64)| {
            (((strain + offset) / step).round() * step, stress + noise * normal())
        };
        let found = stats(broken(rows).into_iter().map(read).collect(), "");

        assert!(
            found["kind"] == "measured" && found["rows_after_break"] == 6,
            "seed {seed}: {found}"
        );
        assert!(
            found["serrations"] == count && found["small"]["count"] == 0,
            "seed {seed}: {found}"
        );
        assert_near(found["young"].clone(), young, 0.02 * young);
        let proof = yield_stress + 0.002 * test.hardening;
        assert_near(found["proof_stress"].clone(), proof, 4.0 * noise + 1e-3 * proof);
        for (listed, &drop) in found["large_drops"].as_array().unwrap().iter().zip(&test.drops) {
            assert_near(listed["size"].clone(), drop, 7.0 * noise);
        }
    }
}

#[test]
fn a_fall_over_many_rows_is_one_drop_in_the_table() {
    let desk = Desk::new();
    let rows = usual(&[10.5, 12.0, 9.0], 5).rows();
    desk.write("curve.csv", table(rows.clone()));
    let (stats, listed) = (desk.json("stats curve.csv"), desk.ok("stats curve.csv --csv"));
    // 200 elastic rows and 333 of flow follow the first.
    assert!(
        listed.starts_with("row,strain,stress,size,rows\n534,0.00807143,215,10.5,5\n"),
        "{listed}"
    );
    assert_eq!(listed.lines().count(), 4);
    assert_near(stats["onset_strain"].clone(), 0.008 + 5.0 / 70e3, 1e-12);
    assert_near(stats["proof_stress"].clone(), 212.0, 1e-9);
    assert_near(stats["greatest_stress"].clone(), rows[rows.len() - 1].1, 1e-9);
    assert!(desk.json("stats curve.csv --kind simulated")["large"]["count"].as_u64() > Some(15));

    let compressed =
        self::stats(rows.iter().map(|&(strain, stress)| (-strain, -stress)).collect(), "");
    assert_eq!(compressed["large_drops"], stats["large_drops"]);
}

#[test]
fn a_fall_that_falters_is_one_large_drop() {
    let mut rows = usual(&[20.0, 20.0, 20.0], 10).rows();
    rows[539].1 += 3.0;
    let found = stats(rows, "");
    assert!(found["serrations"] == 3 && found["small"]["count"] == 0, "{found}");
    assert_near(found["large"]["mean"].clone(), 20.0, 1e-9);
}

#[test]
fn a_smooth_curve_has_no_drop_whatever_its_noise_or_its_neck() {
    let smooth = usual(&[], 1).rows();
    let neck = (1..300).map(|i| (0.0081 + 1e-5 * f64::from(i), 215.0 - 1e-3 * f64::from(i * i)));
    let necked: Rows = smooth.iter().copied().chain(neck).collect();
    let with = |change: &dyn Fn(f64, f64) -> f64| -> Rows {
        let each = necked
            .iter()
            .zip(0..)
            .map(|(&(strain, stress), row)| (strain, change(stress, f64::from(row))));
        each.collect()
    };
    let hum = with(&|stress, row| stress + 0.5 * (0.7 * row).sin());
    let flicker = with(&|stress, row| 0.8 * (stress / 0.8 + 0.3 * (row * row).sin()).round());
    for rows in
        [smooth.clone(), broken(smooth), broken(necked.clone()), necked.clone(), hum, flicker]
    {
        let found = stats(rows, "");
        assert!(found["large"]["count"] == 0 && found["small"]["count"] == 0, "{found}");
        assert_near(found["proof_stress"].clone(), 212.0, 1.0);
    }
}

#[test]
fn an_unloading_or_a_second_test_is_no_drop() {
    let rows = usual(&[10.0, 10.0, 10.0], 3).rows();
    let (strain, stress) = rows[400];
    let back = (-100..=100)
        .map(|i: i32| f64::from(100 - i.abs()))
        .map(|by| (strain - by / 70e3, stress - by));
    let unloaded = rows[..400].iter().copied().chain(back).chain(rows[401..].to_vec()).collect();
    for (rows, warning) in
        [(unloaded, "unloadings"), ([broken(rows.clone()), broken(rows)].concat(), "another test")]
    {
        let found = stats(rows, "");
        assert!(
            found["serrations"] == 3 && found["warnings"].to_string().contains(warning),
            "{found}"
        );
    }
}

#[test]
fn a_simulated_curve_keeps_its_definition_through_a_break_or_strong_hardening() {
    let desk = Desk::new();
    desk.write("curve.csv", curve_with(&[9.0, 0.0, 0.0, 0.0, 0.0].repeat(25), 1.0) + "0.00175,0\n");
    let found = desk.json("stats curve.csv");
    assert!(found["kind"] == "simulated" && found["large"]["count"] == 25, "{found}");
    assert_near(found["large"]["mean"].clone(), 9.0, 1e-6);

    // The yield stress is a seventh of the greatest, and no drop is under 0.05.
    let small = (0..3000).map(|i| {
        (20f64.sqrt() - (20f64.sqrt() - 0.4f64.sqrt()) * (f64::from(i * 7 % 3000) + 0.5) / 3000.0)
            .powi(-2)
    });
    let drops: Vec<f64> =
        small.zip(0..).flat_map(|(size, i)| [size, if i % 3 == 0 { 10.3 } else { 0.0 }]).collect();
    desk.write("curve.csv", curve_with(&drops, 1.0));
    let found = desk.json("stats curve.csv --cut 2.5");
    assert_near(found["young"].clone(), 200e3, 1.0);
    assert_near(found["small"]["alpha"].clone(), 1.5, 0.02);
}

#[test]
fn the_report_draws_what_was_read() {
    let desk = Desk::new();
    let slack = (0..20).map(|i| (-1e-3 + 5e-5 * f64::from(i), 0.0));
    desk.write("curve.csv", table(slack.chain(broken(usual(&[10.0, 12.0, 14.0], 5).rows()))));
    desk.ok("report curve.csv --out report");
    let labels = ["large drops", "proof stress", "greatest", "first serration", "break"];
    assert!(labels.iter().all(|label| desk.read("report/reading.svg").contains(label)));
    assert!(
        ["slope 70000", "slack"]
            .iter()
            .all(|label| desk.read("report/reading-start.svg").contains(label))
    );
    assert_eq!(desk.read("report/reading-drops.svg").matches("<circle").count(), 6);
    assert_eq!(desk.column("report/drops.csv", "size"), [10.0, 12.0, 14.0]);
    assert!(desk.browse("report/index.html").contains("<td>14</td><td>5</td>"));
}
