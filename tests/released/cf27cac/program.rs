//! Uses every public item of the crate. Structs are built and enums are matched in full, as a
//! user may do, so a new field or variant stops this from compiling.

use std::fmt::Debug;
use tdp::nalgebra::{Matrix3, SMatrix, SVector, Vector1};
use tdp::{
    AxisymmetricShell, Batch, Beam, Curve, Distribution, Error, Extension, Layout, Ludwik,
    Material, Parameters, PlaneBeam, PlaneStrain, PlaneStress, Point, STATE_SIZE, Solid, State,
    StressState, Swift, Table, ThresholdField, Truss, VectorPath, Voce,
};

const PAPER: [f64; 5] = [200e3, 0.3, 100.0, 10e3, 2e-4];
/// A bar's p after one pull to a strain of 1e-3: (E ε − σy) / (E + H).
const P: f64 = 100.0 / 210e3;

#[track_caller]
fn near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{found} is not {expected}");
}

fn paper() -> Material<'static> {
    let [young, poisson, yield_stress, hardening_modulus, threshold] = PAPER;
    Material::new(Parameters { young, poisson, yield_stress, hardening_modulus, threshold }).unwrap()
}

fn pulled(material: &Material<'_>) -> Truss {
    material.update(&Truss::default(), &Vector1::new(4e-3)).unwrap().0
}

