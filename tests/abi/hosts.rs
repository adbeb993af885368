//! Hosts that differ from Abaqus: in how they name the crystal, in their components, and in DROT.

use crate::back_stresses::with_back_stresses;
use crate::crystal::{copper, random_angles, random_crystal, random_turn, to_crystal};
use crate::large_strain::at;
use crate::support::*;
use tdp::nalgebra::Matrix3;
use tdp::{Lattice, bunge_angles};

fn marked(constants: &[f64]) -> Point {
    Point::crystal(&[&[-2.0], constants].concat())
}

fn all(point: &Point) -> Vec<u64> {
    bits(&[&point.stress[..], &point.state, &point.own(), &point.tangent].concat())
}

fn is_refused(point: &Point) -> bool {
    let mut after = point.clone();
    after.call(*UMAT, &[1e-6; 6], 0);
    after.pnewdt == 0.25 && after.tangent[0].is_nan() && after.state == point.state
}

#[test]
fn umat_is_the_crystal_by_a_first_constant_or_by_its_name() {
    let mut random = Random(1);
    for _ in 0..200 {
        let constants = random_crystal(&mut random);
        let named = |name| Point { name, ..Point::crystal(&constants) };
        let both = Point { name: c"TDP_CRYSTAL", ..marked(&constants) };
        let mut points = [marked(&constants), named(c"TDP_CRYSTAL-2"), named(c"tdp_crystal"), both];
        let mut own = Point::crystal(&constants);
        for _ in 0..5 {
            let strain = random.strain(3e-3);
            let (shimmed, next) = (points[0].slipped(&strain), own.slipped(&strain));
            (own, points) = (next, points.map(|point| point.after(&strain)));
            assert!(points.iter().chain([&shimmed]).all(|point| all(point) == all(&own)));
        }
    }
}

#[test]
fn the_name_tells_constants_that_both_laws_would_take() {
    // Copper in TPa, which reads as E, ν, σy, H and Δp_min, and Voce's block.
    let constants = [0.1684, 0.1214, 0.0754, 4e-5, 2e-3, 1.0, 4e-4, 1.0, 0.0, 0.0, 0.0];
    let shear = [0.0, 0.0, 0.0, 1e-6, 0.0, 0.0];
    let stress = |name| Point { name, ..Point::crystal(&constants) }.after(&shear).stress[3];
    assert_near(stress(c"TDP_CRYSTAL"), 0.0754e-6, 1e-20);
    assert_near(stress(c"TDP_CRYST"), 0.1684e-6 / 2.2428, 1e-20);
}

#[test]
fn a_crystal_with_too_little_is_refused() {
    let constants = copper([2000.0, 1.0, 4e-4], Lattice::Fcc, [10.0, 20.0, 30.0]);
    let named = Point { name: c"TDP_CRYSTAL", ..Point::crystal(&constants) };
    assert!(!is_refused(&named) && !is_refused(&marked(&constants)));
    assert!(is_refused(&Point::crystal(&constants)) && is_refused(&marked(&constants[..10])));
    assert!(is_refused(&Point { sizes: [3, 3, 6, 16, 11], ..named }));
    assert!(is_refused(&Point { sizes: [3, 1, 4, 56, 12], ..marked(&constants) }));
}

/// That `host`, whose components stand at these `places` among those of `ours`, gives the same.
#[track_caller]
fn assert_alike(mut ours: Point, mut host: Point, places: &[Option<usize>], random: &mut Random) {
    let (n, count) = (ours.components(), places.len());
    for _ in 0..10 {
        let strain = random.strain(3e-3);
        let theirs =
            std::array::from_fn(|i| places.get(i).copied().flatten().map_or(0.5, |at| strain[at]));
        (ours, host) = (ours.after(&strain), host.after(&theirs));
        for (j, column) in places.iter().enumerate() {
            assert_near(host.stress[j], column.map_or(0.0, |at| ours.stress[at]), 1e-9);
            for (i, row) in places.iter().enumerate() {
                let entry = row.zip(*column).map_or(0.0, |(i, j)| ours.tangent[i + n * j]);
                assert_near(host.tangent[i + count * j], entry, 1e-6);
            }
        }
        assert_all_near(&host.state, &ours.state, 1e-9);
        assert_all_near(&host.own(), &ours.own(), 1e-9);
    }
    assert!(ours.state[0] > 0.0);
}

#[test]
fn with_25_the_shears_are_in_the_order_of_kratos() {
    let mut random = Random(25);
    for case in 0..60 {
        let ours = match case % 3 {
            0 => Point::new(&constants(case / 3 % 6, 2e-4), (3, 3)),
            1 => Point::new(&with_back_stresses(0, 2e-4, 2), (3, 3)),
            _ => marked(&copper([2000.0, 1.4, 4e-4], Lattice::Fcc, random_angles(&mut random))),
        };
        let kratos = ours.with(Extension::SwappedShears);
        assert_alike(ours, kratos, &[0, 1, 2, 3, 5, 4].map(Some), &mut random);
    }
    let beam = Point::new(&PAPER, (1, 2));
    assert_alike(
        beam.clone(),
        beam.with(Extension::SwappedShears),
        &[0, 1, 2].map(Some),
        &mut random,
    );
}

