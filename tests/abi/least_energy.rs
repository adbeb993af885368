//! The crystal's slips of least energy, constant 26.

use crate::crystal::*;
use crate::support::*;
use tdp::Lattice;
use tdp::nalgebra::{DMatrix, DVector};

#[test]
fn they_follow_the_rule_and_single_slip_is_unchanged() {
    let (mut random, mut changed) = (Random(26), 0);
    for _ in 0..400 {
        let mut point = Point::crystal(&random_crystal(&mut random));
        let size = [2e-4, 1e-3, 1e-2][random.below(3)];
        for _ in 0..10 {
            let strain = random.strain(size);
            let start = point.with(Extension::LeastEnergy);
            let (least, found) = (start.slipped(&strain), point.slipped(&strain));
            assert_follows_the_rule(&start, &strain, &least);
            assert_eq!(least.state[1] > 0.0, found.state[1] > 0.0);
            changed += usize::from((least.stress[0] - found.stress[0]).abs() > 1e-3);
            point = found;
        }
    }
    assert!((100..1500).contains(&changed), "{changed}");

    let mut point = Point::crystal(&copper([2000.0, 1.0, 4e-4], Lattice::Fcc, [10.0, 20.0, 30.0]));
    let step = [1e-6, -4e-7, -4e-7, 0.0, 0.0, 0.0];
    while point.state[3] == 0.0 {
        let least = point.with(Extension::LeastEnergy).slipped(&step);
        point = point.slipped(&step);
        assert_all_near(&least.stress, &point.stress, 1e-10);
    }
}

#[test]
fn no_set_of_up_to_three_systems_has_less() {
    let (mut random, mut beaten) = (Random(27), 0);
    let (tensors, [h, q, least]) = (schmid_tensors(Lattice::Fcc), [300.0, 1.0, 4e-4]);
    let cost = 0.5 * (SHEAR + h) * least * least;
    for case in 0..300 {
        let angles = if case % 2 == 0 { [0.0; 3] } else { random_angles(&mut random) };
        let virgin = Point::crystal(&copper([h, q, least], Lattice::Fcc, angles));
        let mut strain = random.strain(1e-3);
        (strain[0], strain[1]) = (strain[0] + 2e-3, strain[1] - 1e-3);
        let axes = to_crystal(&angles);
        let trial = hooke(&(axes * matrix(&strain, 0.5) * axes.transpose()));
        // Each system, in the sense of its trial stress.
        let signed = Vec::from_iter(tensors.iter().map(|m| m * m.dot(&trial).signum()));
        let energy = |set: &[usize]| {
            let a = DMatrix::from_fn(set.len(), set.len(), |i, j| {
                signed[set[i]].dot(&hooke(&signed[set[j]])) + h
            });
            let b = DVector::from_fn(set.len(), |i, _| signed[set[i]].dot(&trial) - 40.0);
            let slips = a.cholesky()?.solve(&b);
            (slips.min() > 0.0).then(|| cost * set.len() as f64 - 0.5 * b.dot(&slips))
        };
        let of = |end: Point| Vec::from_iter((0..12).filter(|&s| end.own()[12 + s] != 0.0));
        let [chosen, found] =
            [&virgin.with(Extension::LeastEnergy), &virgin].map(|point| of(point.slipped(&strain)));
        let (Some(chosen), Some(own), 2..) = (energy(&chosen), energy(&found), found.len()) else {
            continue;
        };
        let sets = (1..1u32 << 12).filter(|bits| bits.count_ones() <= 3);
        for set in sets.map(|bits| Vec::from_iter((0..12).filter(|s| bits >> s & 1 == 1))) {
            assert!(energy(&set).is_none_or(|other| other > chosen - 1e-9), "{strain:?}: {set:?}");
        }
        assert!(chosen < own + 1e-9);
        beaten += usize::from(chosen < own - 1e-6);
    }
    assert!(beaten > 20, "{beaten}");
}
