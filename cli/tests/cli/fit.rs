//! The fit of a smooth curve, which needs no solver.

use crate::support::*;

fn curve(flow: impl Fn(f64) -> f64, end: f64) -> String {
    let elastic = (0..100).map(|i| (0.0, flow(0.0) * f64::from(i) / 100.0));
    let plastic = (0..=2000).map(|i| end * f64::from(i) / 2000.0).map(|p| (p, flow(p)));
    let line = |(p, stress): (f64, f64)| format!("{:.9},{stress:.6}\n", p + stress / 70e3);
    "strain,stress\n".to_owned() + &elastic.chain(plastic).map(line).collect::<String>()
}

#[test]
fn a_smooth_curve_gives_its_own_law_and_no_threshold() {
    let desk = Desk::new();
    let voce = |p: f64| 150.0 + 300.0 * p + 90.0 * (1.0 - (-40.0 * p).exp());
    for (text, flags, expected) in [
        (curve(|p| 150.0 + 900.0 * p, 0.04), "", vec![70e3, 0.3, 150.0, 900.0, 0.0]),
        (curve(|_| 150.0, 0.04), "--poisson 0.33", vec![70e3, 0.33, 150.0, 0.0, 0.0]),
        (curve(voce, 0.15), "", vec![70e3, 0.3, 150.0, 300.0, 0.0, 1.0, 90.0, 40.0]),
        (
            curve(|p| 150.0 + 400.0 * p.sqrt(), 0.04),
            "--law ludwik",
            vec![70e3, 0.3, 150.0, 0.0, 0.0, 3.0, 400.0, 0.5],
        ),
    ] {
        desk.write("curve.csv", text);
        let fit = desk.json(&format!("fit curve.csv --out fit --overwrite {flags}"));
        let constants = fit["constants"].as_array().unwrap();
        assert_eq!(constants.len(), expected.len(), "{fit}");
        for (found, expected) in constants.iter().zip(expected) {
            assert_near(found.clone(), expected, 0.005 * expected + 1e-6);
        }
        assert!(
            fit["simulations"] == 0 && fit["notes"].to_string().contains("cannot determine Δp_min")
        );
        let data = desk.read("fit/material.inp").lines().nth(2).unwrap().to_owned();
        assert!(
            desk.read("fit/dogbone.inp").contains(&data)
                && fit["card"] == desk.read("fit/material.inp")
        );
    }
}

#[test]
fn what_cannot_be_fitted_is_refused_before_anything_is_written() {
    let desk = Desk::new();
    desk.write("elastic.csv", curve_with(&[], 1.0));
    desk.refuses("fit elastic.csv", "too little to fit");
    desk.ok("point cyclic --out cycles");
    desk.refuses("fit cycles", "both tension and compression");
    desk.write("curve.csv", curve(|p| 150.0 + 900.0 * p, 0.04));
    desk.refuses("fit curve.csv --poisson 0.5", "Poisson's ratio");
    desk.refuses("fit curve.csv --mesh none.msh", "none.msh");
    desk.refuses("fit curve.csv --out cycles", "is not empty");
    assert!(!desk.path("results").exists());
}
