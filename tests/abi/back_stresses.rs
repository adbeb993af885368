//! Kinematic hardening, block 5.

use crate::properties::{tensor, turned};
use crate::stress_states::constrained;
use crate::support::*;
use tdp::nalgebra::{Matrix3, Rotation3};

pub const RULES: [[f64; 2]; 4] = [[5e4, 500.0], [5e3, 25.0], [2e3, 0.0], [2e5, 4e3]];

pub fn with_back_stresses(law: usize, threshold: f64, count: usize) -> Vec<f64> {
    [constants(law, threshold), vec![5.0, count as f64], RULES[..count].concat()].concat()
}

/// (C/γ)(1 − exp(−γ p))
fn shift([c, gamma]: [f64; 2], p: f64) -> f64 {
    if gamma == 0.0 { c * p } else { c / gamma * (1.0 - (-gamma * p).exp()) }
}

#[test]
fn a_pull_and_a_push_follow_the_closed_form_whatever_the_step() {
    for (case, step) in (0..24).flat_map(|case| [(case, 1e-6), (case, 1.5e-3)]) {
        let (law, rules) = (case % 6, &RULES[..1 + case / 6]);
        let mut point = Point::new(&with_back_stresses(law, 2e-4, rules.len()), (1, 0));
        let (mut start, mut centres) = (0.0, [0.0; 4]);
        for sign in [1.0, -1.0] {
            let centre = |k: usize, p: f64| {
                centres[k] * (-rules[k][1] * (p - start)).exp() + sign * shift(rules[k], p - start)
            };
            let surface = |p: f64| {
                sign * LAWS[law].3(p) + (0..rules.len()).map(|k| centre(k, p)).sum::<f64>()
            };
            for _ in 0..(6e-3_f64 / step).round() as usize {
                let (next, trial) =
                    (point.after(&[sign * step; 6]), point.stress[0] + 200e3 * sign * step);
                let upper = sign * surface(point.state[0] + 2e-4) + 3.0 * MU * 2e-4;
                let burst = next.state[1] > 0.0;
                assert!(burst == (sign * trial >= upper) || (sign * trial - upper).abs() < 1e-8);
                assert_near(
                    next.stress[0],
                    if burst { surface(next.state[0]) } else { trial },
                    1e-8,
                );
                point = next;
            }
            assert!(point.state[0] > start + 2e-3);
            let ends: Vec<f64> = (0..rules.len()).map(|k| centre(k, point.state[0])).collect();
            for (k, &x) in ends.iter().enumerate() {
                assert_all_near(
                    &point.back[6 * k..][..6],
                    &[2.0 * x / 3.0, -x / 3.0, -x / 3.0, 0.0, 0.0, 0.0],
                    1e-8,
                );
                centres[k] = x;
            }
            start = point.state[0];
        }
    }
}

#[test]
fn any_path_follows_the_classical_return_by_bisection_accepted_or_rejected() {
    let mut random = Random(5);
    for case in 0..96 {
        let (law, count, threshold) = (case % 6, 1 + case / 6 % 4, [0.0, 2e-4][case / 48]);
        let mut point = Point::new(&with_back_stresses(law, threshold, count), (3, 3));
        let (mut s, mut p, mut back) = (Matrix3::zeros(), 0.0, [Matrix3::zeros(); 4]);
        for _ in 0..20 {
            let strain = random.strain(8e-4);
            let e = tensor(&strain, 2.0);
            s += 2.0 * MU * (e - Matrix3::identity() * e.trace() / 3.0);
            let returned = |dp: f64| {
                let mut back: [Matrix3<f64>; 4] =
                    std::array::from_fn(|k| back[k] * (-RULES[k][1] * dp).exp());
                let n = 1.5f64.sqrt() * (s - back.iter().sum::<Matrix3<f64>>()).normalize();
                (0..count).for_each(|k| back[k] += 2.0 / 3.0 * shift(RULES[k], dp) * n);
                let s = s - 2.0 * MU * dp * n;
                (s, back, (s - back.iter().sum::<Matrix3<f64>>()).dot(&n) - LAWS[law].3(p + dp))
            };
            let (mut low, mut high) = (0.0, 1.0);
            for _ in 0..100 {
                let dp = 0.5 * (low + high);
                *(if returned(dp).2 > 0.0 { &mut low } else { &mut high }) = dp;
            }
            if low > 0.0 && low >= threshold {
                ((s, back, _), p) = (returned(low), p + low);
            }
            point = point.after(&strain);
            let found = tensor(&point.stress, 1.0);
            assert_all_near(
                (found - Matrix3::identity() * found.trace() / 3.0).as_slice(),
                s.as_slice(),
                1e-8,
            );
            assert_all_near(tensor(&point.back, 1.0).as_slice(), back[0].as_slice(), 1e-8);
        }
        assert!(point.state[3] > 3.0);
    }
}

