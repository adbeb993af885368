use crate::support::*;

mod cycles;
mod fits;
mod measured;
mod noise;

/// Strains and stresses, with all their digits.
fn table(rows: impl IntoIterator<Item = (f64, f64)>) -> String {
    let line = |(strain, stress): (f64, f64)| format!("{strain:.16e},{stress:.16e}\n");
    "strain,stress\n".to_owned() + &rows.into_iter().map(line).collect::<String>()
}

#[test]
fn large_drops_yield_stress_and_plateau_need_no_flags() {
    let desk = Desk::new();
    // Every 20 rows gain 20, and lose 19, 20 or 21.
    let drops: Vec<f64> =
        (0..600).map(|i| if i % 10 == 0 { 19.0 + f64::from(i / 10 % 3) } else { 0.0 }).collect();
    desk.write("curve.csv", curve_with(&drops, 1.0));
    let stats = desk.json("stats curve.csv");
    assert_near(stats["young"].clone(), 200e3, 1e-6);
    assert_near(stats["yield_stress"].clone(), 99.0, 1e-9);
    // The plateau is rows 100 to 257, and row r has r less the drops so far.
    let stress = |row: usize| row as f64 - drops[..=(row - 100) / 2].iter().sum::<f64>();
    let mean = |last: usize| (100..=last).map(stress).sum::<f64>() / (last - 99) as f64;
    assert_near(stats["plateau"]["stress"].clone(), mean(257), 1e-9);
    let shorter = desk.json("stats curve.csv --plateau-end 5.12e-4");
    assert_near(shorter["plateau"]["stress"].clone(), mean(102), 1e-9);
    assert_eq!(
        (stats["large"]["count"].as_u64(), stats["serrations"].as_u64()),
        (Some(60), Some(60))
    );
    assert_near(stats["large"]["mean"].clone(), 20.0, 1e-6);
    assert_near(stats["large"]["deviation"].clone(), (40.0f64 / 59.0).sqrt(), 1e-6);
    assert!(
        stats["small"]["alpha"].is_null()
            && stats["small"]["reason"].as_str().unwrap().contains("too few events: 0")
    );
    for (flags, text) in [
        ("", "1300 rows, E = 200000"),
        ("", "from 0.0495% to 0.1287% strain"),
        ("", "60 over 5; in 60 the stress falls"),
        ("", "mean 20, s.d. 0.823"),
        ("--plateau-end 5.07e-4", "too few rows between the first large drop and 0.0507% strain"),
        ("--plateau-end 0.1", "the curve stops before the plateau's end, at 10% strain"),
        ("--cut 30", "there is no large drop"),
    ] {
        let said = desk.ok(&format!("stats curve.csv {flags}"));
        assert!(said.contains(text) && !said.contains("warning"), "{text}: {said}");
    }
}

#[test]
fn the_cut_is_a_quarter_of_the_size_that_halves_the_total() {
    let desk = Desk::new();
    // Of 83, the sizes up to 12 release 28, and those up to 14 release 42.
    let drops = [[1.0; 8].as_slice(), &[23.0, 8.0, 14.0, 18.0, 12.0]].concat();
    desk.write("curve.csv", curve_with(&drops, 1.0));
    let stats = desk.json("stats curve.csv");
    assert!(stats["small"]["cut"] == 3.5 && stats["small"]["count"] == 8, "{stats}");
    assert_eq!(desk.json("stats curve.csv --xmin 5")["small"]["cut"], 10.0);
    for (cut, mean) in [(13, Some(55.0 / 3.0)), (15, None)] {
        let large = &desk.json(&format!("stats curve.csv --cut {cut}"))["large"];
        match mean {
            Some(mean) => assert_near(large["mean"].clone(), mean, 1e-9),
            None => assert_eq!(large["reason"], "too few events: 2, where 3 are needed"),
        }
    }
}

#[test]
fn a_drop_in_which_the_stress_rises_is_no_serration() {
    let desk = Desk::new();
    // Each row's strain adds 1.
    for (drops, serrations) in [([0.9, 1.0, 0.9], 0), ([0.9, 1.1, 0.9], 1)] {
        desk.write("curve.csv", curve_with(&drops, 1.0));
        let stats = desk.json("stats curve.csv");
        assert!(stats["large"]["count"] == 3 && stats["serrations"] == serrations, "{stats}");
        assert_eq!(stats["warnings"].to_string().contains("never falls"), serrations == 0);
    }
}

