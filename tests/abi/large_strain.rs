//! The logarithmic strain, block 31.

use crate::back_stresses::with_back_stresses;
use crate::properties::{tensor, turned};
use crate::support::*;
use tdp::nalgebra::{Matrix3, Rotation3, Vector3};
use tdp::{BackStresses, Material, Measure, State};

fn large(constants: Vec<f64>) -> Vec<f64> {
    [constants, vec![31.0]].concat()
}

fn called(point: &Point, gradient: &Matrix3<f64>, strain: &[f64; 6]) -> Point {
    let mut next = Point {
        gradients: [point.gradients[1], gradient.as_slice().try_into().unwrap()],
        ..point.clone()
    };
    next.call(*UMAT, strain, 0);
    next
}

#[track_caller]
pub fn at(point: &Point, gradient: &Matrix3<f64>) -> Point {
    let next = called(point, gradient, &[0.0; 6]);
    assert_eq!(next.pnewdt, 1.0);
    next
}

fn turn(random: &mut Random) -> Matrix3<f64> {
    Rotation3::new(Vector3::from_fn(|_, _| 3.0 * random.signed())).into()
}

/// With eigenvalues that are equal, nearly equal by any margin, or far apart.
fn stretch(random: &mut Random) -> Matrix3<f64> {
    let mut gap = || [0.0, 1.0][random.below(4).min(1)] * 10f64.powf(8.0 * random.signed() - 8.5);
    let (first, second, axes) = (gap(), gap(), turn(random));
    axes * Matrix3::from_diagonal(&[1.0 + first, 1.0, 1.0 - second].into()) * axes.transpose()
}

#[test]
fn a_uniaxial_stretch_follows_the_closed_form_at_any_angle() {
    let mut random = Random(31);
    for (law, shape) in (0..6).flat_map(|law| [(law, (3, 3)), (law, (3, 1)), (law, (2, 1))]) {
        let mut point = Point::new(&large(constants(law, 2e-4)), shape);
        let mut any_turn = || {
            if shape == (3, 3) {
                turn(&mut random)
            } else {
                Rotation3::new(3.0 * random.signed() * Vector3::z()).into()
            }
        };
        let axes = any_turn();
        for p in [1e-3, 0.02, 0.3, 1.0] {
            // τ = Y(p), with ln λ = τ/E + p.
            let kirchhoff = LAWS[law].3(p);
            let [along, across] =
                [kirchhoff / 200e3 + p, -0.3 * kirchhoff / 200e3 - p / 2.0].map(f64::exp);
            let (rotation, thickness) = (any_turn(), if shape.0 == 3 { across } else { f64::NAN });
            let mut gradient = rotation
                * Matrix3::from_diagonal(&[along, across, across].into())
                * axes.transpose();
            gradient.m33 = if shape == (3, 3) { gradient.m33 } else { thickness };
            point = at(&point, &gradient);
            let cauchy = turned(
                &[kirchhoff / (along * across * across), 0.0, 0.0, 0.0, 0.0, 0.0],
                1.0,
                &rotation,
            );
            let expected: Vec<f64> =
                (0..point.components()).map(|i| cauchy[point.slot(i)]).collect();
            assert_all_near(&point.stress[..expected.len()], &expected, 1e-8);
            assert_near(point.state[0], p, 1e-13);
        }
    }
}

#[test]
fn it_is_the_small_strain_law_on_the_logarithm_and_a_rigid_turn_changes_nothing() {
    let mut random = Random(32);
    for case in 0..200 {
        let constants = with_back_stresses(case % 6, [0.0, 2e-4][case % 5 % 2], 2);
        let (mut small, mut point) =
            (Point::new(&constants, (3, 3)), Point::new(&large(constants), (3, 3)));
        let mut strain = Matrix3::zeros();
        for _ in 0..5 {
            let step = random.strain([1e-4, 2e-3, 0.1][case % 3]);
            strain += tensor(&step, 2.0);
            (small, point) = (small.after(&step), at(&point, &(turn(&mut random) * strain.exp())));
            assert_all_near(&point.state[..10], &small.state[..10], 1e-12);
            assert_all_near(&point.energies, &small.energies, 1e-7);
            assert_all_near(&point.back, &small.back, 1e-7);

            let rotation = turn(&mut random);
            let rotated = at(&point, &(rotation * Matrix3::from_column_slice(&point.gradients[1])));
            assert_eq!(rotated.state[1], 0.0);
            assert_all_near(&rotated.stress, &turned(&point.stress, 1.0, &rotation), 1e-8);
        }
    }
}

