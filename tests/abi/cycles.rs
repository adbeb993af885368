//! The secant that breaks Newton cycles. `python/tests/test_census.py` tries it in structures.

use crate::back_stresses::with_back_stresses;
use crate::crystal::{copper, random_angles};
use crate::large_strain::at;
use crate::properties::tensor;
use crate::support::*;
use tdp::Lattice;
use tdp::nalgebra::{DMatrix, DVector, Matrix3, Vector6};

const STRETCH: [f64; 6] = [1.0, -0.5, -0.5, 0.0, 0.0, 0.0];

fn stiffness(point: &Point) -> DMatrix<f64> {
    let n = point.components();
    DMatrix::from_column_slice(n, n, &point.tangent[..n * n])
}

fn everything_but_the_tangent(point: &Point) -> Vec<u64> {
    bits(&[&point.stress[..], &point.state, &point.own(), &point.energies].concat())
}

#[test]
fn an_overshoot_gets_the_secant_of_the_closed_form() {
    let (mut random, bulk) = (Random(1), 200e3 / 1.2);
    for case in 0..60 {
        let virgin = Point::new(&constants(case % 6, 2e-4), (3, 3));
        let start = virgin.after(&[1e-3, -3e-4, -3e-4, 0.0, 0.0, 0.0]);
        let mut strain = random.strain(1e-2);
        (strain[0], strain[1], strain[2]) = (-2e-2, 1e-2 + strain[1], 1e-2 - strain[1]);
        let end = start.after(&strain);
        let shear = MU * end.mises() / (end.mises() + 3.0 * MU * end.state[1]);
        let entry = |i: usize, j: usize| match (i < 3 && j < 3, i == j) {
            (true, same) => bulk + 2.0 * shear * (f64::from(same) - 1.0 / 3.0),
            (false, same) => shear * f64::from(same),
        };
        assert_all_near(&end.tangent, DMatrix::from_fn(6, 6, entry).as_slice(), 1e-6);
    }
}

/// Of von Mises in any stress state, or of a crystal.
fn any_point(case: usize, random: &mut Random) -> Point {
    let (law, shape) = (random.below(6), SHAPES[case % 7]);
    match case / 7 % 4 {
        0 => Point::new(&constants(law, 2e-4), shape),
        1 => Point::new(&with_back_stresses(law, 2e-4, 1 + random.below(3)), shape),
        2 => Point::new(&with_back_stresses(0, 2e-4, 1 + random.below(3)), shape),
        _ => {
            let crystal = copper([300.0, 1.4, 4e-4], Lattice::Fcc, random_angles(random));
            Point::crystal(&[&[-2.0], &crystal[..]].concat())
        }
    }
}

#[test]
fn only_a_burst_that_turns_the_stress_changes_and_only_its_tangent_and_to_a_stiffer_one() {
    let (mut random, mut secants) = (Random(2), [0; 28]);
    for case in 0..2800 {
        let start = any_point(case, &mut random).after(&random.strain(2e-3));
        let size = [1e-3, 2e-2][random.below(2)];
        let strain = random.strain(size);
        let [end, exact] =
            [&start, &start.with(Extension::ExactTangent)].map(|point| point.after(&strain));
        assert_eq!(everything_but_the_tangent(&end), everything_but_the_tangent(&exact));

        let is_crystal = start.constants[0] < 0.0;
        let mut centre = Matrix3::zeros();
        for back in start.back.chunks(6).filter(|_| !is_crystal) {
            centre += tensor(back, 1.0);
        }
        let [old, new] = [&start, &end].map(|point| {
            let mut stress = [0.0; 6];
            (0..point.components()).for_each(|i| stress[point.slot(i)] = point.stress[i]);
            let relative = tensor(&stress, 1.0) - centre;
            (relative - Matrix3::identity() * relative.trace() / 3.0).normalize()
        });
        let cosine = old.dot(&new);
        let is_far = end.state[1] >= if is_crystal { 4e-3 } else { 2e-3 };
        let [old, new] = [&start, &end].map(|point| tensor(&point.stress, 1.0).normalize());
        let is_mirrored =
            start.sizes[0] == 3 && old.dot(&new) < -0.99 && old.trace() * new.trace() < -0.1;
        let turned = if is_far { -2.0..0.7 } else { -0.9..0.0 };
        let added = stiffness(&end) - stiffness(&exact);
        assert_eq!(
            added.amax() > 0.0,
            end.state[1] > 0.0 && turned.contains(&cosine) && !is_mirrored,
            "{start:?} by {strain:?}"
        );
        assert!(
            added.symmetric_eigenvalues().min() > -1e-6
                && (&added - added.transpose()).amax() < 1e-6
        );
        secants[case % 28] += usize::from(added.amax() > 0.0);
    }
    assert!(secants.iter().all(|&count| count > 5), "{secants:?}");
}

