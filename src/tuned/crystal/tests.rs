//! The tuned crystal against the plain one, with each type of vector.

use super::four::{Portable, Work};
use super::{Update, update, usual};
use crate::model::increment::{self, Flow, Increment};
use crate::tuned::tests::assert_close;
use crate::{Crystal, Slips, State};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const COPPER: [f64; 11] =
    [168_400.0, 121_400.0, 75_400.0, 40.0, 2000.0, 1.4, 4e-4, 1.0, 10.0, 20.0, 30.0];

/// For each increment, how many systems slipped, or `None` if it was left to the plain law.
fn follow(constants: &[f64], angles: [f64; 3], path: &[[f64; 6]]) -> Vec<Option<usize>> {
    let (crystal, flow) = (&Crystal::from_constants(constants).unwrap(), Flow::Allowed);
    let (mut stress, mut state) = ([0.0; 6], State::default());
    let mut slips = Slips { angles, ..Slips::default() };
    let step = |&strain: &[f64; 6]| {
        let (start, [mut first, mut second]) = (&Increment { strain, stress, state }, [slips; 2]);
        let plain = increment::advance::<_, 3, 6>(crystal, start, &mut slips, flow).unwrap();
        let [mut portable, mut widest] = [None; 2];
        (&mut Update { crystal, start, slips: &mut first, flow, end: &mut portable })
            .run::<Portable>();
        update(&mut Update { crystal, start, slips: &mut second, flow, end: &mut widest });
        let is_taken = portable.is_some() && widest.is_some();
        let scale = strain.iter().fold(1.0, |most, part| (part.abs() / 4e-4).max(most));
        for (tuned, own) in [(portable, first), (widest, second)] {
            let Some(tuned) = tuned else { continue };
            assert_close(&tuned.stress, &plain.stress, 1e-9 * scale);
            let [found, expected] =
                [&own, &slips].map(|own| Vec::from_iter(own.values(24).map(|entry| entry.1)));
            assert_close(&found[..48], &expected[..48], 1e-14 * scale);
            assert_close(&found[48..], &expected[48..], 1e-10 * scale);
            let [found, expected] = [tuned.state, plain.state].map(|state| state.to_array());
            assert_close(&found[..10], &expected[..10], 1e-14 * scale);
            assert_close(&found[10..], &expected[10..], 1e-11 * scale);
            assert_close(tuned.tangent.as_flattened(), plain.tangent.as_flattened(), 1e-7);
        }
        (stress, state) = (plain.stress, plain.state);
        is_taken.then(|| slips.last.iter().filter(|&&slip| slip != 0.0).count())
    };
    path.iter().map(step).collect()
}

fn angles() -> impl Strategy<Value = [f64; 3]> {
    prop_oneof![Just([0.0; 3]), prop::array::uniform3(-720.0..720.0)]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn it_gives_the_plain_law(
        lattice in 1..=3u8,
        hardening in prop_oneof![Just(0.0), 0.0..2e4],
        latent in prop_oneof![Just(1.0), 0.0..2.0],
        threshold in prop_oneof![Just(0.0), 1e-6..8e-4],
        angles in prop::array::uniform2(angles()),
        voce in prop_oneof![Just(vec![]), (0.0..100.0, 1.0..100.0).prop_map(|(q, b)| vec![1.0, q, b])],
        path in prop::collection::vec(prop::array::uniform6(-4e-4..4e-4), 1..30),
        // Along the axes, an upright crystal has ties.
        factors in prop_oneof![Just([1.0; 6]), Just([10.0; 6]), Just([5.0, 0.0, 0.0, 0.0, 0.0, 0.0])],
    ) {
        let first = [168_400.0, 121_400.0, 75_400.0, 40.0, hardening, latent, threshold, lattice.into()];
        let path = Vec::from_iter(path.iter().map(|strain| std::array::from_fn(|i| strain[i] * factors[i])));
        follow(&[&first[..], &angles[0], &voce].concat(), angles[1], &path);
    }
}

#[test]
fn it_takes_any_number_of_independent_systems() {
    let path = (0..3000).map(|i| {
        let size = 1e-5 * 1.003f64.powi(i);
        std::array::from_fn(|j| size * (f64::from(i) * (1.0 + j as f64).sqrt()).sin())
    });
    let path = Vec::from_iter(path);
    for law in [[5.0, 1.4, 4e-4], [0.0, 1.0, 0.0]] {
        let constants = [&COPPER[..4], &law, &COPPER[7..]].concat();
        let taken = follow(&constants, [0.0; 3], &path);
        let counts = [0, 1, 2, 3, 4, 5].map(|n| taken.iter().filter(|&&c| c == Some(n)).count());
        assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
        let left = taken.iter().filter(|count| count.is_none()).count();
        assert!(left < path.len() / 100, "{left}");
    }
}

#[test]
fn it_takes_the_constants_that_the_plain_reader_takes() {
    let edges = [0.0, 1e-31, 1e-30, 1.0, 2.0, 3.0, 720.0, 720.1, 84_200.0, 168_400.0, 1e30, 2e30];
    let values = edges.into_iter().chain([f64::INFINITY, f64::NAN]).flat_map(|v| [v, -v]);
    for (value, i) in values.flat_map(|value| (0..11).map(move |i| (value, i))) {
        let mut constants = COPPER;
        constants[i] = value;
        let (quick, plain) = (usual::<Portable>(&constants), Crystal::from_constants(&constants));
        assert_eq!(format!("{quick:?}"), format!("{:?}", plain.ok()));
    }
}
