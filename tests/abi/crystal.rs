//! The crystal's UMAT against its rule, which is restated here in the crystal's own frame.

use crate::support::*;
use tdp::nalgebra::{Matrix3, Rotation3, Unit, Vector3, Vector6};
use tdp::{Batch, Crystal, CrystalPoint, Lattice, Layout, StressState, bunge_angles, bunge_axes};

const MODULI: [f64; 3] = [168_400.0, 121_400.0, 75_400.0];
/// m : C : m
pub const SHEAR: f64 = (168_400.0 - 121_400.0 + 75_400.0) / 3.0;
const LATTICES: [Lattice; 3] = [Lattice::Fcc, Lattice::Bcc, Lattice::BccWith112];
/// ⟨100⟩, ⟨110⟩, ⟨111⟩ along z, and a turn about ⟨100⟩.
const SYMMETRIC: [[f64; 3]; 4] =
    [[0.0; 3], [45.0, 0.0, 0.0], [0.0, 54.735_610_317_245_35, 45.0], [0.0, 30.0, 0.0]];

pub fn copper([h, q, least]: [f64; 3], lattice: Lattice, angles: [f64; 3]) -> Vec<f64> {
    [&MODULI[..], &[40.0, h, q, least, f64::from(lattice as u8)], &angles].concat()
}

pub fn random_angles(random: &mut Random) -> [f64; 3] {
    [180.0 * random.signed(), random.signed().acos().to_degrees(), 180.0 * random.signed()]
}

pub fn matrix(t: &[f64], shear: f64) -> Matrix3<f64> {
    let [xy, xz, yz] = [3, 4, 5].map(|i| shear * t[i]);
    Matrix3::new(t[0], xy, xz, xy, t[1], yz, xz, yz, t[2])
}

fn strain_of(m: &Matrix3<f64>) -> [f64; 6] {
    [m.m11, m.m22, m.m33, 2.0 * m.m12, 2.0 * m.m13, 2.0 * m.m23]
}

/// From the sample to the crystal, as three turns.
pub fn to_crystal(angles: &[f64]) -> Matrix3<f64> {
    let turn = |axis, i: usize| Rotation3::from_axis_angle(&axis, angles[i].to_radians());
    let z = Vector3::z_axis();
    (turn(z, 0) * turn(Vector3::x_axis(), 1) * turn(z, 2)).matrix().transpose()
}

pub fn schmid_tensors(lattice: Lattice) -> Vec<Matrix3<f64>> {
    let unit = |indices: [i8; 3]| Vector3::from(indices.map(f64::from)).normalize();
    let tensor = |d, n| (unit(d) * unit(n).transpose()).symmetric_part();
    lattice.systems().map(|system| tensor(system.direction, system.plane)).collect()
}

pub fn hooke(strain: &Matrix3<f64>) -> Matrix3<f64> {
    let [c11, c12, c44] = MODULI;
    let entry = |i, j| strain[(i, j)] * if i == j { c11 - c12 } else { 2.0 * c44 };
    Matrix3::from_fn(entry) + Matrix3::identity() * c12 * strain.trace()
}

#[test]
fn each_lattice_has_all_its_systems_once() {
    let indices = |v: [i8; 3]| {
        let mut sizes = v.map(i8::abs);
        sizes.sort();
        sizes
    };
    let families = [[[1, 1, 1], [0, 1, 1]], [[0, 1, 1], [1, 1, 1]], [[1, 1, 2], [1, 1, 1]]];
    for (lattice, expected) in LATTICES.into_iter().zip([&[0][..], &[1], &[1, 2]]) {
        let tensors = schmid_tensors(lattice);
        assert_eq!(tensors.len(), 12 * expected.len());
        for (s, system) in lattice.systems().enumerate() {
            assert_eq!([system.plane, system.direction].map(indices), families[expected[s / 12]]);
            assert_near(tensors[s].trace(), 0.0, 1e-15);
            assert_near(tensors[s].dot(&hooke(&tensors[s])), SHEAR, 1e-9);
            assert!(tensors[..s].iter().all(|other| other.dot(&tensors[s]).abs() < 0.49));
        }
    }
    // The order is that of stored state.
    let ends = [0, 23].map(|s| Lattice::BccWith112.system(s)).map(|s| (s.plane, s.direction));
    assert_eq!(ends, [([0, 1, -1], [1, 1, 1]), ([1, 1, 2], [1, 1, -1])]);
}