#[test]
fn both_tangents_match_differences_at_equal_eigenvalues_too() {
    let (mut random, mut bursts) = (Random(33), 0);
    for case in 0..300 {
        let constants = large(with_back_stresses(case % 4, 2e-4, 1));
        let material = Material::from_constants(&constants).unwrap();
        // A point that has flowed far, so that its stress is not coaxial with the next stretch.
        let earlier = (0.1 * (case % 2) as f64 * tensor(&random.strain(1.0), 2.0)).exp();
        let start = at(&Point::new(&constants, (3, 3)), &earlier);
        let gradient = turn(&mut random) * stretch(&mut random);
        let (state, back) = (
            State::from_array(*start.state.first_chunk().unwrap()),
            BackStresses::from(std::array::from_fn(|k| {
                *start.back[6 * k..].first_chunk().unwrap()
            })),
        );
        let piola = |gradient: &Matrix3<f64>| {
            material.deform::<3, 6>(&state, &back, &[earlier, *gradient], Measure::Piola).unwrap()
        };
        let (end, (second, _, material_tangent)) =
            (at(&start.with(Extension::ExactTangent), &gradient), piola(&gradient));
        let pushed = gradient * tensor(second.stress.as_slice(), 1.0) * gradient.transpose()
            / gradient.determinant();
        assert_all_near(tensor(&end.stress, 1.0).as_slice(), pushed.as_slice(), 1e-8);
        bursts += usize::from(end.state[1] > 0.0);
        for j in 0..6 {
            let change = |h: f64| {
                tensor(&std::array::from_fn::<_, 6, _>(|i| if i == j { h } else { 0.0 }), 2.0)
            };
            // Abaqus's definition: F changes by a rate of deformation, with no spin.
            let [up, down] = [1e-8, -1e-8].map(|h| {
                let moved = gradient + change(h) * gradient;
                at(&start, &moved)
                    .stress
                    .map(|stress| stress * moved.determinant() / gradient.determinant())
            });
            assert_all_near(
                &end.tangent[6 * j..][..6],
                &std::array::from_fn::<_, 6, _>(|i| (up[i] - down[i]) / 2e-8),
                0.1,
            );
            let [up, down] = [1e-8, -1e-8].map(|h| {
                piola(&(gradient + gradient.try_inverse().unwrap().transpose() * change(h)))
                    .0
                    .stress
            });
            assert_all_near(
                material_tangent.column(j).as_slice(),
                ((up - down) / 2e-8).as_slice(),
                0.1,
            );
        }
    }
    assert!((150..280).contains(&bursts), "{bursts}");
}

#[test]
fn a_sheet_has_its_tangent() {
    let virgin = Point::new(&large(constants(2, 2e-4)), (2, 1));
    let gradient = Matrix3::new(1.2, 0.3, 0.0, -0.1, 0.9, 0.0, 0.0, 0.0, 1.0);
    let volume = |point: &Point| {
        // Only the pressure changes it: ln J = (1 − 2ν) J tr σ/E.
        (0..50).fold(1.0, |j: f64, _| (0.4 * j * (point.stress[0] + point.stress[1]) / 200e3).exp())
    };
    let end = at(&virgin, &gradient);
    for (j, slot) in [0, 1, 3].into_iter().enumerate() {
        let [up, down] = [1e-7, -1e-7].map(|h| {
            let change =
                tensor(&std::array::from_fn::<_, 6, _>(|i| if i == slot { h } else { 0.0 }), 2.0);
            let moved = at(&virgin, &(gradient + change * gradient));
            moved.stress.map(|stress| stress * volume(&moved) / volume(&end))
        });
        assert_all_near(
            &end.tangent[3 * j..][..3],
            &[0, 1, 2].map(|i| (up[i] - down[i]) / 2e-7),
            1e-2,
        );
    }
}

#[test]
fn a_call_that_cannot_be_right_is_refused() {
    let (constants, pulled) =
        (large(PAPER.to_vec()), Matrix3::from_diagonal(&[1.01, 1.0, 1.0].into()));
    let solid = Point::new(&constants, (3, 3));
    for (name, point, gradient, strain) in [
        ("a beam", Point::new(&constants, (1, 1)), pulled, 0.0),
        ("an unset gradient", solid.clone(), Matrix3::zeros(), 1e-3),
        ("inside out", solid.clone(), -pulled, 0.0),
        ("not finite", solid.clone(), pulled * f64::NAN, 0.0),
        ("a small-strain host", solid.clone(), Matrix3::identity(), 1e-3),
        ("initial stress", Point { stress: [50.0; 6], ..solid.clone() }, pulled, 0.0),
    ] {
        let next = called(&point, &gradient, &[strain; 6]);
        assert_eq!(
            (next.pnewdt, next.stress, next.state),
            (0.25, point.stress, point.state),
            "{name}"
        );
    }
    let error = Material::from_constants(&constants)
        .unwrap()
        .update(&tdp::Solid::default(), &[1e-3; 6].into());
    assert!(error.unwrap_err().to_string().contains("needs the deformation gradient"));
}
