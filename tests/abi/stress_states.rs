use crate::support::*;
use tdp::nalgebra::{DMatrix, DVector};

/// A 3D increment with the `free` stresses held at zero, by Newton from the elastic solution.
pub fn constrained(given: &Point, mut strain: [f64; 6], free: &[usize]) -> Point {
    let point = &given.with(Extension::ExactTangent);
    let mut rigid = point.clone();
    rigid.state[2] = 1e3;
    for iteration in 0..200 {
        let next = if iteration == 0 { &rigid } else { point }.after(&strain);
        let residual = DVector::from_fn(free.len(), |i, _| next.stress[free[i]]);
        if iteration > 0 && residual.norm() < 1e-10 {
            let (constants, sizes) = (given.constants.clone(), given.sizes);
            return Point { constants, sizes, ..next };
        }
        if !free.is_empty() {
            let stiffness = DMatrix::from_fn(free.len(), free.len(), |i, j| {
                next.tangent[free[i] + 6 * free[j]]
            });
            let step = stiffness.lu().solve(&residual).unwrap();
            free.iter().zip(&step).for_each(|(&i, change)| strain[i] -= change);
        }
    }
    panic!("no equilibrium");
}

#[test]
fn each_reduced_state_equals_constrained_3d() {
    let mut random = Random(1);
    for shape in &SHAPES[1..] {
        for law in 0..LAWS.len() {
            for threshold in [0.0, 2e-4] {
                let mut reduced = Point::new(&constants(law, threshold), *shape);
                let mut solid = Point::new(&reduced.constants, (3, 3));
                let slots: Vec<usize> =
                    (0..reduced.components()).map(|i| reduced.slot(i)).collect();
                let free: Vec<usize> = (0..6).filter(|i| !slots.contains(i) && *i < 3).collect();
                for step in 0..150 {
                    let mut strain = random.strain(3e-4);
                    strain[0] += if step < 90 { 6e-5 } else { -1e-4 };
                    let mut full = [0.0; 6];
                    slots.iter().enumerate().for_each(|(i, &slot)| full[slot] = strain[i]);
                    (reduced, solid) = (reduced.after(&strain), constrained(&solid, full, &free));
                    let expected: Vec<f64> = slots.iter().map(|&slot| solid.stress[slot]).collect();
                    assert_all_near(&reduced.stress[..slots.len()], &expected, 1e-7);
                    assert_all_near(&reduced.state[..10], &solid.state[..10], 1e-11);
                    assert_all_near(&reduced.energies, &solid.energies, 1e-8);
                }
                assert!(reduced.state[3] >= 5.0);
            }
        }
    }
}

#[test]
fn tangents_match_central_differences() {
    let mut random = Random(2);
    let mut bursts = 0;
    for shape in SHAPES {
        for law in 0..LAWS.len() {
            let mut point = Point::new(&constants(law, 2e-4), shape).with(Extension::ExactTangent);
            let n = point.components();
            for _ in 0..20 {
                let strain = random.strain(1e-3);
                let next = point.after(&strain);
                let largest = next.tangent.iter().fold(1e3, |m: f64, d| m.max(d.abs()));
                for j in 0..n {
                    let [up, down] = [1e-8, -1e-8].map(|h| {
                        let mut shifted = strain;
                        shifted[j] += h;
                        point.after(&shifted).stress
                    });
                    let column: Vec<f64> = (0..n).map(|i| (up[i] - down[i]) / 2e-8).collect();
                    assert_all_near(&next.tangent[j * n..][..n], &column, 1e-6 * largest);
                }
                bursts += usize::from(next.state[1] > 0.0);
                point = next;
            }
        }
    }
    assert!((200..700).contains(&bursts), "{bursts} of 840: both branches must be tried");
}