/// The traits that the types have. This only needs to compile.
const _: () = {
    const fn plain<T: Copy + Debug + Send + Sync>() {}
    const fn comparable<T: Copy + Debug + Send + Sync + PartialEq>() {}
    const fn equal<T: Copy + Debug + Send + Sync + Eq>() {}
    const fn default<T: Default>() {}
    const fn error<T: std::error::Error + 'static>() {}
    plain::<(Material<'_>, Parameters, VectorPath, Distribution, ThresholdField)>();
    plain::<(Curve<'_>, Voce, Swift, Ludwik, Table<'_>)>();
    comparable::<(Error, Solid, State, State<f32>)>();
    equal::<(Extension, Layout, StressState)>();
    default::<(Solid, State)>();
    error::<Error>();
};

#[test]
fn a_bar_bursts_to_its_lower_surface() -> Result<(), Error> {
    let material = Material::from_constants(&PAPER)?;
    let Parameters { young, poisson, yield_stress, hardening_modulus, threshold } = material.parameters();
    assert_eq!([young, poisson, yield_stress, hardening_modulus, threshold], PAPER);
    let virgin = Point { stress: Vector1::zeros(), state: material.initial_state([0.0; 3])? };
    let [lower, upper] = material.surfaces(&virgin.state);
    near(upper - lower, (3.0 * 200e3 / 2.6 + 10e3) * 2e-4);

    let (point, tangent): (Truss, SMatrix<f64, 1, 1>) = material.update(&virgin, &Vector1::new(1e-3))?;
    near(point.mises(), 100.0 + 10e3 * P);
    near(tangent[0], 200e3 / 21.0);
    let State { p, dp, threshold, bursts, plastic_strain, elastic_energy, dissipation } = point.state;
    near(p, P);
    near(elastic_energy + dissipation, 0.5 * point.stress[0] * 1e-3);
    let array: [f64; STATE_SIZE] = point.state.to_array();
    assert_eq!(array[..4], [p, dp, threshold, bursts]);
    assert_eq!((&array[4..10], array[10], array[11]), (&plastic_strain[..], elastic_energy, dissipation));

    let mut state = State::from_array(array);
    state.rotate(&Matrix3::new(0.0, -1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0));
    near(state.plastic_strain[1], P);
    Ok(())
}

#[test]
fn each_stress_state_has_its_stiffness() {
    fn first<const D: usize, const N: usize>(point: Point<D, N>) -> (StressState, f64) {
        let kind = StressState::new(D as i32, (N - D) as i32).unwrap();
        assert_eq!(kind.components(), N);
        let stiffness = paper().stiffness::<D, N>();
        let (end, _) = paper().update(&point, &SVector::<f64, N>::repeat(1e-6)).unwrap();
        near(end.stress[0], 1e-6 * stiffness.row(0).sum());
        (kind, stiffness[0])
    }
    let found = [
        first(Solid::default()),
        first(PlaneStrain::default()),
        first(PlaneStress::default()),
        first(AxisymmetricShell::default()),
        first(Beam::default()),
        first(PlaneBeam::default()),
        first(Truss::default()),
    ];
    for (kind, modulus) in found {
        let factor = match kind {
            StressState::Solid | StressState::PlaneStrain => 0.7 / (1.3 * 0.4),
            StressState::PlaneStress | StressState::AxisymmetricShell => 1.0 / 0.91,
            StressState::Beam | StressState::PlaneBeam | StressState::Truss => 1.0,
        };
        near(modulus, 200e3 * factor);
    }
}

#[test]
fn each_hardening_curve_is_that_of_its_constants() {
    for curve in [
        Curve::Voce(Voce { saturation: 80.0, rate: 50.0 }),
        Curve::Swift(Swift { reference_strain: 0.01, exponent: 0.2 }),
        Curve::Ludwik(Ludwik { strength: 400.0, exponent: 0.5 }),
        Curve::Table(Table(&[[150.0, 0.01]])),
    ] {
        let block = match curve {
            Curve::Voce(voce) => vec![1.0, voce.saturation, voce.rate],
            Curve::Swift(swift) => vec![2.0, swift.reference_strain, swift.exponent],
            Curve::Ludwik(ludwik) => vec![3.0, ludwik.strength, ludwik.exponent],
            Curve::Table(Table(rows)) => vec![4.0, 1.0, rows[0][0], rows[0][1]],
        };
        let point = pulled(&paper().with_curve(curve).unwrap());
        assert_eq!(point, pulled(&Material::from_constants(&[&PAPER[..], &block].concat()).unwrap()));
        assert!(point.stress[0] > pulled(&paper()).stress[0] + 1.0);
    }
    use Extension::{IgnoreRotation, LogNormal, Uniform, Weibull};
    let curves = [Extension::Voce, Extension::Swift, Extension::Ludwik, Extension::Table];
    assert_eq!(curves.map(|code| code as i32), [1, 2, 3, 4]);
    let others = [Uniform, LogNormal, Weibull, IgnoreRotation, Extension::PlaneStress];
    assert_eq!(others.map(|code| code as i32), [11, 12, 13, 21, 22]);
}

#[test]
fn each_threshold_field_is_that_of_its_constants() {
    assert!(paper().field().is_none());
    for distribution in [
        Distribution::Uniform { half_width: 0.5 },
        Distribution::LogNormal { sigma: 0.3 },
        Distribution::Weibull { shape: 4.0 },
    ] {
        let material = paper().with_field(ThresholdField { distribution, cell_size: 1.0, seed: 7 }).unwrap();
        let field = material.field().unwrap();
        let [code, spread] = match field.distribution {
            Distribution::Uniform { half_width } => [11.0, half_width],
            Distribution::LogNormal { sigma } => [12.0, sigma],
            Distribution::Weibull { shape } => [13.0, shape],
        };
        let constants = [&PAPER[..], &[code, spread, field.cell_size, field.seed as f64]].concat();
        let state = material.initial_state([1.0, 2.0, 3.0]).unwrap();
        assert_eq!(Ok(state), Material::from_constants(&constants).unwrap().initial_state([1.0, 2.0, 3.0]));
        assert!(state.threshold > 0.0 && state.threshold != 2e-4);
        assert_eq!(material.update(&Truss::default(), &Vector1::new(1e-3)), Err(Error::ThresholdNotDrawn));
    }
}

#[test]
fn a_batch_updates_all_but_its_bad_point() {
    assert!(VectorPath::available().any(|path| path.name() == VectorPath::best().name()));
    for layout in [Layout::ByComponent, Layout::ByPoint] {
        let (strain, rest) = ([f64::NAN, 1e-3], [0.0; 2 * STATE_SIZE]);
        let (mut stress, mut state, mut tangent, mut status) = ([0.0; 2], rest, [0.0; 2], [0; 2]);
        let mut batch = Batch::new(StressState::Truss, layout, &strain, &mut stress, &mut state);
        assert_eq!((batch.stress_state, batch.layout), (StressState::Truss, layout));
        assert_eq!([batch.strain_increment.len(), batch.stress.len(), batch.state.len()], [2, 2, 24]);
        batch.start = Some((&rest[..2], &rest));
        batch.tangent = Some(&mut tangent);
        batch.status = Some(&mut status);
        batch.threads = 2_usize;
        batch.path = VectorPath::best();
        assert!(matches!(paper().update_batch(batch), Err(Error::Strain { .. })));
        let second = match layout {
            Layout::ByComponent => 1,
            Layout::ByPoint => STATE_SIZE,
        };
        assert_eq!(status, [5_i32, 0]);
        near(state[second], P);
        near(stress[1], 100.0 + 10e3 * P);
        near(tangent[1], 200e3 / 21.0);
    }
}

#[test]
fn errors_have_their_fields_and_a_message() {
    assert!(matches!(Material::from_constants(&PAPER[..4]), Err(Error::MissingConstants { given: 4, needed: 5, .. })));
    assert!(matches!(Material::from_constants(&[-7.0, 0.3, 100.0, 0.0, 0.0]), Err(Error::Constant { value: -7.0, .. })));
    for error in [
        Error::MissingConstants { what: "E", given: 4_i64, needed: 5_usize },
        Error::Constant { name: "E", value: -7.0, allowed: "positive" },
        Error::StateSize { given: 2_i64, needed: 12_usize },
        Error::StressState { direct: 4_i32, shear: 2_i32, total: 6_i32 },
        Error::NullPointer("STRESS"),
        Error::Strain { component: 1_usize, value: f64::NAN },
        Error::Stress { component: 1_usize, value: f64::NAN },
        Error::State { variable: 1_usize, value: f64::NAN },
        Error::ThresholdNotDrawn,
        Error::Overflow,
        Error::ArraySize { name: "stress", given: 1_usize, needed: 6_usize },
        Error::Argument { name: "layout", value: 2.0, allowed: "0 or 1" },
        Error::Internal,
    ] {
        assert!(!error.to_string().is_empty());
    }
}