#[test]
fn the_initial_slope_ends_at_a_third_of_the_peak_or_at_the_first_fall() {
    let desk = Desk::new();
    let slope = |stress: &dyn Fn(f64) -> f64| {
        let rows = (0..=300).map(|i| (1e-3 + 5e-6 * f64::from(i), stress(f64::from(i))));
        desk.write("curve.csv", table(rows));
        desk.json("stats curve.csv")["young"].clone()
    };
    assert_eq!(slope(&|row| row.min(35.0 + row / 2.0)), 200e3);
    assert_eq!(slope(&|row| if row < 30.0 { row } else { row - 18.0 }), 200e3);
    // A dip at the middle of the 101 rows leaves their least-squares slope as it is.
    let scatter = |row: f64| match row as i32 {
        0 | 100 => -0.5,
        50 => -10.0,
        _ => 0.0,
    };
    assert_eq!(slope(&|row| row + scatter(row)), 200e3);

    for rows in [[(0.0, 5.0), (1e-3, 5.0)], [(0.0, 5.0), (1e-3, 4.0)], [(0.0, 0.0), (0.0, 5.0)]] {
        desk.write("curve.csv", table(rows));
        desk.refuses("stats curve.csv", "give --young");
    }
    desk.write("curve.csv", table([(0.0, 0.0)]));
    desk.refuses("stats curve.csv", "a drop needs at least 2");
}

#[test]
fn a_modulus_far_from_the_slope_draws_a_warning() {
    let desk = Desk::new();
    desk.write("curve.csv", curve_with(&[], 1.0));
    for (young, warns) in [(150e3, true), (170e3, false), (240e3, false), (260e3, true)] {
        let said = desk.ok(&format!("stats curve.csv --young {young}"));
        assert_eq!(said.contains("initial slope is 200000, but E is"), warns, "{said}");
    }
}

#[test]
fn a_restart_has_no_yield_stress_or_plateau() {
    let desk = Desk::new();
    desk.take("cf27cac/sweep/threshold-1e-4");
    assert!(desk.json("stats threshold-1e-4")["yield_stress"].is_number());
    let about = desk.read("threshold-1e-4/run.json");
    desk.write("threshold-1e-4/run.json", about.replacen('{', "{\"start_time\": 5.0,", 1));
    let stats = desk.json("stats threshold-1e-4");
    assert!(stats["yield_stress"].is_null() && stats["plateau"]["stress"].is_null(), "{stats}");
    assert_eq!(stats["plateau"]["reason"], "unknown: the curve starts at a restart");
}

#[test]
fn the_fit_of_events_starts_at_their_median_where_their_law_holds() {
    // The quantiles of x^-1.5 on [0.01, 1], as many that are too small for it, and three bands.
    let law = (0..2000).map(|i| (10.0 - 9.0 * (f64::from(i) + 0.5) / 2000.0).powi(-2));
    let stragglers = (0..2000).map(|i| 5e-6 * (f64::from(i) + 0.5));
    let mut text = String::from("increment,time,strain,stress,iterations,event\n");
    let (mut strain, mut stress) = (0.0, 0.0);
    for drop in [0.0, 0.0].into_iter().chain(law).chain(stragglers).chain([200.0; 3]) {
        let rise = if drop == 0.0 { 150.0 } else { drop };
        (strain, stress) = (strain + rise / 200e3, stress + rise);
        text += &format!("0,0,{strain:.16e},{stress:.16e},1,0\n");
        stress -= drop;
        text += &format!("0,0,{strain:.16e},{stress:.16e},1,1\n");
    }
    let desk = Desk::new();
    desk.write("events.csv", text);
    let stats = desk.json("stats events.csv --young 200000 --cut 1");
    assert!(stats["small"]["xmin"] == 0.01 && stats["large"]["count"] == 3);
    assert_near(stats["small"]["alpha"].clone(), 1.5, 0.01);
}
