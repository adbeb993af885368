//! Each tuned path against the plain law, on seeded random materials and paths.

use crate::model::increment::{self, Flow, Increment};
use crate::model::stress_state::specialise;
use crate::plugin::Plugin;
use crate::{BackStresses, Material, State, StressState};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn blocks() -> impl Strategy<Value = Vec<f64>> {
    let curve = prop_oneof![
        Just(vec![]),
        (0.0..300.0, -1.0..4.0).prop_map(|(q, b)| vec![1.0, q, 10f64.powf(b)]),
        (1e-4..1e-2, 0.0..1.0).prop_map(|(p0, n)| vec![2.0, p0, n]),
        (0.0..900.0, 0.2..2.0).prop_map(|(k, n)| vec![3.0, k, n]),
        Just(vec![4.0, 3.0, 130.0, 5e-4, 130.0, 1e-3, 190.0, 4e-3]),
    ];
    let rule = (0.0..1e5, prop_oneof![Just(0.0), 0.0..600.0]).prop_map(|(c, gamma)| [c, gamma]);
    let back = prop::collection::vec(rule, 1..=4)
        .prop_map(|rules| [vec![5.0, rules.len() as f64], rules.concat()].concat());
    (curve, prop_oneof![Just(vec![]), back]).prop_map(|(curve, back)| [curve, back].concat())
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_close, "{found:?}\nis not\n{expected:?}");
}

/// Returns how many increments a tuned path took, and how many of those burst.
fn follow<const D: usize, const N: usize>(law: &Material, path: &[[f64; 6]]) -> [usize; 2] {
    let (mut stress, mut state, mut back) = ([0.0; N], State::default(), BackStresses::default());
    let mut taken = [0; 2];
    for strain in path {
        let start = Increment { strain: std::array::from_fn(|i| strain[i]), stress, state };
        let mut tuned_back = back;
        let plain = increment::advance::<_, D, N>(law, &start, &mut back, Flow::Allowed).unwrap();
        if let Some(tuned) = law.shortcut::<D, N>(&start, &mut tuned_back, Flow::Allowed) {
            assert_close(&tuned.stress, &plain.stress, 1e-9);
            assert_close(tuned_back.as_flattened(), back.as_flattened(), 1e-9);
            assert_close(&tuned.state.to_array()[..10], &plain.state.to_array()[..10], 1e-14);
            assert_close(&tuned.state.to_array()[10..], &plain.state.to_array()[10..], 1e-11);
            assert_close(tuned.tangent.as_flattened(), plain.tangent.as_flattened(), 1e-4);
            taken = [taken[0] + 1, taken[1] + usize::from(plain.state.dp > 0.0)];
        }
        (stress, state) = (plain.stress, plain.state);
    }
    taken
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_tuned_path_gives_the_plain_law(
        shape in prop::sample::select(vec![(3, 3), (3, 1), (2, 1), (2, 0), (1, 2), (1, 1), (1, 0)]),
        poisson in -0.9..0.49,
        hardening in prop_oneof![Just(0.0), 0.0..2e4],
        threshold in prop_oneof![Just(0.0), 1e-6..8e-4],
        blocks in blocks(),
        path in prop::collection::vec(prop::array::uniform6(-1e-3..1e-3), 1..20),
    ) {
        let constants = [vec![200e3, poisson, 100.0, hardening, threshold], blocks].concat();
        let law = Material::from_constants(&constants).unwrap();
        specialise!(StressState::new(shape.0, shape.1).unwrap(), <D, N> follow::<D, N>(&law, &path));
    }
}

#[test]
fn the_common_cases_are_tuned() {
    let path: Vec<_> = (0..400).map(|i| [1e-5 * f64::from(i % 200 - 80).signum(); 6]).collect();
    for blocks in [&[][..], &[1.0, 80.0, 50.0], &[5.0, 2.0, 5e4, 500.0, 5e3, 0.0]] {
        let constants = [&[200e3, 0.3, 100.0, 1e3, 2e-4], blocks].concat();
        let [taken, bursts] = follow::<3, 6>(&Material::from_constants(&constants).unwrap(), &path);
        assert!(taken == path.len() && bursts > 2, "{blocks:?}: {taken}, {bursts}");
    }
}