#[test]
fn cast3ms_codes_are_stress_states_and_its_drot_turns_nothing() {
    let (mut random, same) = (Random(3), [0, 1, 2, 3, 4, 5].map(Some));
    for (shape, [direct, shear, total], places) in [
        ((3, 3), [2, 0, 6], &same[..]),
        ((3, 3), [2, 3, 6], &same),
        ((3, 1), [0, 0, 4], &same[..4]),
        ((3, 1), [-1, 0, 4], &same[..4]),
        ((3, 1), [-3, 0, 4], &same[..4]),
        ((2, 1), [-2, 0, 4], &[Some(0), Some(1), None, Some(2)]),
    ] {
        let ours = Point::new(&with_back_stresses(0, 2e-4, 1), shape);
        let rotation = random_turn(&mut random).as_slice().try_into().unwrap();
        let host = Point { sizes: [direct, shear, total, 40, 9], rotation, ..ours.clone() };
        assert_alike(ours, host, places, &mut random);
    }
    for [direct, shear, total] in [[1, 0, 6], [2, 1, 6], [3, 0, 3], [14, 0, 3], [2, 0, 4]] {
        assert!(is_refused(&Point {
            sizes: [direct, shear, total, 40, 5],
            ..Point::new(&PAPER, (3, 3))
        }));
    }

    let ours = marked(&copper([2000.0, 1.0, 4e-4], Lattice::Fcc, [10.0, 20.0, 30.0]));
    let host = Point { sizes: [2, 0, 6, 56, 12], ..ours.clone() };
    let rotation = random_turn(&mut random).as_slice().try_into().unwrap();
    assert!(is_refused(&Point { rotation, ..host.clone() }));
    assert_alike(ours, host, &same, &mut random);
}

#[test]
fn amitex_finds_a_refusal_in_the_stress() {
    let bad = Point::new(&[200e3, 0.7, 100.0, 0.0, 2e-4], (3, 3));
    let mut point = Point { sizes: [2, 3, 6, 16, 5], pnewdt: 1e12, ..bad };
    point.call(*UMAT, &[1e-6; 6], 0);
    assert!(point.stress.iter().all(|stress| stress.is_nan()));
}

#[test]
fn with_21_drot_is_a_crystals_frame() {
    let mut random = Random(21);
    let half_turn = Matrix3::from_diagonal(&[-1.0, -1.0, 1.0].into());
    for case in 0..40 {
        let (angles, columns) = (random_angles(&mut random), random_turn(&mut random));
        let columns = if case == 0 { half_turn } else { columns };
        let with = |angles| marked(&copper([2000.0, 1.4, 4e-4], Lattice::Fcc, angles));
        let rotation = columns.as_slice().try_into().unwrap();
        let host = Point { rotation, ..with(angles).with(Extension::IgnoreRotation) };
        let ours = with(bunge_angles(&(to_crystal(&angles) * columns.transpose())));
        assert_alike(ours, host, &[0, 1, 2, 3, 4, 5].map(Some), &mut random);
    }
}

#[test]
fn an_axisymmetric_shear_may_arrive_in_the_plane_13() {
    let virgin =
        Point::new(&with_back_stresses(0, 2e-4, 1), (3, 1)).with(Extension::LogarithmicStrain);
    let sheared = at(&virgin, &Matrix3::new(1.0, 0.0, 1e-4, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0));
    assert_near(sheared.stress[3], MU * 1e-4, 1e-6);

    // Elmer's axes are r, θ, z, and those of Abaqus r, z, θ.
    let swap = Matrix3::new(1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0);
    let (mut random, mut abaqus, mut elmer, order) =
        (Random(13), virgin.clone(), virgin, [0, 2, 1, 3]);
    for step in 0..12 {
        let [a, b, c, d, e, _] = random.strain(0.02);
        // It must keep its state over a step with no shear.
        let (d, e) = if step % 4 == 2 { (0.0, 0.0) } else { (d, e) };
        let gradient = Matrix3::new(1.0 + a, d, 0.0, e, 1.0 + b, 0.0, 0.0, 0.0, 1.0 + c);
        (abaqus, elmer) = (at(&abaqus, &gradient), at(&elmer, &(swap * gradient * swap)));
        assert_all_near(&order.map(|i| elmer.stress[i]), &abaqus.stress[..4], 1e-7);
        let tangent =
            Vec::from_iter(order.iter().flat_map(|j| order.map(|i| elmer.tangent[i + 4 * j])));
        assert_all_near(&tangent, &abaqus.tangent[..16], 1e-4);
    }
    assert!(abaqus.state[3] > 8.0);
}