#[test]
fn the_secant_aims_at_the_middle_of_the_old_elastic_range() {
    for case in 0..28 {
        let virgin = any_point(case, &mut Random(case as u64));
        let start = virgin.after(&STRETCH.map(|part| 2e-3 * part));
        let strain = STRETCH.map(|part| -2e-2 * part);
        let (end, n) = (start.after(&strain), start.components());
        // Where the stress is the back stress, plus the pressure that this stress state needs.
        let mut centre = Vector6::zeros();
        for back in start.back.chunks(6).filter(|_| start.constants[0] > 0.0) {
            centre += Vector6::from_column_slice(back);
        }
        let pressure = if start.sizes[0] < 3 { centre[2] } else { 0.0 };
        let centre = DVector::from_fn(n, |i, _| {
            centre[start.slot(i)] - pressure * f64::from(start.slot(i) < 3)
        });
        let [before, after, strain] =
            [start.stress, end.stress, strain].map(|own| DVector::from_column_slice(&own[..n]));
        let middle = stiffness(&virgin.after(&[0.0; 6])).lu().solve(&(&centre - before)).unwrap();
        let predicted = after + stiffness(&end) * (middle - strain);
        assert_all_near(predicted.as_slice(), centre.as_slice(), 1e-7);
    }
}

#[test]
fn at_large_strain_it_is_the_secant_of_the_small_strain_law() {
    for shape in [(3, 3), (3, 1), (2, 1)] {
        // The strains are so small that the two differ by little.
        let small = Point::new(&[200e3, 0.3, 0.01, 300.0, 2e-8], shape);
        let (pull, push) = (STRETCH.map(|part| 1e-7 * part), STRETCH.map(|part| -2e-6 * part));
        let gradient = |strain: &[f64; 6]| -> Matrix3<f64> { tensor(strain, 2.0).exp() };
        let pulled = at(&small.with(Extension::LogarithmicStrain), &gradient(&pull));
        let end = at(&pulled, &(gradient(&pull) * gradient(&push)));
        let exact = at(&pulled.with(Extension::ExactTangent), &(gradient(&pull) * gradient(&push)));
        let own = |strain: [f64; 6]| std::array::from_fn(|i| strain[small.slot(i).min(5)]);
        assert_all_near(&end.tangent, &small.after(&own(pull)).after(&own(push)).tangent, 2.0);
        assert!((stiffness(&end) - stiffness(&exact)).amax() > 1000.0);
        assert_eq!(everything_but_the_tangent(&end), everything_but_the_tangent(&exact));
    }
}

#[test]
fn classical_plasticity_keeps_the_tangent() {
    let start = Point::new(&constants(0, 0.0), (3, 3)).after(&STRETCH.map(|part| 1e-3 * part));
    let [end, exact] = [&start, &start.with(Extension::ExactTangent)]
        .map(|point| point.after(&STRETCH.map(|part| -2e-2 * part)).tangent);
    assert_eq!(end, exact);
}

#[test]
fn the_rounding_in_a_pressure_is_no_direction_to_turn_from() {
    let mut random = Random(3);
    for _ in 0..50 {
        let mut start = Point::new(&PAPER, (3, 3));
        start.stress = random.strain(1e-13);
        start.stress[..3].iter_mut().for_each(|direct| *direct -= 100.0);
        let strain = random.strain(1e-2);
        let exact = start.with(Extension::ExactTangent).after(&strain);
        assert_eq!(start.after(&strain).tangent, exact.tangent);
    }
}

/// A point under a prescribed uniaxial stress, from its elastic solution. It counts the iterations.
fn loaded_to(point: &Point, stress: f64) -> (Point, usize) {
    let target = DVector::from_fn(6, |i, _| if i == 0 { stress } else { 0.0 });
    let (mut next, mut strain) = (point.after(&[0.0; 6]), DVector::zeros(6));
    for iteration in 0..500 {
        let missing = &target - DVector::from_column_slice(&next.stress);
        if missing.amax() < 1e-8 {
            return (next, iteration);
        }
        strain += stiffness(&next).lu().solve(&missing).unwrap();
        next = point.after(strain.as_slice().try_into().unwrap());
    }
    panic!("no equilibrium");
}

#[test]
fn a_load_that_is_reversed_at_once_converges_as_with_the_exact_tangent() {
    // With the secant, the last of these would gain a digit in every 500 iterations.
    for (hardening, threshold, reversed) in
        [(1e4, 2e-4, 250.0), (300.0, 2e-4, 200.0), (300.0, 1e-6, 150.7)]
    {
        let virgin = Point::new(&[200e3, 0.3, 100.0, hardening, threshold], (3, 3));
        let (end, iterations) = loaded_to(&loaded_to(&virgin, 150.0).0, -reversed);
        assert_near(end.state[0], (reversed - 100.0) / hardening, 1e-9);
        assert!(end.state[1] > 10.0 * threshold && iterations <= 3, "{iterations}");
    }
}