/// Returns how many systems slipped.
#[track_caller]
pub fn assert_follows_the_rule(before: &Point, strain: &[f64; 6], after: &Point) -> usize {
    let c = &before.constants;
    let ([h, q, least], lattice) = ([c[4], c[5], c[6]], LATTICES[c[7] as usize - 1]);
    let [saturation, rate] = if c.get(11) == Some(&1.0) { [c[12], c[13]] } else { [0.0; 2] };
    let (g, tensors, n) = (to_crystal(&c[8..]), schmid_tensors(lattice), lattice.count());
    let local = |t: &[f64], shear| g * matrix(t, shear) * g.transpose();
    let (old, new) = (before.own(), after.own());
    let (slips, stress) = (&new[n..2 * n], local(&after.stress, 1.0));
    let total: f64 = slips.iter().map(|slip| slip.abs()).sum();
    let plastic: Matrix3<f64> = slips.iter().zip(&tensors).map(|(slip, m)| m * *slip).sum();
    let trial = local(&before.stress, 1.0) + hooke(&local(strain, 0.5));
    let tolerance = 1e-9 * (40.0 + trial.amax());
    assert_near((trial - hooke(&plastic) - stress).amax(), 0.0, tolerance);
    let gained = Vec::from_iter((4..10).map(|i| after.state[i] - before.state[i]));
    assert_near((local(&gained, 0.5) - plastic).amax(), 0.0, 1e-13);
    assert_all_near(&after.state[..2], &[before.state[0] + total, total], 1e-13);
    assert_eq!(after.state[3], before.state[3] + f64::from(total > 0.0));

    let curve = |slip: f64| h * slip + saturation * (1.0 - (-rate * slip).exp());
    let rise = curve(after.state[0]) - curve(before.state[0]);
    for (s, &slip) in slips.iter().enumerate() {
        let share = if total > 0.0 { slip.abs() / total } else { 0.0 };
        let crss = 40.0 + old[2 * n + s] + rise * (share + q * (1.0 - share));
        assert_near(40.0 + new[2 * n + s], crss, 1e-6 * saturation + tolerance);
        assert_near(new[s], old[s] + slip, 1e-15);
        let (tau, crss) = (tensors[s].dot(&stress), 40.0 + new[2 * n + s]);
        if slip == 0.0 {
            let gap = (SHEAR + h + saturation * rate) * least;
            assert!(tau.abs() < crss + gap + tolerance, "system {s} is outside: {after:?}");
        } else {
            assert!(slip.abs() >= least, "system {s} slipped too little: {after:?}");
            assert_near(tau, crss.copysign(slip), tolerance);
        }
    }
    slips.iter().filter(|&&slip| slip != 0.0).count()
}

pub fn random_crystal(random: &mut Random) -> Vec<f64> {
    let mut pick = |values: &[f64]| values[random.below(values.len())];
    let law = [
        pick(&[0.0, 1e-6, 50.0, 2000.0, 3e4]),
        pick(&[0.0, 0.9, 1.0, 1.0, 1.4, 2.0]),
        pick(&[0.0, 1e-9, 4e-4, 4e-4, 3e-3]),
    ];
    let angles = match random.below(8) {
        i @ 0..4 => SYMMETRIC[i],
        _ => random_angles(random),
    };
    let voce = if random.below(3) == 0 { vec![1.0, 60.0, 50.0] } else { vec![] };
    [copper(law, LATTICES[random.below(3)], angles), voce].concat()
}

