//! The power law of the small drops, and its rivals.

use crate::support::*;

/// By rejection from the logarithmically uniform distribution on [0.01, 2.5].
fn power_law(alpha: f64, lambda: f64, count: usize) -> Vec<f64> {
    let mut random = uniform(7);
    let weight = |x: f64| x.powf(1.0 - alpha) * (-lambda * x).exp();
    let bound = 0.01f64.powf(1.0 - alpha).max(2.5f64.powf(1.0 - alpha));
    let proposals = std::iter::repeat_with(move || (0.01 * 250f64.powf(random()), random()));
    proposals
        .filter(|&(x, chance)| chance * bound < weight(x))
        .map(|(x, _)| x)
        .take(count)
        .collect()
}

#[test]
fn exponents_are_recovered_in_any_unit() {
    let desk = Desk::new();
    for (alpha, lambda) in [(0.7, 1.0), (1.0, 0.0), (1.0, 2.0), (1.3, 0.5), (1.6, 1.5)] {
        let drops = power_law(alpha, lambda, 20_000);
        desk.write("mpa.csv", curve_with(&drops, 1.0));
        desk.write("pa.csv", curve_with(&drops, 1e6));
        let small = &desk.json("stats mpa.csv --young 200000 --xmin 0.01 --cut 2.5")["small"];
        let (fitted, error) =
            (small["alpha"].as_f64().unwrap(), small["alpha_error"].as_f64().unwrap());
        assert!((0.005..0.015).contains(&error), "{error}");
        assert_near(fitted, alpha, 3.0 * error);
        assert_near(small["lambda"].clone(), lambda, 0.12);
        assert_near(
            desk.json("stats pa.csv --young 2e11 --xmin 1e4 --cut 2.5e6")["small"]["alpha"].clone(),
            fitted,
            1e-5,
        );

        let against_pure = &small["alternatives"][0];
        assert_eq!(
            against_pure["p_value"].as_f64().unwrap() < 0.01,
            lambda > 0.0,
            "{against_pure}"
        );
    }
}

#[test]
fn a_log_normal_sample_is_not_taken_for_a_power_law() {
    let (desk, mut random) = (Desk::new(), uniform(3));
    let mut normal = || (-2.0 * random().ln()).sqrt() * (std::f64::consts::TAU * random()).cos();
    desk.write(
        "curve.csv",
        curve_with(&(0..20_000).map(|_| 0.1 * normal().exp()).collect::<Vec<_>>(), 1.0),
    );
    let rival = &desk.json("stats curve.csv --young 200000 --xmin 0.01 --cut 2.5")["small"]["alternatives"]
        [3];
    let [ratio, p] = ["log_likelihood_ratio", "p_value"].map(|key| rival[key].as_f64().unwrap());
    assert!(rival["name"] == "log-normal" && ratio < -50.0 && p < 1e-6, "{rival}");
    let said = desk.ok("stats curve.csv --young 200000 --xmin 0.01 --cut 2.5");
    let verdict = said.lines().find(|line| line.contains("log-normal")).unwrap();
    assert!(verdict.contains("fits worse"), "{said}");
}

/// The expected values are SciPy 1.10's: each density normalised by `quad`, its likelihood
/// maximised by Nelder–Mead, and the error from a difference Hessian.
#[test]
fn every_figure_agrees_with_scipy() {
    let desk = Desk::new();
    let quantile = |i: i32| 0.01 + 0.15 * (-((f64::from(i) + 0.5) / 200.0).ln()).powf(1.5);
    desk.write("curve.csv", curve_with(&(0..200).map(quantile).collect::<Vec<_>>(), 1.0));
    let line = "stats curve.csv --young 200000 --xmin 0.01 --cut 2.5";
    let small = &desk.json(line)["small"];
    for (key, value) in [("alpha", 0.811133), ("alpha_error", 0.092976), ("lambda", 1.794541)] {
        assert_near(small[key].clone(), value, 2e-6);
    }
    let rivals = [
        ("power law", 14.09832, 1.095947e-7),
        ("exponential", 30.81726, 4.135061e-15),
        ("stretched exponential", 0.76891, 0.461444),
        ("log-normal", 3.21209, 0.126324),
    ];
    for (i, (name, ratio, p)) in rivals.into_iter().enumerate() {
        let rival = &small["alternatives"][i];
        assert_eq!(rival["name"], name);
        assert_near(rival["log_likelihood_ratio"].clone(), ratio, 2e-5);
        assert_near(rival["p_value"].clone(), p, 1e-4 * p);
    }
    let said = desk.ok(line);
    for text in [
        "200 from 0.01 to 2.5",
        "0.811 ± 0.093",
        "1.795",
        "fits better (log-likelihood ratio 14.1, p = 1.1e-7)",
        "no preference (log-likelihood ratio 3.2, p = 0.13)",
    ] {
        assert!(said.contains(text), "{text}: {said}");
    }
}

#[test]
fn a_fit_needs_thirty_events_of_more_than_one_size() {
    let desk = Desk::new();
    // The logarithms have a deviation of `spread`, and the least that is fitted is ln(250)/50 = 0.11.
    for (count, spread, reason) in
        [(29, 1.0, "too few events: 29"), (30, 0.1, "one size"), (30, 0.12, "")]
    {
        let drops: Vec<f64> =
            (0..count).map(|i| 0.3 * f64::exp([spread, -spread][i % 2])).collect();
        desk.write("curve.csv", curve_with(&drops, 1.0));
        let small = &desk.json("stats curve.csv --xmin 0.01 --cut 2.5")["small"];
        assert!(small["count"] == count && small["xmin"] == 0.01 && small["cut"] == 2.5, "{small}");
        assert_eq!(small["alpha"].is_number(), reason.is_empty(), "{small}");
        assert!(small["reason"].as_str().unwrap_or_default().contains(reason), "{small}");
    }
}

#[test]
fn smooth_flow_gets_a_reason_and_no_exponent() {
    let desk = Desk::new();
    desk.ok("point --threshold 0 --increment 2e-6 --out smooth");
    let small = &desk.json("stats smooth/curve.csv --xmin 0.01 --cut 2.5")["small"];
    assert!(
        small["alpha"].is_null() && small["reason"].as_str().unwrap().contains("smooth"),
        "{small}"
    );
}

#[test]
fn a_million_rows_are_read() {
    let desk = Desk::new();
    desk.write("long.csv", curve_with(&power_law(1.4, 1.0, 500_000), 1.0));
    let stats = desk.json("stats long.csv --young 200000 --xmin 0.01 --cut 2.5");
    assert_eq!(stats["rows"], 1_000_100);
    assert_near(stats["small"]["alpha"].clone(), 1.4, 0.01);
}
