//! Calls the copy of the library that is linked in, which shares this program's allocator.

use crate::support::*;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

// SAFETY: it only forwards.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the same contract.
        unsafe { System.alloc(layout) }
    }
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

unsafe extern "C" {
    fn tdp_umat();
    fn tdp_crystal_umat();
}

#[test]
fn a_material_call_allocates_nothing() {
    // SAFETY: this is its real signature.
    let umat = unsafe { std::mem::transmute::<unsafe extern "C" fn(), Entry>(tdp_umat) };
    let field = vec![13.0, 3.0, 0.1, 1.0];
    let mut points: Vec<_> = (0..42)
        .map(|i| Point::new(&[constants(i % 6, 2e-4), field.clone()].concat(), SHAPES[i % 7]))
        .collect();
    for shape in SHAPES {
        points.push(Point::new(&[&PAPER[..], &[5.0, 1.0, 5e4, 500.0]].concat(), shape));
    }
    points.push(Point::new(&[&PAPER[..], &[31.0]].concat(), (3, 3)));
    points.iter_mut().for_each(|point| point.gradients[1][0] = 1.002);
    let (strain, mut stress, mut state) = (vec![1e-3; 600], vec![0.0; 600], vec![0.0; 1200]);
    let before = ALLOCATIONS.get();
    assert!(before > 0);
    for point in &mut points {
        point.call(umat, &[2e-3, 0.0, 0.0, 0.0, 0.0, 0.0], 0);
        point.call(umat, &[-2e-2, 1e-2, 1e-2, 0.0, 0.0, 0.0], 0);
        point.call(umat, &[f64::NAN; 6], 0);
    }
    let batch = tdp::Batch::new(
        tdp::StressState::Solid,
        tdp::Layout::ByPoint,
        &strain,
        &mut stress,
        &mut state,
    );
    tdp::Material::from_constants(&PAPER).unwrap().update_batch(batch).unwrap();
    assert_eq!(ALLOCATIONS.get(), before);
    assert!(points.iter().all(|point| point.state[0] > 0.0));
}

#[test]
fn a_crystals_call_allocates_nothing() {
    // SAFETY: this is its real signature.
    let umat = unsafe { std::mem::transmute::<unsafe extern "C" fn(), Entry>(tdp_crystal_umat) };
    let copper = [168_400.0, 121_400.0, 75_400.0, 40.0, 2000.0, 1.4, 4e-4, 3.0, 10.0, 20.0, 30.0];
    let mut points = [&[][..], &[1.0, 60.0, 50.0, 13.0, 3.0, 0.1, 1.0], &[25.0, 26.0]]
        .map(|blocks| Point::crystal(&[&copper[..], blocks].concat()));
    let before = ALLOCATIONS.get();
    for point in &mut points {
        (0..500).for_each(|_| point.call(umat, &[1e-5, 0.0, 0.0, 0.0, 0.0, 0.0], 0));
        point.call(umat, &[0.1, 0.0, 0.0, 0.0, 0.05, 0.0], 0);
        point.call(umat, &[f64::NAN; 6], 0);
    }
    assert_eq!(ALLOCATIONS.get(), before);
    assert!(points.iter().all(|point| point.state[3] > 2.0));
}