#[test]
fn every_stress_state_equals_constrained_3d_and_has_the_exact_tangent() {
    let (mut random, mut unsymmetric) = (Random(6), 0);
    for case in 0..168 {
        let mut constants = with_back_stresses(case % 6, [0.0, 2e-4][case / 84], 1 + case / 42);
        constants[1] = [0.3, 0.0, 0.45][case % 5 % 3];
        let (mut point, mut solid) =
            (Point::new(&constants, SHAPES[case % 7]), Point::new(&constants, (3, 3)));
        let (n, mut work) = (point.components(), 0.0);
        let slots: Vec<usize> = (0..n).map(|i| point.slot(i)).collect();
        let free: Vec<usize> = (0..3).filter(|i| !slots.contains(i)).collect();
        for _ in 0..15 {
            let (strain, mut full) = (random.strain(9e-4), [0.0; 6]);
            let (next, exact) =
                (point.after(&strain), point.with(Extension::ExactTangent).after(&strain));
            for j in 0..n {
                let [up, down] = [1e-8, -1e-8].map(|h| {
                    point
                        .after(&std::array::from_fn(|i| strain[i] + if i == j { h } else { 0.0 }))
                        .stress
                });
                let column: Vec<f64> = (0..n).map(|i| (up[i] - down[i]) / 2e-8).collect();
                assert_all_near(&exact.tangent[j * n..][..n], &column, 0.3);
                full[slots[j]] = strain[j];
                work += 0.5 * (point.stress[j] + next.stress[j]) * strain[j];
            }
            unsymmetric += usize::from(n > 1 && (next.tangent[1] - next.tangent[n]).abs() > 30.0);
            assert_near(next.energies[0] + next.energies[1], work, 1e-11);
            assert_eq!(
                (next.after(&[0.0; 6]).stress, next.after(&[0.0; 6]).state[1]),
                (next.stress, 0.0)
            );
            if constants[1] > 0.2 {
                solid = constrained(&solid, full, &free);
                assert_all_near(
                    &next.stress[..n],
                    &slots.iter().map(|&i| solid.stress[i]).collect::<Vec<_>>(),
                    1e-7,
                );
                assert_all_near(&next.back, &solid.back, 1e-7);
            }
            point = next;
        }
    }
    assert!(unsymmetric > 300, "{unsymmetric}");
}

#[test]
fn drot_turns_the_back_stresses() {
    let start = Point::new(&with_back_stresses(2, 2e-4, 2), (3, 3))
        .after(&[2e-3, 0.0, -4e-4, 1e-3, 0.0, 5e-4]);
    let (rotation, strain) = (
        Rotation3::from_euler_angles(0.3, -0.2, 0.9).into_inner(),
        [-2e-3, 0.0, 0.0, 1e-3, 0.0, 0.0],
    );
    let mut rotated = Point { stress: turned(&start.stress, 1.0, &rotation), ..start.clone() };
    rotated.rotation.copy_from_slice(rotation.as_slice());
    let (plain, rotated) = (start.after(&strain), rotated.after(&turned(&strain, 2.0, &rotation)));
    assert!(plain.state[1] > 0.0);
    assert_all_near(&rotated.stress, &turned(&plain.stress, 1.0, &rotation), 1e-9);
    assert_all_near(&rotated.back[6..12], &turned(&plain.back[6..12], 1.0, &rotation), 1e-9);
}

#[test]
fn too_few_state_variables_or_a_bad_back_stress_are_refused() {
    for count in 1..=4 {
        let virgin = Point::new(&with_back_stresses(0, 2e-4, count), (3, 3));
        let (mut enough, mut short, mut bad) = (virgin.clone(), virgin.clone(), virgin);
        (enough.sizes[3], short.sizes[3]) = (16 + 6 * count as i32, 15 + 6 * count as i32);
        bad.back[6 * count - 1] = f64::NAN;
        enough.back[6 * count..].fill(7.0);
        assert!(enough.after(&[1e-3; 6]).back[6 * count..].iter().all(|&beyond| beyond == 7.0));
        for point in [&mut short, &mut bad] {
            point.call(*UMAT, &[1e-3; 6], 0);
            assert_eq!((point.pnewdt, point.stress), (0.25, [0.0; 6]));
        }
    }
    let constants = with_back_stresses(0, 2e-4, 1);
    let error = tdp::Material::from_constants(&constants)
        .unwrap()
        .update(&tdp::Truss::default(), &[1e-3].into());
    assert!(error.unwrap_err().to_string().contains("update_with_back_stresses"));
}
