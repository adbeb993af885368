//! A burst counts whichever way the bar is loaded, and unloading is no burst.

use super::table;
use crate::support::*;

/// From rest through each strain in turn, in about as many steps of the size beside it as fit.
fn path(legs: &[(f64, f64)]) -> Vec<f64> {
    let mut strains = vec![0.0];
    for &(to, step) in legs {
        let from: f64 = strains[strains.len() - 1];
        let count = ((to - from).abs() / step).round();
        strains.extend((1..=count as u32).map(|n| from + (to - from) * f64::from(n) / count));
    }
    strains
}

/// The paper's section 3.1 for a bar under any history of strain.
struct Bar {
    rows: Vec<(f64, f64)>,
    /// The row before each burst, and E times its plastic strain.
    bursts: Vec<(usize, f64)>,
}

impl Bar {
    fn new(legs: &[(f64, f64)]) -> Self {
        let (mut p, mut plastic, mut bar) = (0.0, 0.0, Self { rows: vec![], bursts: vec![] });
        for strain in path(legs) {
            let trial: f64 = 200e3 * (strain - plastic);
            let excess = trial.abs() - 100.0 - 10e3 * p;
            if excess >= (3.0 * 200e3 / 2.6 + 10e3) * 2e-4 {
                p += excess / 210e3;
                plastic += excess.copysign(trial) / 210e3;
                bar.bursts.push((bar.rows.len() - 1, 200e3 * excess / 210e3));
            }
            bar.rows.push((strain, 200e3 * (strain - plastic)));
        }
        bar
    }

    #[track_caller]
    fn check(&self, stats: &serde_json::Value) {
        let count = self.bursts.len();
        assert!(stats["large"]["count"] == count && stats["serrations"] == count, "{stats}");
        let mean = self.bursts.iter().map(|burst| burst.1).sum::<f64>() / count as f64;
        assert_near(stats["large"]["mean"].clone(), mean, 1e-6);
        assert_near(stats["yield_stress"].clone(), self.rows[self.bursts[0].0].1.abs(), 1e-9);
        assert_near(stats["young"].clone(), 200e3, 1e-6);
        assert_near(stats["noise"].clone(), 0.0, 1e-6);
        assert!(stats["small"]["count"] == 0 && stats["warnings"][0].is_null(), "{stats}");
    }
}

fn stats(rows: impl IntoIterator<Item = (f64, f64)>, flags: &str) -> serde_json::Value {
    let desk = Desk::new();
    desk.write("curve.csv", table(rows));
    desk.json(&format!("stats curve.csv {flags}"))
}

#[test]
fn every_burst_counts_from_either_side_and_about_any_mean() {
    let histories: [&[f64]; 5] = [
        &[1.5, -1.5, 1.5],
        &[4.5, 1.5, 4.5, 1.5],
        &[1.5, -6.0, -3.0, -6.0],
        &[0.3, -0.45, 0.6, -3.0],
        &[1.5, 1.2, 3.0, 2.4, 3.6],
    ];
    for (history, sign) in histories.into_iter().flat_map(|h| [(h, 1e-3), (h, -1e-3)]) {
        let bar = Bar::new(&history.iter().map(|to| (sign * to, 7.5e-6)).collect::<Vec<_>>());
        bar.check(&stats(bar.rows.clone(), ""));
        // The strain's zero may be anywhere.
        bar.check(&stats(bar.rows.iter().map(|&(strain, stress)| (strain + 0.02, stress)), ""));
    }
}

#[test]
fn a_record_may_start_under_load() {
    let mut bar = Bar::new(&[(6e-4, 5e-6), (-2e-3, 5e-6), (2e-3, 5e-6)]);
    bar.rows.drain(..120);
    bar.bursts.iter_mut().for_each(|burst| burst.0 -= 120);
    bar.check(&stats(bar.rows.clone(), ""));
}

#[test]
fn the_cycles_of_a_point_are_those_of_the_bar() {
    let (desk, step) = (Desk::new(), 7.5e-6);
    desk.ok("point cyclic --cycles 1 --final-strain 1.5e-3 --increment 7.5e-6 --out p");
    let bar = Bar::new(&[(1.5e-3, step), (-1.5e-3, step), (1.5e-3, step)]);
    assert_eq!(bar.bursts.len(), 4 + 7 + 6);
    bar.check(&desk.json("stats p"));
}