#[test]
fn every_increment_of_any_size_follows_the_rule() {
    let (mut random, mut counts) = (Random(14), [0; 25]);
    for _ in 0..3000 {
        let mut point = Point::crystal(&random_crystal(&mut random));
        let size = [1e-4, 1e-3, 1e-2, 1e-1][random.below(4)];
        // Along an axis, a symmetric orientation has ties.
        let axis = random.below(9);
        for _ in 0..20 {
            let mut strain = random.strain(size);
            if axis < 6 {
                strain =
                    std::array::from_fn(|i| if i == axis { strain[0] + 0.5 * size } else { 0.0 });
            }
            let next = point.slipped(&strain);
            counts[assert_follows_the_rule(&point, &strain, &next)] += 1;
            assert_eq!(next.slipped(&[0.0; 6]).state[1], 0.0, "it bursts again: {next:?}");
            point = next;
        }
    }
    assert!(counts[..=8].iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn the_tangent_is_the_derivative_and_the_energies_add_up_to_the_work() {
    let (mut random, mut compared) = (Random(15), 0);
    for _ in 0..600 {
        let constants = random_crystal(&mut random);
        let start = Point::crystal(&constants).slipped(&random.strain(2e-3));
        let strain = random.strain([3e-4, 4e-3][random.0 as usize % 2]);
        let end = start.with(Extension::ExactTangent).slipped(&strain);
        let work: f64 = (0..6).map(|i| 0.5 * (start.stress[i] + end.stress[i]) * strain[i]).sum();
        let [before, after] = [&start, &end].map(|point| point.energies.iter().sum::<f64>());
        assert_near(after - before, work, 1e-10);

        let n = LATTICES[constants[7] as usize - 1].count();
        let active =
            |point: &Point| Vec::from_iter(point.own()[n..2 * n].iter().map(|&s| s != 0.0));
        for j in 0..6 {
            let [plus, minus] = [1e-8, -1e-8].map(|step| {
                start.slipped(&std::array::from_fn(|i| strain[i] + step * f64::from(i == j)))
            });
            if active(&plus) == active(&end) && active(&minus) == active(&end) {
                let slopes =
                    Vec::from_iter((0..6).map(|i| (plus.stress[i] - minus.stress[i]) / 2e-8));
                assert_all_near(&end.tangent[6 * j..6 * j + 6], &slopes, 0.05);
                compared += usize::from(end.state[1] > 0.0);
            }
        }
    }
    assert!(compared > 2000, "{compared}");
}

pub fn random_turn(random: &mut Random) -> Matrix3<f64> {
    let axis = Unit::new_normalize(Vector3::from_fn(|_, _| random.signed()));
    Rotation3::from_axis_angle(&axis, 3.0 * random.signed()).into()
}

#[test]
fn turning_the_crystal_with_its_load_changes_nothing() {
    let mut random = Random(16);
    for case in 0..600 {
        let angles =
            if case % 2 == 0 { SYMMETRIC[case / 2 % 4] } else { random_angles(&mut random) };
        let (lattice, turn) = (LATTICES[case % 3], random_turn(&mut random));
        let with = |angles| Point::crystal(&copper([2000.0, 1.4, 4e-4], lattice, angles));
        let (mut plain, at) = (with(angles), 3 * lattice.count());
        // By the constants, by the state, and by the host's DROT.
        let mut turned = [
            with(bunge_angles(&(to_crystal(&angles) * turn.transpose()))),
            with(angles),
            with(angles),
        ];
        turned[1].set_own(at, &bunge_angles(&turn.transpose()));
        turned[2].rotation = turn.as_slice().try_into().unwrap();
        for _ in 0..8 {
            let strain =
                if case % 4 == 0 { [0.0, 0.0, 1e-3, 0.0, 0.0, 0.0] } else { random.strain(1e-3) };
            plain = plain.slipped(&strain);
            for point in &mut turned {
                *point =
                    point.slipped(&strain_of(&(turn * matrix(&strain, 0.5) * turn.transpose())));
                point.rotation = IDENTITY;
                let back = turn.transpose() * matrix(&point.stress, 1.0) * turn;
                assert_near((back - matrix(&plain.stress, 1.0)).amax(), 0.0, 1e-8);
                assert_all_near(&point.own()[..at], &plain.own()[..at], 1e-9);
            }
        }
        assert!(plain.state[0] > 0.0);
    }
}

/// Γ over the strain, once the stress of a crystal that does not harden is steady.
fn taylor_factor(axes: &Matrix3<f64>) -> f64 {
    let point = Point::crystal(&copper([0.0, 1.0, 0.0], Lattice::Fcc, bunge_angles(axes)));
    let stretch = [1e3, -500.0, -500.0, 0.0, 0.0, 0.0];
    point.slipped(&stretch).slipped(&stretch).state[1] / 1e3
}

#[test]
fn the_taylor_factors_are_the_known_ones() {
    let known = [
        ([1.0, 0.0, 0.0], 2.449_490),
        ([1.0, 1.0, 0.0], 3.674_235),
        ([1.0, 1.0, 1.0], 3.674_235),
        ([1.0, 2.0, 3.0], 3.149_344),
    ];
    for (axis, factor) in known {
        let axes = Rotation3::rotation_between(&Vector3::x(), &axis.into()).unwrap();
        assert_near(taylor_factor(axes.matrix()), factor, 1e-6);
    }
    let mut random = Random(17);
    let factors = Vec::from_iter(
        (0..40_000).map(|_| taylor_factor(&to_crystal(&random_angles(&mut random)))),
    );
    let mean = factors.iter().sum::<f64>() / 4e4;
    assert_near(mean, 3.067, 0.006);
    assert_near(
        (factors.iter().map(|m| (m - mean).powi(2)).sum::<f64>() / 4e4).sqrt(),
        0.40,
        0.015,
    );
}

#[test]
fn bunges_angles_are_those_of_orix() {
    let table = std::fs::read_to_string(root().join("tests/data/orix_orientations.csv")).unwrap();
    for line in table.lines().skip(1) {
        let row = Vec::from_iter(line.split(',').map(|cell| cell.parse::<f64>().unwrap()));
        let axes = Matrix3::from_row_slice(&row[3..]);
        assert_near((bunge_axes([row[0], row[1], row[2]]) - axes).amax(), 0.0, 1e-14);
        assert_near((bunge_axes(bunge_angles(&axes)) - axes).amax(), 0.0, 1e-14);
    }
    assert_eq!(table.lines().count(), 13);
}

#[test]
fn the_umat_a_rust_point_and_a_batch_give_the_same_bits() {
    let mut random = Random(18);
    for case in 0..300 {
        let field = if case % 3 == 0 { vec![12.0, 0.3, 0.1, 5.0] } else { vec![] };
        let constants = [random_crystal(&mut random), field].concat();
        let crystal = Crystal::from_constants(&constants).unwrap();
        let (mut umat, size) = (Point::crystal(&constants), crystal.state_size());
        umat.position = [0.3, 0.7, f64::from(case)];
        let mut point: CrystalPoint = crystal.initial_point(umat.position).unwrap();
        point.slips.angles = if case % 2 == 0 { random_angles(&mut random) } else { [0.0; 3] };
        umat.set_own(size - 20, &point.slips.angles);
        let (mut stress, mut state) = ([0.0; 6], vec![0.0; size]);
        state[2] = point.state.threshold;
        state[size - 4..size - 1].copy_from_slice(&point.slips.angles);
        for _ in 0..30 {
            let strain = random.strain(4e-4);
            let (next, tangent) = crystal.update(&point, &Vector6::from(strain)).unwrap();
            let exact = umat.with(Extension::ExactTangent).slipped(&strain);
            (umat, point) = (umat.slipped(&strain), next);
            let batch =
                Batch::new(StressState::Solid, Layout::ByPoint, &strain, &mut stress, &mut state);
            crystal.update_batch(batch).unwrap();
            assert_eq!(bits(&exact.tangent), bits(tangent.as_slice()));
            assert_eq!(
                [bits(&umat.stress), bits(&stress)],
                [0; 2].map(|_| bits(point.stress.as_slice()))
            );
            assert_eq!([&umat.state[..12], &state[..12]], [&point.state.to_array()[..]; 2]);
            assert_eq!(umat.own()[..size - 16], state[16..]);
        }
    }
}

#[test]
fn a_search_that_resumes_stays_at_its_answer_and_follows_the_rule_from_any_other() {
    let mut random = Random(19);
    for _ in 0..1000 {
        let constants = random_crystal(&mut random);
        let (start, n) = (Point::crystal(&constants), LATTICES[constants[7] as usize - 1].count());
        let [strain, other] = [0; 2].map(|_| random.strain(3e-3));
        let (end, mut resumed) = (start.slipped(&strain), start.clone());
        resumed.set_own(n, &end.own()[n..2 * n]);
        resumed.set_own(3 * n + 3, &[1.0]);
        assert_all_near(&resumed.slipped(&strain).stress, &end.stress, 1e-7);
        let elsewhere = resumed.slipped(&other);
        assert_follows_the_rule(&start, &other, &elsewhere);
        assert_eq!(elsewhere.own()[3 * n + 3], 0.0);
    }
}

#[test]
fn a_preset_slip_hardens_every_system_as_equal_shares_would() {
    for (q, block) in [(1.0, &[][..]), (1.4, &[]), (1.4, &[1.0, 60.0, 50.0])] {
        let constants = [&copper([2000.0, q, 4e-4], Lattice::Fcc, [0.0; 3]), block].concat();
        let (mut point, voce) = (Point::crystal(&constants), block.len() as f64 / 3.0);
        point.state[0] = 0.02;
        let gain = (40.0 + voce * 60.0 * (1.0 - (-1f64).exp())) * (1.0 + 11.0 * q) / 12.0;
        let upper = 40.0 + gain + (SHEAR + 2000.0 + voce * 3000.0) * 4e-4;
        // In shear along the cube's faces, τ = σ₁₂ / √6.
        let shear = |share: f64| [0.0, 0.0, 0.0, share * upper * 6f64.sqrt() / MODULI[2], 0.0, 0.0];
        assert_eq!(point.slipped(&shear(0.9999)).state[1], 0.0);
        let end = point.slipped(&shear(1.0001));
        point.set_own(24, &[gain; 12]);
        assert!(assert_follows_the_rule(&point, &shear(1.0001), &end) > 0);
    }
}

#[test]
fn bad_input_is_refused_by_name_and_changes_nothing() {
    let good = copper([2000.0, 1.0, 4e-4], Lattice::Fcc, [10.0, 20.0, 30.0]);
    let with = |i: usize, value| [&good[..i], &[value], &good[11.min(i + 1)..]].concat();
    let mut refused = Vec::new();
    for (constants, name) in [
        (with(0, 0.0), "constant 1, C11"),
        (with(1, 168_400.0), "constant 2, C12"),
        (with(1, -84_200.0), "constant 2, C12"),
        (with(2, f64::NAN), "constant 3, C44"),
        (with(3, 0.0), "constant 4, the critical"),
        (with(4, -1.0), "constant 5, the hardening"),
        (with(5, -1.0), "constant 6, the latent"),
        (with(6, -1e-4), "constant 7, the least slip"),
        (with(7, 1.5), "constant 8, the lattice"),
        (with(9, f64::INFINITY), "constant 10, Phi"),
        (with(11, 31.0), "a crystal's extension code is 31"),
        (with(11, 1.0), "14 are needed for Voce"),
        (PAPER.to_vec(), "11 are needed for C11"),
    ] {
        let message = Crystal::from_constants(&constants).unwrap_err().to_string();
        assert!(message.contains(name), "{message}");
        refused.push(Point::crystal(&constants));
    }
    let worked = Point::crystal(&good).slipped(&[3e-3, 0.0, 0.0, 0.0, 0.0, 0.0]);
    for (direct, shear) in SHAPES.into_iter().skip(1).map(|(d, s)| (d as i32, s as i32)) {
        refused.push(Point { sizes: [direct, shear, direct + shear, 92, 11], ..worked.clone() });
    }
    refused.push(Point { sizes: [3, 3, 6, 55, 11], ..worked.clone() });
    refused.push(Point { sizes: [3, 3, 6, 91, 11], constants: with(7, 3.0), ..worked.clone() });
    for (variable, value) in (0..40).map(|i| (i, f64::NAN)).chain([(24, -41.0)]) {
        refused.push(worked.clone());
        refused.last_mut().unwrap().set_own(variable, &[value]);
    }
    for before in refused {
        let mut after = before.clone();
        after.call(*CRYSTAL_UMAT, &[1e-3, 0.0, 0.0, 0.0, 0.0, 0.0], 0);
        assert!(after.pnewdt == 0.25 && after.tangent[0].is_nan(), "{before:?}");
        let all = |point: &Point| bits(&[&point.stress[..], &point.state, &point.own()].concat());
        assert_eq!(all(&after), all(&before));
    }
}

#[test]
fn input_of_any_size_ends_in_a_finite_answer_or_a_refusal() {
    let mut random = Random(20);
    for _ in 0..20_000 {
        let mut point = Point::crystal(&random_crystal(&mut random));
        let wild =
            |random: &mut Random| random.signed() * 10f64.powf(160.0 * random.signed().powi(3));
        let i = random.below(point.constants.len());
        point.constants[i] *= wild(&mut random).abs();
        point.stress = random.strain(1.0).map(|part| part * wild(&mut random));
        point.set_own(random.below(40), &[wild(&mut random)]);
        let size = wild(&mut random);
        point.call(*CRYSTAL_UMAT, &random.strain(size), 0);
        let all = [&point.stress[..], &point.state, &point.own(), &point.tangent].concat();
        assert!(point.pnewdt == 0.25 || all.iter().all(|value| value.is_finite()), "{point:?}");
    }
}
