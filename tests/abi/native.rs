//! CalculiX's native entries, called as it calls them.

use crate::support::*;
use std::ffi::c_void;
use tdp::nalgebra::Matrix3;
use tdp::{bunge_angles, bunge_axes};

type P = *const c_void;
#[rustfmt::skip]
type Native = unsafe extern "C" fn(
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
);

/// The shear stress for 30 constants, with the strain `gap` places after the first of them.
fn shear_stress(gap: usize) -> f64 {
    let mut frame = [0.0; 64];
    frame[..5].copy_from_slice(&PAPER);
    // Without a shear of its own, the strain is valid padding for the constants.
    frame[gap + 3] = if gap < 30 { 0.0 } else { 1e-4 };
    let (zeros, mut state, mut stress) = ([0.0f64; 16], [0.0f64; 16], [0.0f64; 6]);
    let integers = [1, -130, 3, 0, 16];
    let [one, code, stress_only, zero, variables] = integers.each_ref().map(|i| &raw const *i as P);
    let (z, constants, strain) =
        (zeros.as_ptr() as P, frame.as_ptr() as P, frame[gap..].as_ptr() as P);
    let (new_state, new_stress) = (state.as_mut_ptr() as P, stress.as_mut_ptr() as P);
    let none = std::ptr::null();
    // SAFETY: the library is ours, and each array is as large as `MISES` needs for stress alone.
    unsafe {
        let library = libloading::Library::new(built("libtdp.so")).unwrap();
        #[rustfmt::skip]
        library.get::<Native>(b"MISES").unwrap()(
            none, one, one, code, constants, strain, z, z, z, z, z, z, zero, z, z, z, z, stress_only,
            zero, one, variables, z, new_state, new_stress, none, zero, z, z, none, none,
        );
    }
    stress[3]
}

#[test]
fn many_constants_are_refused_only_where_they_overflow_the_hosts_array() {
    assert_near(shear_stress(30), 2.0 * MU * 1e-4, 1e-12);
    assert!(shear_stress(22).is_nan());
}

/// One point of `CRYSTAL`, in an `*ORIENTATION`.
#[derive(Clone)]
struct Oriented {
    constants: Vec<f64>,
    orientation: [f64; 7],
    /// At the start of the increment, and now. Shears are the tensor's.
    strains: [[f64; 6]; 2],
    states: [[f64; 92]; 2],
    stress: [f64; 6],
    stiffness: [f64; 21],
}

const POSITION: [f64; 3] = [0.0, 3.0, 4.0];
const INITIAL_STRESS: [f64; 6] = [5.0, -3.0, 0.0, 1.0, 0.0, 2.0];

impl Oriented {
    fn call(&mut self, entry: Native, icmd: i32) {
        let (zeros, beta) = ([0.0f64; 9], INITIAL_STRESS.map(|part| -part));
        let integers = [1, -100 - self.constants.len() as i32, icmd, 0, 92];
        let [one, code, icmd, zero, variables] = integers.each_ref().map(|i| &raw const *i as P);
        let ([before, now], [old, new]) = (&self.strains, &mut self.states);
        let [z, c, before, now, beta, old, at, axes] =
            [&zeros[..], &self.constants, before, now, &beta, old, &POSITION, &self.orientation]
                .map(|array| array.as_ptr() as P);
        let [new, s, d] =
            [&mut new[..], &mut self.stress, &mut self.stiffness].map(|a| a.as_mut_ptr() as P);
        let none = std::ptr::null();
        // SAFETY: each array is as large as `CRYSTAL` needs.
        unsafe {
            entry(
                none, one, one, code, c, now, before, beta, z, z, z, z, zero, z, z, z, z, icmd,
                zero, one, variables, old, new, s, d, one, at, axes, none, none,
            );
        }
    }
}

#[test]
fn a_crystal_in_any_orientation_is_the_umats_with_those_angles() {
    // SAFETY: the symbol has these arguments.
    let entry: Native = unsafe { std::mem::transmute(load_named(&built("libtdp.so"), "CRYSTAL")) };
    let (mut random, mut counts) = (Random(20), [0; 25]);
    // Both are tilted about x. The cylinder has its radius first, and its axis last.
    let tilt = (4.0f64 / 3.0).atan().to_degrees();
    let rectangular = ([2.0, 0.0, 0.0, 7.0, 3.0, 4.0, 1.0], Matrix3::identity());
    let radial_first = Matrix3::new(0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0);
    let cylindrical = ([-1.0, 0.0, 0.0, 5.0, 0.0, 0.0, -1.0], radial_first);
    for case in 0..240 {
        let (orientation, order) = [rectangular, cylindrical][case % 2];
        let angles = [0; 3].map(|_| if case % 4 < 2 { 0.0 } else { 180.0 * random.signed() });
        let [least, lattice] = [[0.0, 4e-4][case / 4 % 2], (1 + case % 3) as f64];
        // A closing 0 takes the call off the quick path.
        let block = [&[][..], &[1.0, 60.0, 50.0], &[0.0]][case / 8 % 3];
        let first = [168_400.0, 121_400.0, 75_400.0, 40.0, 2000.0, 1.4, least, lattice];
        let whole = bunge_angles(&(bunge_axes(angles) * order * bunge_axes([0.0, tilt, 0.0])));
        let mut umat = Point::crystal(&[&first[..], &whole, block].concat());
        umat.stress = INITIAL_STRESS;
        let mut point = Oriented {
            constants: [&first[..], &angles, block].concat(),
            orientation,
            strains: [[0.0; 6]; 2],
            states: [[0.0; 92]; 2],
            stress: [0.0; 6],
            stiffness: [0.0; 21],
        };
        for _ in 0..12 {
            let strain = random.strain(9e-4);
            let exact = umat.with(Extension::ExactTangent).slipped(&strain);
            umat = umat.slipped(&strain);
            (0..6).for_each(|i| point.strains[1][i] += strain[i] * if i < 3 { 1.0 } else { 0.5 });
            point.call(entry, 0);
            assert!(least == 0.0 || point.states[1][1] == 0.0, "the first call must be elastic");
            point.call(entry, 0);
            assert_all_near(&point.stress, &umat.stress, 1e-8);
            assert_all_near(&point.states[1][..12], &umat.state[..12], 1e-10);
            assert_all_near(&point.states[1][16..], &umat.own(), 1e-8);
            let entries = (0..6).flat_map(|j| (0..=j).map(move |i| (6 * j + i, 6 * i + j)));
            let upper = entries.map(|(a, b)| 0.5 * (exact.tangent[a] + exact.tangent[b]));
            assert_all_near(&point.stiffness, &Vec::from_iter(upper), 1e-5);

            let mut output = point.clone();
            output.call(entry, 3);
            assert_eq!((output.stress, output.states), (point.stress, point.states));
            let n = if lattice == 3.0 { 24 } else { 12 };
            counts[umat.own()[n..2 * n].iter().filter(|&&slip| slip != 0.0).count()] += 1;
            (point.strains[0], point.states[0]) = (point.strains[1], point.states[1]);
        }
    }
    assert!(counts[..=4].iter().all(|&count| count > 20), "{counts:?}");
}