#[test]
fn a_burst_counts_before_the_stress_has_changed_sides() {
    // As under kinematic hardening: 20 is lost at 100, and again on the way back at 30.
    let rows = path(&[(6e-4, 5e-6), (-6e-4, 5e-6)]).into_iter().enumerate().map(|(row, strain)| {
        (strain, 200e3 * strain - if (101..=190).contains(&row) { 20.0 } else { 0.0 })
    });
    let stats = stats(rows, "");
    assert!(stats["large"]["count"] == 2 && stats["serrations"] == 2, "{stats}");
}

#[test]
fn elastic_cycles_have_no_drop_whatever_their_steps() {
    for legs in [
        [(6e-4, 1e-6), (-6e-4, 4e-6), (6e-4, 1e-6)],
        [(6e-4, 4e-6), (-6e-4, 1e-6), (6e-4, 6e-4)],
        [(6e-4, 1e-6), (1e-4, 5e-4), (6e-4, 3e-6)],
    ] {
        // A gauge's slope is never quite E.
        for (sign, slope) in [(1.0, 199e3), (-1.0, 201e3), (1.0, 194e3)] {
            let rows = path(&legs).into_iter().map(|strain| (sign * strain, sign * slope * strain));
            let stats = stats(rows, "--young 200000");
            assert!(stats["large"]["count"] == 0 && stats["small"]["count"] == 0, "{stats}");
        }
    }
}

#[test]
fn bursts_in_coarse_steps_still_count() {
    for coarse in [4e-6, 2e-5] {
        let bar = Bar::new(&[(2e-3, 1e-6), (-1e-3, coarse)]);
        assert_eq!(stats(bar.rows, "--young 200100")["large"]["count"], bar.bursts.len());
    }
}

#[test]
fn the_plateau_ends_within_one_loading() {
    let step = 5e-6;
    // The first burst is at 0.074%, so the plateau ends at 2.6 times that.
    for legs in [
        &[(2e-3, step), (-2e-3, step)][..],
        &[(-2e-3, step), (2e-3, step)],
        &[(5e-4, step), (-2e-3, step), (0.0, step)],
        &[(5e-4, step), (0.0, step), (2e-3, step), (1.5e-3, step)],
    ] {
        let plateau = &stats(Bar::new(legs).rows, "")["plateau"];
        let stresses = saw_tooth(384, step).into_iter().skip(148).map(|(stress, _)| stress);
        assert_near(plateau["stress"].clone(), stresses.sum::<f64>() / 236.0, 1e-9);
        assert_near(plateau["start"].clone(), 148.0 * step, 1e-15);
    }
    for back in [(-1.5e-3, step), (1.4e-3, step), (1e-3, 5e-4), (-1e-4, 1.6e-3)] {
        for sign in [1.0, -1.0] {
            let rows = Bar::new(&[(1.5e-3, step), back, (3e-3, step)]).rows.into_iter();
            let plateau = &stats(rows.map(|(e, s)| (sign * e, sign * s)), "")["plateau"];
            let reason = plateau["reason"].as_str().unwrap_or_default();
            assert!(plateau["stress"].is_null() && reason.contains("reverses"), "{plateau}");
        }
    }
}

#[test]
fn a_burst_outside_the_gauge_is_no_reversal() {
    // The gauge unloads elastically by 30, in one row or in five, and then by next to nothing.
    for rows in [1.0, 5.0] {
        let there_and_back = [(1.2e-3, 5e-6), (1.05e-3, 1.5e-4 / rows), (1.4e-3, 5e-6)];
        let bar = Bar::new(&[&there_and_back[..], &[(1.39e-3, 5e-7), (2e-3, 5e-6)]].concat());
        let stats = stats(bar.rows.clone(), "");
        bar.check(&stats);
        assert_near(stats["plateau"]["end"].clone(), 2.6 * 7.4e-4, 1e-15);
    }
}
