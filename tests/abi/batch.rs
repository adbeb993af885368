use crate::back_stresses::with_back_stresses;
use crate::support::*;
use tdp::{Batch, Error, Layout, Material, STATE_SIZE, StressState, VectorPath};

fn arrange(rows: &[&[f64]], layout: Layout) -> Vec<f64> {
    match layout {
        Layout::ByPoint => rows.concat(),
        Layout::ByComponent => {
            (0..rows[0].len()).flat_map(|i| rows.iter().map(move |row| row[i])).collect()
        }
    }
}

/// Stress, state and tangent arrays.
fn arrays(points: &[Point], layout: Layout) -> [Vec<f64>; 3] {
    let n = points[0].components();
    let variables = Material::from_constants(&points[0].constants).unwrap().state_size();
    let gather = |part: &dyn Fn(&Point) -> Vec<f64>| {
        let rows: Vec<Vec<f64>> = points.iter().map(part).collect();
        arrange(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), layout)
    };
    [
        gather(&|p| p.stress[..n].to_vec()),
        gather(&|p| [&p.state[..STATE_SIZE], &[0.0; 4], &p.back].concat()[..variables].to_vec()),
        gather(&|p| p.tangent[..n * n].to_vec()),
    ]
}

/// Every way to run the batch must give the scalar UMAT's bits, a refused point included.
fn compare_with_umat(constants: &[f64], shape: (usize, usize), count: usize, threads: usize) {
    let mut random = Random(count as u64);
    let virgin = Point::new(constants, shape);
    let n = virgin.components();
    let mut start: Vec<Point> = (0..count).map(|_| virgin.after(&random.strain(8e-4))).collect();
    start[3].state[2] = 5e-4;
    let mut strains: Vec<[f64; 6]> =
        (0..count).map(|i| random.strain(if i / 16 % 2 == 0 { 8e-4 } else { 1e-9 })).collect();
    let bad = count - 14;
    strains[bad][0] = f64::INFINITY;
    let mut end = start.clone();
    for (point, strain) in end.iter_mut().zip(&strains) {
        let mut exact = point.with(Extension::ExactTangent);
        exact.call(*UMAT, strain, 0);
        point.call(*UMAT, strain, 0);
        point.tangent = exact.tangent;
    }
    assert!(end.iter().any(|point| point.state[1] > 0.0));

    let material = Material::from_constants(constants).unwrap();
    let stress_state = StressState::new(shape.0 as i32, shape.1 as i32).unwrap();
    for layout in [Layout::ByComponent, Layout::ByPoint] {
        let strain =
            arrange(&strains.iter().map(|strain| &strain[..n]).collect::<Vec<_>>(), layout);
        let (old, expected) = (arrays(&start, layout), arrays(&end, layout));
        for (path, in_place) in
            VectorPath::available().flat_map(|path| [(path, true), (path, false)])
        {
            let [mut stress, mut state, mut tangent] = old.clone();
            let mut status = vec![-1; count];
            if !in_place {
                stress.fill(7.0);
                state.fill(7.0);
            }
            let mut batch = Batch::new(stress_state, layout, &strain, &mut stress, &mut state);
            batch.start = (!in_place).then_some((&old[0], &old[1]));
            (batch.tangent, batch.status) = (Some(&mut tangent[..]), Some(&mut status[..]));
            (batch.path, batch.threads) = (path, threads);
            let error = material.update_batch(batch).unwrap_err();
            assert_eq!(error, Error::Strain { component: 1, value: f64::INFINITY });
            assert!((0..count).all(|i| status[i] == if i == bad { error.status() } else { 0 }));
            for (found, expected) in [stress, state, tangent].iter().zip(&expected) {
                assert!(
                    bits(found) == bits(expected),
                    "{} {layout:?} {shape:?} {constants:?}",
                    path.name()
                );
            }
        }
    }
}

#[test]
fn every_vector_path_equals_the_scalar_umat() {
    println!("paths: {:?}", VectorPath::available().map(VectorPath::name).collect::<Vec<_>>());
    for shape in SHAPES {
        for law in 0..LAWS.len() {
            compare_with_umat(&constants(law, 2e-4), shape, 101, 1);
            compare_with_umat(&constants(law, 0.0), shape, 67, 1);
            compare_with_umat(&with_back_stresses(law, 2e-4, 1 + law % 4), shape, 35, 1);
        }
        for count in 1..=4 {
            compare_with_umat(&with_back_stresses(0, 2e-4, count), shape, 35, 1);
        }
    }
}

#[test]
fn a_bad_state_variable_is_found_in_any_lane() {
    let material = Material::from_constants(&PAPER).unwrap();
    for (path, at) in
        VectorPath::available().flat_map(|path| (0..16 * STATE_SIZE).map(move |at| (path, at)))
    {
        let (mut stress, mut state, mut status) = ([0.0; 16 * 6], [0.0; 16 * STATE_SIZE], [0; 16]);
        state[at] = f64::NAN;
        let mut batch = Batch::new(
            StressState::Solid,
            Layout::ByPoint,
            &[1e-6; 16 * 6],
            &mut stress,
            &mut state,
        );
        (batch.path, batch.status) = (path, Some(&mut status[..]));
        assert!(
            matches!(material.update_batch(batch), Err(Error::State { variable, .. }) if variable == at % STATE_SIZE + 1)
        );
        assert!((0..16).all(|point| (status[point] != 0) == (point == at / STATE_SIZE)));
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for threads in [0, 2, 3] {
        compare_with_umat(&PAPER, (3, 3), 50_003, threads);
    }
}

#[test]
fn the_default_is_the_widest_path() {
    assert_eq!(VectorPath::best().name(), VectorPath::available().last().unwrap().name());
}

#[test]
fn a_wrong_length_is_named() {
    let (mut stress, mut state) = ([0.0; 12], [0.0; 23]);
    let batch =
        Batch::new(StressState::Solid, Layout::ByPoint, &[0.0; 12], &mut stress, &mut state);
    let error = Material::from_constants(&PAPER).unwrap().update_batch(batch).unwrap_err();
    assert_eq!(error.to_string(), "state has 23 values; it must have 24");
}
